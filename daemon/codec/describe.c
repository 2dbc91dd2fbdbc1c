#include "daemon/codec/describe.h"

#include "daemon/codec/dictionary.h"
#include "daemon/codec/etws.h"

static void describe_gaps(const CcBroadcast *broadcast, GVariantBuilder *dictionary)
{
    uint32_t missing[CC_MAX_PAGES];
    size_t count = 0;

    for (size_t i = 0; i < broadcast->total; i++) {
        if (!broadcast->page[i].data)
            missing[count++] = i + 1;
    }
    if (count == 0)
        return;
    cc_dictionary_add(dictionary, "Partial", g_variant_new_boolean(TRUE));
    cc_dictionary_add(
        dictionary, "MissingPages",
        g_variant_new_fixed_array(G_VARIANT_TYPE_UINT32, missing, count, sizeof *missing));
}

static void describe_etws(const CcBroadcast *broadcast, GVariantBuilder *dictionary)
{
    CcEtws etws;

    if (!cc_etws_parse(&etws, broadcast))
        return;
    cc_dictionary_add(dictionary, "WarningType",
                      g_variant_new_string(cc_etws_type_name(etws.type)));
    cc_dictionary_add(dictionary, "Primary", g_variant_new_boolean(etws.primary));
    cc_dictionary_add(dictionary, "UserAlert", g_variant_new_boolean(etws.user_alert));
    cc_dictionary_add(dictionary, "Popup", g_variant_new_boolean(etws.popup));
}

void cc_describe_content(const CcBroadcast *broadcast, const CcContent *content,
                         GVariantBuilder *dictionary)
{
    cc_dictionary_add(dictionary, "Channel", g_variant_new_uint16(broadcast->channel));
    cc_dictionary_add(dictionary, "Serial", g_variant_new_uint16(broadcast->serial));
    if (broadcast->layout != CC_LAYOUT_ETWS_PRIMARY)
        cc_dictionary_add(dictionary, "Dcs", g_variant_new_byte(broadcast->dcs));
    cc_dictionary_add(dictionary, "Pages", g_variant_new_uint32(broadcast->total));
    if (content->language[0])
        cc_dictionary_add(dictionary, "Language", g_variant_new_string(content->language));
    describe_gaps(broadcast, dictionary);
    describe_etws(broadcast, dictionary);

    if (content->text) {
        cc_dictionary_add(dictionary, "Text", g_variant_new_string(content->text));
    } else {
        cc_dictionary_add(dictionary, "Data",
                          g_variant_new_from_bytes(G_VARIANT_TYPE_BYTESTRING, content->data, TRUE));
    }
}

void cc_describe(const CcBroadcast *broadcast, GVariantBuilder *dictionary)
{
    g_auto(CcContent) content = {0};

    cc_content_decode(&content, broadcast);
    cc_describe_content(broadcast, &content, dictionary);
}
