#include "clients/ctl/watch.h"

#include "clients/ctl/daemon.h"
#include "clients/ctl/output.h"
#include "common/bus-source.h"
#include "common/bus-variant.h"

#define BUS_DRIVER "org.freedesktop.DBus"
#define FIRST_PAUSE_MS 100
#define LAST_PAUSE_MS 2000

struct Watch {
    const char *interface;
    const WatchEvents *events;
    void *data;
    guint bus_source;
    guint timer;
    unsigned pause_ms;
    char *owner; /* the daemon's unique name; NULL while it is away */
    bool away;   /* and that has been said */
};

static gboolean on_timer(void *data);

static void try_later(Watch *watch)
{
    watch->pause_ms = CLAMP(2 * watch->pause_ms, FIRST_PAUSE_MS, LAST_PAUSE_MS);
    g_clear_handle_id(&watch->timer, g_source_remove);
    watch->timer = g_timeout_add(watch->pause_ms, on_timer, watch);
}

static void announce(Watch *watch)
{
    g_autoptr(GError) error = NULL;

    watch->away = false;
    if (watch->events->appeared(watch->data, &error)) {
        watch->pause_ms = 0;
        return;
    }
    if (watch->pause_ms < LAST_PAUSE_MS)
        complain("%s", error->message);
    try_later(watch);
}

static void set_owner(Watch *watch, const char *owner)
{
    if (owner && g_strcmp0(owner, watch->owner) == 0)
        return;
    g_free(watch->owner);
    watch->owner = g_strdup(owner);
    g_clear_handle_id(&watch->timer, g_source_remove);
    if (owner) {
        announce(watch);
    } else if (!watch->away) {
        watch->away = true;
        watch->events->vanished(watch->data);
    }
}

/* Any local program can send us a signal directly, whatever sender the match rule names. */
static bool is_from(sd_bus_message *message, const char *sender)
{
    return sender && g_strcmp0(sd_bus_message_get_sender(message), sender) == 0;
}

static int on_owner_changed(sd_bus_message *message, void *data, sd_bus_error *error)
{
    const char *owner;

    if (is_from(message, BUS_DRIVER) && sd_bus_message_read(message, "sss", NULL, NULL, &owner) > 0)
        set_owner(data, *owner ? owner : NULL);
    return 0;
}

static int on_signal(sd_bus_message *message, void *data, sd_bus_error *error)
{
    Watch *watch = data;
    g_autoptr(GVariant) value = is_from(message, watch->owner) ? cc_bus_read(message) : NULL;

    if (value)
        watch->events->signalled(watch->data, sd_bus_message_get_member(message), value);
    return 0;
}

static void on_bus_lost(void *data)
{
    Watch *watch = data;

    watch->bus_source = 0;
    daemon_close();
    set_owner(watch, NULL);
    try_later(watch);
}

/* The matches come first, so that nothing falls between the question and the signals. */
static void connect_to_bus(Watch *watch)
{
    g_autoptr(sd_bus_message) reply = NULL;
    sd_bus *bus = daemon_bus(NULL);
    const char *owner = NULL;

    if (!bus ||
        sd_bus_add_match(bus, NULL,
                         "type='signal',sender='" BUS_DRIVER "',interface='" BUS_DRIVER
                         "',member='NameOwnerChanged',arg0='" CC_BUS_NAME "'",
                         on_owner_changed, watch) < 0 ||
        sd_bus_match_signal(bus, NULL, CC_BUS_NAME, CC_BUS_PATH, watch->interface, NULL, on_signal,
                            watch) < 0) {
        on_bus_lost(watch);
        return;
    }
    watch->bus_source = cc_bus_attach(bus, on_bus_lost, watch);
    if (sd_bus_call_method(bus, BUS_DRIVER, "/org/freedesktop/DBus", BUS_DRIVER, "GetNameOwner",
                           NULL, &reply, "s", CC_BUS_NAME) >= 0)
        sd_bus_message_read(reply, "s", &owner);
    set_owner(watch, owner);
}

static gboolean on_timer(void *data)
{
    Watch *watch = data;

    watch->timer = 0;
    if (watch->bus_source)
        announce(watch);
    else
        connect_to_bus(watch);
    return G_SOURCE_REMOVE;
}

Watch *watch_new(const char *interface, const WatchEvents *events, void *data)
{
    Watch *watch = g_new(Watch, 1);

    *watch = (Watch){interface, events, data};
    connect_to_bus(watch);
    return watch;
}

void watch_free(Watch *watch)
{
    g_clear_handle_id(&watch->bus_source, g_source_remove);
    g_clear_handle_id(&watch->timer, g_source_remove);
    daemon_close();
    g_free(watch->owner);
    g_free(watch);
}
