#include "clients/notify/links.h"

#include "clients/notify/dict.h"

#include <glib/gi18n.h>

#define TEL "tel:"
#define SMS "sms:"

static gboolean is_phone(const char *uri)
{
    if (!g_str_has_prefix(uri, TEL))
        return FALSE;

    /* Digits only: * and # would be commands to the network. */
    const char *digits = uri + strlen(TEL) + (uri[strlen(TEL)] == '+');
    return *digits && strspn(digits, "0123456789") == strlen(digits);
}

/* NULL unless it is an http: or https: address. */
static char *web_host(const char *uri)
{
    g_autofree char *scheme = NULL;
    g_autofree char *host = NULL;

    if (!g_uri_split(uri, G_URI_FLAGS_ENCODED | G_URI_FLAGS_PARSE_RELAXED, &scheme, NULL, &host,
                     NULL, NULL, NULL, NULL, NULL))
        return NULL;
    if (!host || !*host || (g_strcmp0(scheme, "http") != 0 && g_strcmp0(scheme, "https") != 0))
        return NULL;
    /* The ASCII form shows up a name that only looks like a known one. */
    return g_hostname_to_ascii(host);
}

static void add_link(GPtrArray *links, const char *uri)
{
    if (!uri || g_ptr_array_find_with_equal_func(links, uri, g_str_equal, NULL))
        return;

    g_autofree char *host = web_host(uri);
    if (host || is_phone(uri))
        g_ptr_array_add(links, g_strdup(uri));
}

GPtrArray *links_of(GVariant *message)
{
    g_autoptr(GPtrArray) found = dict_list(message, "Links");
    GPtrArray *links = g_ptr_array_new_with_free_func(g_free);

    add_link(links, dict_string(message, "PushUri"));
    for (guint i = 0; i < found->len; i++)
        add_link(links, dict_string(found->pdata[i], "Uri"));
    return links;
}

const char *links_target(const char *uri)
{
    return is_phone(uri) ? uri + strlen(TEL) : uri;
}

guint links_count_actions(const char *uri)
{
    return is_phone(uri) ? 2 : 1;
}

/* dunst passes keys through a menu as text, so a key holds a number and not the URI. */
static void add_action(Card *card, const char *verb, guint index, const char *label)
{
    g_autofree char *key = g_strdup_printf("%s-%u", verb, index);

    card_add_action(card, key, label);
}

void links_add_actions(Card *card, GPtrArray *links, guint index)
{
    const char *uri = links->pdata[index];
    g_autofree char *host = web_host(uri);

    if (host) {
        /* Translators: %s is the name of a web site. */
        g_autofree char *open = g_strdup_printf(_("Open %s"), host);

        add_action(card, "open", index, open);
        return;
    }

    /* Translators: %s is a phone number. */
    g_autofree char *call = g_strdup_printf(_("Call %s"), links_target(uri));
    g_autofree char *write = g_strdup_printf(_("SMS to %s"), links_target(uri));

    add_action(card, "call", index, call);
    add_action(card, "sms", index, write);
}

char *links_uri_for(GVariant *message, const char *key)
{
    g_autoptr(GPtrArray) links = links_of(message);
    const char *dash = strchr(key, '-');
    guint64 index;

    if (!dash || links->len == 0 ||
        !g_ascii_string_to_unsigned(dash + 1, 10, 0, links->len - 1, &index, NULL))
        return NULL;

    const char *uri = links->pdata[index];
    if (g_str_has_prefix(key, is_phone(uri) ? "call-" : "open-"))
        return g_strdup(uri);
    if (is_phone(uri) && g_str_has_prefix(key, "sms-"))
        return g_strconcat(SMS, links_target(uri), NULL);
    return NULL;
}
