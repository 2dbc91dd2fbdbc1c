/* Recorded or invented broadcasts: decoded here, or injected into the daemon. */
#include <inttypes.h>

#include "clients/ctl/command.h"
#include "clients/ctl/daemon.h"
#include "clients/ctl/decode.h"
#include "clients/ctl/log.h"
#include "clients/ctl/objects.h"
#include "clients/ctl/output.h"
#include "clients/ctl/present.h"
#include "clients/shared/dict.h"
#include "common/text-file.h"

#define MAX_FILE_SIZE ((size_t)32 * 1024 * 1024)
#define MAX_COMPLAINTS 100
#define PDUS_A_CALL 500

/* A file that is being worked through. */
typedef struct {
    Call *call;
    const char *name;
    GArray *entries;
    unsigned problems;
    unsigned messages;
} Input;

static void input_clear(Input *input)
{
    if (input->problems > MAX_COMPLAINTS)
        complain("%s: %u more lines cannot be read", input->name, input->problems - MAX_COMPLAINTS);
    g_clear_pointer(&input->entries, g_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Input, input_clear)

static bool input_open(Input *input, Call *call, GError **error)
{
    g_autofree char *text = cc_text_file_read(call->argv[0], MAX_FILE_SIZE, error);

    if (!text)
        return false;
    input->call = call;
    input->name = g_str_equal(call->argv[0], "-") ? "standard input" : call->argv[0];
    input->entries = log_read(text);
    if (input->entries->len == 0)
        return fail(error, CTL_FAILED, "%s holds no PDU and no +CBM", input->name);
    return true;
}

static void report(Input *input, const LogEntry *entry, const char *problem)
{
    if (input->problems++ < MAX_COMPLAINTS)
        complain("%s, line %u: %s", input->name, entry->line, problem);
    input->call->exit_code = CTL_FAILED;
}

static void print_decoded(GVariant *message, void *data)
{
    Input *input = data;
    const char *folder = call_option(input->call, "save");
    g_autofree char *stem = g_strdup_printf("decoded-%u", ++input->messages);
    g_autoptr(GError) error = NULL;

    if (input->call->json) {
        say_json(message);
    } else {
        say("%s", input->messages > 1 ? "\n" : "");
        print_message(message);
    }
    if (folder && !save_objects(message, folder, stem, &error))
        call_report(input->call, error);
}

static bool run_decode(Call *call, GError **error)
{
    const char *network = call_option(call, "network");
    size_t digits = network ? strspn(network, "0123456789") : 0;
    g_auto(Input) input = {0};

    if (network && (network[digits] || (digits != 3 && digits != 5 && digits != 6)))
        return fail(error, CTL_USAGE, "a network is an MCC with or without its MNC, such as 262");
    if (!input_open(&input, call, error))
        return false;

    g_autoptr(CcCountry) country = cc_country_new(NULL, network ? network : "");
    g_autoptr(Decoder) decoder = decoder_new(country, print_decoded, &input);
    for (unsigned i = 0; i < input.entries->len; i++) {
        const LogEntry *entry = &g_array_index(input.entries, LogEntry, i);
        g_autoptr(GError) cause = NULL;

        if (entry->problem || !decoder_feed(decoder, entry->pdu, &cause))
            report(&input, entry, cause ? cause->message : entry->problem);
    }
    decoder_finish(decoder);
    return true;
}

static bool inject_batch(Input *input, const GPtrArray *batch, GError **error)
{
    g_auto(GVariantBuilder) pdus = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_BYTESTRING_ARRAY);

    for (unsigned i = 0; i < batch->len; i++)
        g_variant_builder_add_value(
            &pdus, g_variant_new_from_bytes(G_VARIANT_TYPE_BYTESTRING,
                                            ((const LogEntry *)batch->pdata[i])->pdu, TRUE));

    g_autoptr(GVariant) outcomes = daemon_request(CC_BUS_PATH, CC_BUS_MESSAGES, "Inject",
                                                  g_variant_new("(aay)", &pdus), error);
    if (!outcomes)
        return false;
    for (size_t i = 0; i < MIN(batch->len, g_variant_n_children(outcomes)); i++) {
        const LogEntry *entry = batch->pdata[i];
        const char *outcome;

        g_variant_get_child(outcomes, i, "&s", &outcome);
        if (input->call->json)
            say_json(g_variant_new_parsed("{'Line': <%u>, 'Outcome': <%s>}", entry->line, outcome));
        else
            say("Line %u: %s (%s)\n", entry->line, outcome, describe_outcome(outcome));
    }
    return true;
}

static bool inject_file(Call *call, GError **error)
{
    g_autoptr(GPtrArray) batch = g_ptr_array_new();
    g_auto(Input) input = {0};

    if (!input_open(&input, call, error))
        return false;
    for (unsigned i = 0; i < input.entries->len; i++) {
        LogEntry *entry = &g_array_index(input.entries, LogEntry, i);
        g_autoptr(GError) cause = NULL;
        CcBroadcast page;

        if (entry->problem ||
            !cc_broadcast_parse(&page, g_bytes_get_data(entry->pdu, NULL),
                                g_bytes_get_size(entry->pdu), CC_LAYOUT_UNKNOWN, &cause))
            report(&input, entry, cause ? cause->message : entry->problem);
        else
            g_ptr_array_add(batch, entry);
        if (batch->len == PDUS_A_CALL) {
            if (!inject_batch(&input, batch, error))
                return false;
            g_ptr_array_set_size(batch, 0);
        }
    }
    return batch->len == 0 || inject_batch(&input, batch, error);
}

static bool inject_text(Call *call, GError **error)
{
    const char *level = parse_level(call_option(call, "level"), error);
    g_autofree char *text = level ? parse_text(call_option(call, "text"), error) : NULL;

    if (!text)
        return false;

    g_autoptr(GVariant) reply = daemon_request(CC_BUS_PATH, CC_BUS_MESSAGES, "InjectText",
                                               g_variant_new("(ss)", level, text), error);
    if (!reply)
        return false;

    const char *outcome = g_variant_get_string(reply, NULL);
    if (call->json)
        say_json(dict_of("Outcome", reply));
    else
        say("Warning (%s): %s (%s)\n", level, outcome, describe_outcome(outcome));
    return true;
}

static bool run_inject(Call *call, GError **error)
{
    bool has_text = call_option(call, "text");
    bool has_level = call_option(call, "level");

    if (call->argc == 1 && !has_text && !has_level)
        return inject_file(call, error);
    if (call->argc == 0 && has_text && has_level)
        return inject_text(call, error);
    return fail(error, CTL_USAGE, "inject takes either a FILE, or both --level and --text");
}

const Command capture_commands[] = {
    {"decode", "FILE", 1, 1, "Decode hex PDUs or an AT log",
     .details = "Needs no daemon. \"-\" is standard input. A line that cannot be read is named,\n"
                "and the rest are still decoded.",
     .options = OPTIONS({"network", "MCC", "Know the warning channels of that country"},
                        {"save", "FOLDER", "Save pictures, melodies and data there"}),
     .examples = "decode minicom.cap\ndecode --json --network 262 - <pages.txt", .run = run_decode},
    {"inject", "[FILE]", 0, 1, "Try a capture or a made-up warning",
     .details = "It passes through the daemon like a real one, but is marked as injected and\n"
                "never hides a real one. FILE is what decode reads. Takes an administrator.",
     .options = OPTIONS({"level", "LEVEL", "The level of a made-up warning"},
                        {"text", "TEXT", "Its text; \"-\" reads standard input"}),
     .examples = "inject --level severe --text 'Only a trial'\ninject pages.txt",
     .run = run_inject},
    {NULL},
};
