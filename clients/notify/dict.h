/* Reads the daemon's dictionaries. A key that is missing reads as NULL, FALSE, 0 or empty. */
#pragma once

#include <glib.h>

/* The string lives as long as the dictionary. */
const char *dict_string(GVariant *dict, const char *key);
gboolean dict_is(GVariant *dict, const char *key, const char *value);
gboolean dict_flag(GVariant *dict, const char *key);

/* Of type q, u, x or t. */
guint64 dict_number(GVariant *dict, const char *key);

/* The dictionaries under a key of type aa{sv}. */
GPtrArray *dict_list(GVariant *dict, const char *key);
