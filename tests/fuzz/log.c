/* A file given to cellcastctl decode: through the log reader, assembly and description. */
#include "clients/ctl/log.h"
#include "clients/ctl/decode.h"
#include "tests/fuzz/fuzz.h"

static void check_message(GVariant *message, void *data)
{
    const char *text;

    g_assert_true(g_variant_lookup(message, "Channel", "q", NULL));
    if (g_variant_lookup(message, "Text", "&s", &text))
        fuzz_check_bus_text(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static CcCountry *country;

    if (!country)
        country = cc_country_new(NULL, "");

    g_autofree char *text = fuzz_string(data, size);
    g_autoptr(GArray) entries = log_read(text);
    g_autoptr(Decoder) decoder = decoder_new(country, check_message, NULL);
    unsigned previous = 1;

    for (unsigned i = 0; i < entries->len; i++) {
        const LogEntry *entry = &g_array_index(entries, LogEntry, i);

        g_assert_true(entry->line >= previous && entry->line <= size);
        g_assert_true(!entry->pdu != !entry->problem);
        previous = entry->line;
        if (entry->pdu)
            decoder_feed(decoder, entry->pdu, NULL);
    }
    decoder_finish(decoder);
    return 0;
}
