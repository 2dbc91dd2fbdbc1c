#include "clients/notify/dict.h"

const char *dict_string(GVariant *dict, const char *key)
{
    const char *value = NULL;

    g_variant_lookup(dict, key, "&s", &value);
    return value;
}

gboolean dict_is(GVariant *dict, const char *key, const char *value)
{
    return g_strcmp0(dict_string(dict, key), value) == 0;
}

gboolean dict_flag(GVariant *dict, const char *key)
{
    gboolean value = FALSE;

    g_variant_lookup(dict, key, "b", &value);
    return value;
}

guint64 dict_number(GVariant *dict, const char *key)
{
    guint16 small;
    guint32 medium;
    gint64 time;
    guint64 large;

    if (g_variant_lookup(dict, key, "q", &small))
        return small;
    if (g_variant_lookup(dict, key, "u", &medium))
        return medium;
    if (g_variant_lookup(dict, key, "x", &time))
        return time;
    return g_variant_lookup(dict, key, "t", &large) ? large : 0;
}

GPtrArray *dict_list(GVariant *dict, const char *key)
{
    g_autoptr(GVariant) value = g_variant_lookup_value(dict, key, G_VARIANT_TYPE("aa{sv}"));
    GPtrArray *list = g_ptr_array_new_with_free_func((GDestroyNotify)g_variant_unref);

    for (size_t i = 0; value && i < g_variant_n_children(value); i++)
        g_ptr_array_add(list, g_variant_get_child_value(value, i));
    return list;
}
