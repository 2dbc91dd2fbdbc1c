#include "daemon/core/alerts.h"

#include "daemon/core/clock.h"
#include "daemon/core/journal.h"
#include "daemon/core/outbox.h"
#include "daemon/core/receiver.h"
#include "daemon/rules/warning.h"

/* Part of a warning beats none. */
#define PAGE_PATIENCE (10 * CC_SECOND)

/* How long a position from SetPosition is good, and how long its sender is expected to be there. */
#define FIX_LIFE CC_MINUTE
#define FEEDER_LIFE CC_HOUR

struct CcAlerts {
    CcCore *core;
    CcAssembler *assembler;
    CcLedger *ledger;
    CcGeofence *geofence;
    guint timer;
    bool wants_position;
    CcFix fix;
    int64_t fix_good_until; /* in uptime */
    int64_t feeder_until;
    CcOutcome outcome; /* of the warning that was last given to the geofence */
};

/* The modem that heard it may be gone by the time that a warning is judged. */
static const CcReceiver *receiver_of(const CcAlerts *alerts, const char *modem)
{
    const CcReceiver *receiver = modem ? cc_receiver_find(alerts->core, modem) : NULL;

    return receiver ? receiver : alerts->core->injector;
}

static CcVerdict judge(CcAlerts *alerts, const CcMessage *message, CcLedgerEntry *entry,
                       CcLedgerEntry **other)
{
    const CcCountry *country = receiver_of(alerts, message->modem)->country;
    const CcWarningChannel *channel = cc_country_find(country, message->broadcast->channel);

    *entry = (CcLedgerEntry){
        .level = message->level,
        .injected = message->injected,
        .extra_language = channel && channel->extra_language,
        .quiet = channel && channel->quiet,
        .delivered = cc_clock_now(),
    };
    cc_ledger_describe(entry, message->broadcast);
    return cc_ledger_judge(alerts->ledger, entry, country->repeat_window, other);
}

/* Completes a partial warning in place, unless the user has deleted it. */
static bool extend(CcAlerts *alerts, CcLedgerEntry *known, const CcBroadcast *pages)
{
    CcMessage *message = cc_inbox_find(alerts->core->inbox, known->message);

    if (!message || message->broadcast->channel != pages->channel ||
        (message->broadcast->dcs != pages->dcs && !cc_broadcast_is_complete(pages)))
        return false;

    g_autofree CcBroadcast *earlier = message->broadcast;
    message->broadcast = cc_broadcast_merge(pages, earlier);
    cc_ledger_describe(known, message->broadcast);
    cc_ledger_amend(alerts->ledger, known);
    cc_outbox_message(CC_MESSAGE_CHANGED, message, alerts->core);
    if (cc_broadcast_is_complete(message->broadcast))
        cc_journal_warning(message);
    return true;
}

static CcOutcome deliver(CcAlerts *alerts, CcMessage *message)
{
    CcLedgerEntry entry;
    CcLedgerEntry *other = NULL;

    switch (judge(alerts, message, &entry, &other)) {
    case CC_VERDICT_REPEAT:
        return CC_DROPPED_REPEAT;
    case CC_VERDICT_COPY:
        /* Or its repeats would sound once the two no longer count as one event. */
        entry.message = other->message;
        entry.excused_by = other->excused_by;
        cc_ledger_pair(alerts->ledger, &entry, other);
        if (cc_broadcast_is_complete(message->broadcast))
            cc_ledger_add(alerts->ledger, &entry);
        return CC_DROPPED_REPEAT;
    case CC_VERDICT_EXTENDS:
        if (extend(alerts, other, message->broadcast))
            return CC_OUTCOME_UPDATED;
        message->tone = false;
        break;
    case CC_VERDICT_FULLER:
        message->tone = false;
        message->follows = other->message;
        break;
    case CC_VERDICT_TWIN:
        message->tone = false;
        message->follows = other->message;
        entry.excused_by = other->channel;
        cc_ledger_pair(alerts->ledger, &entry, other);
        break;
    case CC_VERDICT_NEW:
        break;
    }
    message->id = ++alerts->core->last_id;
    entry.message = message->id;
    entry.sounded = message->tone;
    cc_ledger_add(alerts->ledger, &entry);
    cc_inbox_receive(alerts->core->inbox, message, 0);
    return CC_OUTCOME_DELIVERED;
}

static CcMessage *new_warning(const CcReceiver *receiver, const char *modem, CcBroadcast *pages)
{
    const CcWarningChannel channel = cc_warning_channel_of(receiver->country, pages);
    CcMessage *message = cc_message_new(pages);

    message->time = cc_clock_now().wall;
    message->modem = modem;
    message->injected = !modem;
    message->display = CC_DISPLAY_WARNING;
    message->tone = !channel.quiet;
    message->level = channel.level;
    message->title = g_strdup(channel.title);
    message->reminder = receiver->country->reminder;
    return message;
}

/* Each modem's pages are collected apart, whatever the cell; the key's variant names the modem. */
static CcKey key_of(const CcArrival *arrival)
{
    CcKey key = cc_key_of(&arrival->pages, &CC_CELL_NONE, CC_AUDIENCE_USER);

    key.variant = g_quark_from_string(arrival->receiver->name);
    return key;
}

static void on_abandoned(const CcKey *key, const CcBroadcast *pages, void *data)
{
    CcAlerts *alerts = data;
    const char *modem = g_quark_to_string((GQuark)key->variant);
    g_autoptr(CcMessage) message =
        new_warning(receiver_of(alerts, modem), modem, cc_broadcast_copy(pages));

    deliver(alerts, message);
}

static CcOutcome receive_whole(CcAlerts *alerts, const CcArrival *arrival, CcBroadcast *whole)
{
    const CcReceiver *receiver = arrival->receiver;
    g_autoptr(CcMessage) message = new_warning(receiver, receiver->name, whole);
    CcLedgerEntry entry;
    CcLedgerEntry *other = NULL;

    /* What the user has seen needs no position. */
    if (judge(alerts, message, &entry, &other) >= CC_VERDICT_EXTENDS)
        return deliver(alerts, message);
    alerts->outcome = CC_OUTCOME_HELD;
    cc_geofence_admit(alerts->geofence, message, receiver->country->max_wait, &arrival->time);
    return alerts->outcome;
}

static CcOutcome collect(CcAlerts *alerts, const CcArrival *arrival)
{
    const CcBroadcast *pages = &arrival->pages;
    const CcReceiver *receiver = arrival->receiver;
    CcKey key = key_of(arrival);
    CcLedgerEntry entry;
    CcLedgerEntry *other = NULL;

    /*
     * The tail of a repeat must not lie in wait for the first page of another text under the
     * same serial. A first page that we know may well be that of another text.
     */
    if (!pages->page[0].data && !cc_assembler_peek(alerts->assembler, &key, pages)) {
        g_autoptr(CcMessage) tail = new_warning(receiver, receiver->name, cc_broadcast_copy(pages));

        if (judge(alerts, tail, &entry, &other) == CC_VERDICT_REPEAT)
            return CC_DROPPED_REPEAT;
    }

    CcBroadcast *whole = cc_assembler_add(alerts->assembler, &key, pages, &arrival->time);
    if (whole)
        return receive_whole(alerts, arrival, whole);

    const CcBroadcast *so_far = cc_assembler_peek(alerts->assembler, &key, pages);
    g_autoptr(CcMessage) part = new_warning(receiver, receiver->name, cc_broadcast_copy(so_far));

    if (judge(alerts, part, &entry, &other) == CC_VERDICT_EXTENDS && extend(alerts, other, so_far))
        return CC_OUTCOME_UPDATED;
    return CC_OUTCOME_COLLECTED;
}

CcOutcome cc_alerts_receive(CcAlerts *alerts, const CcArrival *arrival)
{
    CcOutcome outcome = collect(alerts, arrival);

    cc_alerts_tick(alerts);
    return outcome;
}

CcOutcome cc_alerts_trigger(CcAlerts *alerts, const CcArrival *arrival)
{
    const CcReceiver *receiver = arrival->receiver;
    CcTrigger trigger;

    if (!cc_trigger_parse(&trigger, &arrival->pages, NULL))
        return CC_DROPPED_MALFORMED;
    cc_geofence_trigger(alerts->geofence, &trigger, !receiver->modem, receiver->country->max_wait,
                        &arrival->time);
    cc_alerts_tick(alerts);
    return CC_OUTCOME_TRIGGER;
}

static gboolean on_timer(void *data)
{
    CcAlerts *alerts = data;

    alerts->timer = 0;
    cc_alerts_tick(alerts);
    return G_SOURCE_REMOVE;
}

void cc_alerts_tick(CcAlerts *alerts)
{
    CcInstant now = cc_clock_now();
    int64_t pages = cc_assembler_expire(alerts->assembler, &now);
    int64_t position = cc_geofence_expire(alerts->geofence, &now);

    cc_clock_set_timer(&alerts->timer,
                       pages < 0 || position < 0 ? MAX(pages, position) : MIN(pages, position),
                       on_timer, alerts);
    if (alerts->wants_position != (position >= 0)) {
        alerts->wants_position = position >= 0;
        cc_core_tell(alerts->core, CC_TOPIC_POSITION_WANTED);
    }
}

void cc_alerts_deliver_partial(CcAlerts *alerts)
{
    cc_assembler_abandon_all(alerts->assembler);
    cc_alerts_tick(alerts);
}

void cc_alerts_deliver_all(CcAlerts *alerts)
{
    cc_geofence_locate(alerts->geofence, NULL);
    cc_alerts_deliver_partial(alerts);
}

bool cc_alerts_want_position(const CcAlerts *alerts)
{
    return alerts->wants_position;
}

void cc_alerts_set_position(CcAlerts *alerts, const CcFix *fix)
{
    int64_t now = cc_clock_now().uptime;

    alerts->fix = *fix;
    alerts->fix_good_until = now + FIX_LIFE;
    alerts->feeder_until = now + FEEDER_LIFE;
    cc_alerts_located(alerts, fix);
}

void cc_alerts_located(CcAlerts *alerts, const CcFix *fix)
{
    if (!fix && cc_clock_now().uptime < alerts->feeder_until)
        return;
    cc_geofence_locate(alerts->geofence, fix);
    cc_alerts_tick(alerts);
}

static bool get_fix(CcFix *fix, void *data)
{
    const CcAlerts *alerts = data;
    bool is_fresh = cc_clock_now().uptime < alerts->fix_good_until;

    *fix = is_fresh ? alerts->fix : alerts->core->config->position;
    return is_fresh || alerts->core->config->has_position;
}

static bool can_locate(void *alerts)
{
    return ((CcAlerts *)alerts)->core->config->position_source != CC_POSITION_NONE;
}

static void on_released(CcMessage *message, void *data)
{
    CcAlerts *alerts = data;

    alerts->outcome = deliver(alerts, message);
}

static void on_withheld(void *data)
{
    CcAlerts *alerts = data;

    alerts->outcome = CC_DROPPED_OUTSIDE_AREA;
    alerts->core->count[CC_DROPPED_OUTSIDE_AREA]++;
}

static void on_held_changed(const CcHeld *held, bool present, void *data)
{
    CcCore *core = ((CcAlerts *)data)->core;

    cc_store_put_held(core->database, held, present);
    cc_outbox_schedule(core);
}

static void on_ledger_changed(const CcLedgerEntry *entry, bool present, void *core)
{
    cc_store_put_ledger(((CcCore *)core)->database, entry, present);
    cc_outbox_schedule(core);
}

CcAlerts *cc_alerts_new(CcCore *core)
{
    static const CcGeofenceEvents events = {on_held_changed, on_released, on_withheld, get_fix,
                                            can_locate};
    CcAlerts *alerts = g_new0(CcAlerts, 1);

    alerts->core = core;
    alerts->assembler = cc_assembler_new(PAGE_PATIENCE, on_abandoned, alerts);
    alerts->ledger = cc_ledger_new(on_ledger_changed, core);
    alerts->geofence = cc_geofence_new(&events, alerts);
    cc_store_load_ledger(core->database, alerts->ledger);
    cc_store_load_held(core->database, alerts->geofence);

    /* Whoever a wait from before the restart was for may still answer it. */
    if (cc_geofence_is_waiting(alerts->geofence))
        alerts->feeder_until = cc_clock_now().uptime + FIX_LIFE;
    return alerts;
}

void cc_alerts_free(CcAlerts *alerts)
{
    g_clear_handle_id(&alerts->timer, g_source_remove);
    cc_geofence_free(alerts->geofence);
    cc_ledger_free(alerts->ledger);
    cc_assembler_free(alerts->assembler);
    g_free(alerts);
}
