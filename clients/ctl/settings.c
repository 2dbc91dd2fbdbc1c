/* The switches: broadcasts, tone, languages, levels of warning, and the position. */
#include <inttypes.h>
#include <math.h>

#include "clients/ctl/command.h"
#include "clients/ctl/daemon.h"
#include "clients/ctl/layout.h"
#include "clients/ctl/output.h"
#include "clients/ctl/present.h"
#include "clients/shared/dict.h"

#define DEFAULT_ACCURACY 50 /* metres */

static void hint_at_channels(void)
{
    g_autoptr(GPtrArray) channels = daemon_list(CC_BUS_SETTINGS, "ListChannels", NULL, NULL);

    for (unsigned i = 0; channels && i < channels->len; i++) {
        if (dict_flag(channels->pdata[i], "Active"))
            return;
    }
    remark("No channel is active yet; see \"cellcastctl channel add --help\".");
}

static bool set_enabled(Call *call, bool on, GError **error)
{
    if (!daemon_set(CC_BUS_SETTINGS, "Enabled", g_variant_new_boolean(on), error))
        return false;
    if (call->json) {
        say_json(dict_of("Enabled", g_variant_new_boolean(on)));
        return true;
    }
    say("Ordinary broadcasts are %s.%s\n", on_off(on), on ? "" : " Warnings are not affected.");
    if (on)
        hint_at_channels();
    return true;
}

static bool run_on(Call *call, GError **error)
{
    return set_enabled(call, true, error);
}

static bool run_off(Call *call, GError **error)
{
    return set_enabled(call, false, error);
}

static bool run_tone(Call *call, GError **error)
{
    if (call->argc > 0) {
        const char *choice =
            parse_choice(call->argv[0], "a setting", (const char *[]){"on", "off", NULL}, error);

        if (!choice || !daemon_set(CC_BUS_SETTINGS, "Tone",
                                   g_variant_new_boolean(g_str_equal(choice, "on")), error))
            return false;
    }

    g_autoptr(GVariant) settings = daemon_properties(CC_BUS_SETTINGS, error);
    if (!settings)
        return false;
    if (call->json)
        say_json(dict_of("Tone", g_variant_new_boolean(dict_flag(settings, "Tone"))));
    else
        say("The tone for ordinary messages is %s.\n", on_off(dict_flag(settings, "Tone")));
    return true;
}

/* The arguments in lower case, whether spaces or commas part them. */
static GStrv split_arguments(const Call *call)
{
    g_autofree char *joined = g_strjoinv(",", call->argv);
    g_autofree char *lower = g_ascii_strdown(joined, -1);
    g_auto(GStrv) parts = g_strsplit_set(lower, ", ", -1);
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();

    for (char **part = parts; *part; part++) {
        if (**part)
            g_strv_builder_add(words, *part);
    }
    return g_strv_builder_end(words);
}

static bool set_languages(const Call *call, GError **error)
{
    g_auto(GStrv) words = split_arguments(call);
    g_auto(GVariantBuilder) codes = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_STRING_ARRAY);
    bool from_sim = false;

    for (char **word = words; *word; word++) {
        if (g_str_equal(*word, "sim"))
            from_sim = true;
        else if (strlen(*word) == 2 && g_ascii_islower((*word)[0]) && g_ascii_islower((*word)[1]))
            g_variant_builder_add(&codes, "s", *word);
        else if (!g_str_equal(*word, "all"))
            return fail(error, CTL_USAGE, "\"%s\" is not a two-letter code, \"sim\" or \"all\"",
                        *word);
        else if (words[1])
            return fail(error, CTL_USAGE, "\"all\" stands alone");
    }
    return daemon_set(CC_BUS_SETTINGS, "Languages", g_variant_builder_end(&codes), error) &&
           daemon_set(CC_BUS_SETTINGS, "LanguagesFromSim", g_variant_new_boolean(from_sim), error);
}

static bool run_languages(Call *call, GError **error)
{
    if (call->argc > 0 && !set_languages(call, error))
        return false;

    g_autoptr(GVariant) settings = daemon_properties(CC_BUS_SETTINGS, error);
    if (!settings)
        return false;

    g_autoptr(GVariant) codes = g_variant_lookup_value(settings, "Languages", NULL);
    g_autofree char *languages = describe_languages(settings);
    if (call->json)
        say_json(g_variant_new_parsed("{'Languages': %v, 'LanguagesFromSim': <%b>}", codes,
                                      dict_flag(settings, "LanguagesFromSim")));
    else
        say("Languages shown: %s.\n", languages);
    return true;
}

static GStrv active_levels(GError **error)
{
    g_autoptr(GVariant) settings = daemon_properties(CC_BUS_SETTINGS, error);
    GStrv levels = NULL;

    if (settings && !g_variant_lookup(settings, "WarningLevels", "^as", &levels))
        fail(error, CTL_FAILED, "the daemon has no WarningLevels");
    return levels;
}

static bool is_locked(const GPtrArray *channels, const char *level)
{
    for (unsigned i = 0; i < channels->len; i++) {
        if (dict_is(channels->pdata[i], "Level", level) && dict_flag(channels->pdata[i], "Locked"))
            return true;
    }
    return false;
}

static const char *note_on(const GPtrArray *channels, const char *level)
{
    if (g_str_equal(level, "national"))
        return "always on";
    return is_locked(channels, level) ? "this country keeps some of its channels on" : "";
}

static bool run_levels(Call *call, GError **error)
{
    g_auto(GStrv) active = active_levels(error);
    g_autoptr(GPtrArray) channels =
        active ? daemon_list(CC_BUS_WARNINGS, "ListChannels", NULL, error) : NULL;
    g_autoptr(Table) table = table_new("LEVEL STATE NOTE");

    if (!channels)
        return false;
    if (call->json) {
        say_json(dict_of("WarningLevels", g_variant_new_strv((const char **)active, -1)));
        return true;
    }
    for (const char *const *level = warning_levels; *level; level++) {
        bool on = g_strv_contains((const char **)active, *level);

        table_add(table, NULL, "%s", *level);
        table_add(table, on ? STYLE_GOOD : STYLE_DIM, "%s", on_off(on));
        table_add(table, NULL, "%s", note_on(channels, *level));
    }
    table_print(table);
    return true;
}

static bool switch_levels(Call *call, bool on, GError **error)
{
    g_auto(GStrv) named = split_arguments(call);
    g_auto(GVariantBuilder) wanted = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_STRING_ARRAY);

    for (char **word = named; *word; word++) {
        if (!parse_level(*word, error))
            return false;
        if (!on && g_str_equal(*word, "national"))
            return fail(error, CTL_FAILED, "national warnings cannot be switched off");
    }

    g_auto(GStrv) active = active_levels(error);
    if (!active)
        return false;
    for (const char *const *level = warning_levels; *level; level++) {
        if (g_strv_contains((const char **)named, *level)
                ? on
                : g_strv_contains((const char **)active, *level))
            g_variant_builder_add(&wanted, "s", *level);
    }
    return daemon_set(CC_BUS_SETTINGS, "WarningLevels", g_variant_builder_end(&wanted), error) &&
           run_levels(call, error);
}

static bool run_levels_on(Call *call, GError **error)
{
    return switch_levels(call, true, error);
}

static bool run_levels_off(Call *call, GError **error)
{
    return switch_levels(call, false, error);
}

/* Whether `next` goes on where `range` ends, and would get the same row. */
static bool continues(GVariant *range, GVariant *next)
{
    g_autoptr(GVariant) begun =
        dict_with(range, "First", g_variant_new_uint16(dict_number(range, "Last") + 1));
    g_autoptr(GVariant) moved =
        dict_with(begun, "Last", g_variant_new_uint16(dict_number(next, "Last")));

    return g_variant_equal(moved, next);
}

static void add_warning_channels(Table *table, int64_t first, GVariant *range)
{
    int64_t last = dict_number(range, "Last");
    bool active = dict_flag(range, "Active");

    if (first == last)
        table_add(table, NULL, "%" PRId64, first);
    else
        table_add(table, NULL, "%" PRId64 "-%" PRId64, first, last);
    table_add(table, NULL, "%s", dict_text(range, "Level"));
    table_add(table, active ? STYLE_GOOD : STYLE_DIM, "%s%s%s", on_off(active),
              dict_flag(range, "Locked") ? ", locked" : "",
              dict_flag(range, "Quiet") ? ", quiet" : "");
    table_add(table, NULL, "%s", dict_text(range, "Title"));
}

static bool run_levels_channels(Call *call, GError **error)
{
    g_autoptr(GVariant) warnings = daemon_properties(CC_BUS_WARNINGS, error);
    g_autoptr(GPtrArray) ranges =
        warnings ? daemon_list(CC_BUS_WARNINGS, "ListChannels", NULL, error) : NULL;
    g_autoptr(Table) table = table_new("CHANNELS LEVEL STATE TITLE");

    if (!ranges)
        return false;
    for (unsigned i = 0, start = 0; i < ranges->len; i++) {
        if (call->json) {
            say_json(ranges->pdata[i]);
        } else if (i + 1 == ranges->len || !continues(ranges->pdata[i], ranges->pdata[i + 1])) {
            add_warning_channels(table, dict_number(ranges->pdata[start], "First"),
                                 ranges->pdata[i]);
            start = i + 1;
        }
    }
    if (!call->json) {
        const char *country = dict_text(warnings, "Country");

        say("Country: %s\n\n", *country ? country : "none; the standard channels apply");
        table_print(table);
    }
    return true;
}

static bool parse_degrees(const char *word, const char *what, double limit, double *degrees,
                          GError **error)
{
    char *end;

    *degrees = g_ascii_strtod(word, &end);
    if (end == word || *end || !(fabs(*degrees) <= limit))
        return fail(error, CTL_USAGE, "the %s is decimal degrees from -%g to %g, not \"%s\"", what,
                    limit, limit, word);
    return true;
}

static bool run_position(Call *call, GError **error)
{
    g_auto(GStrv) words = split_arguments(call);
    uint64_t accuracy = DEFAULT_ACCURACY;
    double latitude;
    double longitude;

    /* With "52,37 4,89" this keeps a decimal comma from passing for another place. */
    if (g_strv_length(words) != 2)
        return fail(error, CTL_USAGE, "a position is two numbers with decimal points: 52.37 4.89");
    if (!parse_degrees(words[0], "latitude", 90, &latitude, error) ||
        !parse_degrees(words[1], "longitude", 180, &longitude, error) ||
        !call_number(call, "accuracy", 0, 1000000, &accuracy, error) ||
        !daemon_do(CC_BUS_WARNINGS, "SetPosition",
                   g_variant_new("(ddd)", latitude, longitude, (double)accuracy), error))
        return false;
    if (call->json)
        say_json(g_variant_new_parsed("{'Latitude': <%d>, 'Longitude': <%d>, 'Accuracy': <%t>}",
                                      latitude, longitude, accuracy));
    else
        say("The position is %.5f %c, %.5f %c, within %" PRIu64 " m.\n", fabs(latitude),
            latitude < 0 ? 'S' : 'N', fabs(longitude), longitude < 0 ? 'W' : 'E', accuracy);
    return true;
}

const Command settings_commands[] = {
    {"on", .summary = "Receive ordinary broadcasts",
     .details = "They come on the active channels. Warnings do not depend on this switch.",
     .examples = "on", .run = run_on},
    {"off", .summary = "Stop ordinary broadcasts",
     .details = "The channel list is kept. Warnings do not depend on this switch.",
     .examples = "off", .run = run_off},
    {"tone", "[on|off]", 0, 1, "Show or switch the tone for broadcasts",
     .details = "Warnings sound whatever this says.", .examples = "tone\ntone off",
     .run = run_tone},
    {"languages", "[all|sim|CODE...]", 0, MANY, "Show or choose the languages",
     .details = "A code has two letters, and \"sim\" stands for those that the SIM prefers.\n"
                "Warnings, and messages that name no language, always pass.",
     .examples = "languages de en\nlanguages sim en\nlanguages all", .run = run_languages},
    {"levels list", .summary = "Show which levels of warning are on", .examples = "levels",
     .run = run_levels},
    {"levels on", "LEVEL...", 1, MANY, "Switch levels of warning on",
     .details = "The levels: national, extreme, severe, amber, public-safety, etws, test.",
     .examples = "levels on test", .run = run_levels_on},
    {"levels off", "LEVEL...", 1, MANY, "Switch levels of warning off",
     .details = "National warnings stay on, and so do the channels that the country locks.",
     .examples = "levels off amber test", .run = run_levels_off},
    {"levels channels", .summary = "List the country's warning channels",
     .examples = "levels channels", .run = run_levels_channels},
    {"position", "LATITUDE LONGITUDE", 1, 2, "Say where the device is",
     .details = "A warning for another area is then withheld. South and west are negative.\n"
                "Takes an administrator.",
     .options = OPTIONS({"accuracy", "METRES", "How far off it may be (50)"}),
     .examples = "position 52.37 4.89\nposition -33.87,151.21 --accuracy 500", .run = run_position},
    {NULL},
};
