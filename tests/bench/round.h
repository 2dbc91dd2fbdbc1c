/* One round takes every measure of one daemon, once. */
#pragma once

#include "tests/bench/stage.h"

typedef enum {
    FIGURE_REPEATS_AT_10, /* a second */
    FIGURE_REPEATS_AT_10000,
    FIGURE_NEW_AT_10000,
    FIGURE_LATENCY_MS,
    FIGURE_REPEAT_GROWTH, /* CPU time at 10,000 known over that at 1,000 */
    FIGURE_NEW_GROWTH,
    FIGURE_IDLE_MB,
    FIGURE_IDLE_WAKEUPS,
    FIGURE_REPEAT_DISK_BYTES,

    /* Where the time went. Each *_DAEMON is followed by the others of Timing, in its order. */
    FIGURE_REPEAT_DAEMON, /* CPU microseconds a page */
    FIGURE_REPEAT_BUS,
    FIGURE_REPEAT_EMULATOR,
    FIGURE_REPEAT_CLIENT,
    FIGURE_NEW_DAEMON,
    FIGURE_NEW_BUS,
    FIGURE_NEW_EMULATOR,
    FIGURE_NEW_CLIENT,
    FIGURE_LOADED_MB,
    FIGURE_COUNT,
} Figure;

typedef struct {
    double figure[FIGURE_COUNT];
} Round;

Round round_run(const Subject *subject, const char *build, unsigned idle_seconds);

/* Sorts the values. */
double median(double *values, size_t count);
