/*
 * Gives each message to a program, as JSON on its standard input. They run one after another, but
 * a slow one holds up the next only briefly, and what fails is tried again.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct Runner Runner;

/* `command` is split into words as a shell would, but no shell runs. */
Runner *runner_new(const char *command, GError **error);
void runner_add(Runner *runner, GVariant *message);
bool runner_is_idle(const Runner *runner);

/* Names the messages that the program has not taken. False if there are any. */
bool runner_report(const Runner *runner);

/* Programs that still run are left to finish. */
void runner_free(Runner *runner);
