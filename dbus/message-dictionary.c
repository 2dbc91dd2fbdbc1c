#include "dbus/message-dictionary.h"

#include "daemon/codec/describe.h"
#include "daemon/codec/dictionary.h"
#include "daemon/core/outbox.h"

static void add_string(GVariantBuilder *keys, const char *key, const char *text)
{
    if (text)
        cc_dictionary_add(keys, key, g_variant_new_string(text));
}

static void add_id(GVariantBuilder *keys, const char *key, uint64_t id)
{
    if (id)
        cc_dictionary_add(keys, key, g_variant_new_uint64(id));
}

static void add_warning_keys(GVariantBuilder *keys, const CcMessage *message)
{
    add_string(keys, "Level", cc_level_name(message->level));
    add_string(keys, "Title", message->title);
    cc_dictionary_add(keys, "Acknowledged", g_variant_new_boolean(!message->pending));
    if (message->reminder)
        cc_dictionary_add(keys, "Reminder", g_variant_new_uint32(message->reminder));
    add_id(keys, "Follows", message->follows);
}

GVariant *cc_message_dictionary(const CcCore *core, const CcMessage *message)
{
    g_auto(GVariantBuilder) keys = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_VARDICT);
    bool is_warning = message->display == CC_DISPLAY_WARNING;
    CcMemory memory = cc_outbox_memory_of(core, message);

    add_id(&keys, "Id", message->id);
    cc_dictionary_add(&keys, "Time", g_variant_new_int64(message->time));
    add_string(&keys, "Modem", message->modem);
    cc_describe(message->broadcast, &keys);
    add_string(&keys, "ChannelName",
               is_warning ? message->title
                          : cc_channels_get(core->channels, message->broadcast->channel).name);
    add_string(&keys, "Display", cc_display_names[message->display]);
    cc_dictionary_add(&keys, "Tone", g_variant_new_boolean(message->tone));
    add_string(&keys, "Storage",
               cc_memory_names[memory == CC_MEMORY_HISTORY ? CC_MEMORY_PERMANENT : memory]);
    if (message->display != CC_DISPLAY_IMMEDIATE) {
        cc_dictionary_add(&keys, "Pending", g_variant_new_boolean(message->pending));
        cc_dictionary_add(&keys, "Read", g_variant_new_boolean(message->read));
    }
    if (message->sounded)
        cc_dictionary_add(&keys, "Sounded", g_variant_new_boolean(TRUE));
    add_id(&keys, "Replaces", message->replaces);
    if (message->injected)
        cc_dictionary_add(&keys, "Injected", g_variant_new_boolean(TRUE));
    if (is_warning)
        add_warning_keys(&keys, message);
    return g_variant_builder_end(&keys);
}
