/* The lines of a log, freed of what terminals and loggers put around them. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    unsigned number; /* in the file, from 1 */
    char *text;      /* all of it, without white space at the end */
    char *body;      /* within `text`: what follows time stamps and direction marks */
} LogLine;

/* Cuts `text` up in place. A logger's "<CR><LF>" or "\r\n" ends a line too. */
GArray *log_lines_split(char *text);

/*
 * The octets of a line of hex digits, with or without spaces, colons, hyphens, commas, quotes and
 * "0x", up to any "#" comment.
 */
GByteArray *log_parse_hex(const char *text, GError **error);

/* `line` without a prefix that differs from that of `model` in its numbers alone. */
const char *log_line_like(const LogLine *line, const LogLine *model);
