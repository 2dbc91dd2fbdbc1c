/* Telling phone numbers from the other numbers in a text. */
#pragma once

#include "daemon/codec/links.h"

/*
 * What starts at `at` in `text`: a phone number; another number, to pass over; or neither, and then
 * `end` is `at`. `previous_end` is where the last phone number ended, or NULL.
 */
CcLink cc_phone_scan(const char *text, const char *at, const char *previous_end);
