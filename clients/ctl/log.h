/* Finds the broadcast PDUs in a list of hex lines, an AT log, or what "monitor --raw" printed. */
#pragma once

#include <glib.h>

/* Either a PDU, or why a line gave none. */
typedef struct {
    unsigned line;
    GBytes *pdu;
    char *problem;
} LogEntry;

/* `text` has LF line ends, as cc_text_decode() leaves it. Returns a LogEntry array, in order. */
GArray *log_read(const char *text);
