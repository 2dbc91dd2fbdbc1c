/* MBIM modems. MBIM has no broadcast service, so that part is QMI, tunnelled through it. */
#include "plugins/mbim/port.h"
#include "plugins/mbim/sim/sim.h"
#include "plugins/mbim/sms/sms.h"
#include "plugins/qmi/channels.h"

static void start_parts(CcLink *link)
{
    link->mbim_sim = cc_mbim_sim_new(link);
    link->mbim_sms = cc_mbim_sms_new(link);
}

static void on_tunnel_open(const GError *error, void *data)
{
    CcLink *link = data;

    if (error) {
        cc_link_opened(error, link);
        return;
    }
    cc_link_start_broadcasts(link);
    start_parts(link);
}

static void on_open(const GError *error, void *data)
{
    CcLink *link = data;

    if (error) {
        cc_link_opened(error, link);
    } else if (cc_mbim_offers(link->mbim, MBIM_SERVICE_QMI, MBIM_CID_QMI_MSG)) {
        link->qmi = cc_qmi_open(link->device, true, on_tunnel_open, cc_link_lost, link);
    } else {
        start_parts(link);
        cc_link_opened(NULL, link);
    }
}

static CcLink *open_link(const char *device, const CcHost *host, CcModem *modem, CcDone done,
                         void *data, GError **error)
{
    if (!*device) {
        cc_fail(error, CC_ERROR_INVALID, "name a device, as in mbim:/dev/cdc-wdm0");
        return NULL;
    }

    CcLink *link = cc_link_new(device, host, modem, done, data);
    link->mbim = cc_mbim_open(device, on_open, cc_link_lost, link);
    return link;
}

typedef struct {
    CcDone done;
    void *data;
} Closing;

static gboolean finish_closing(void *data)
{
    g_autofree Closing *closing = data;

    closing->done(NULL, closing->data);
    return G_SOURCE_REMOVE;
}

static void close_link(CcLink *link, CcDone done, void *data)
{
    cc_link_silence(link);
    cc_mbim_close(link->mbim);
    if (link->qmi)
        cc_qmi_close(link->qmi, done, data);
    else
        g_timeout_add(0, finish_closing, g_memdup2(&(Closing){done, data}, sizeof(Closing)));
    cc_mbim_sms_free(link->mbim_sms);
    cc_mbim_sim_free(link->mbim_sim);
    cc_link_free(link);
}

typedef struct {
    CcChannelsDone done;
    void *data;
} Probe;

static void on_probed(MbimMessage *reply, const GError *error, void *data)
{
    g_autofree Probe *probe = data;
    g_autoptr(GError) verdict = NULL;

    if (reply)
        cc_fail(&verdict, CC_ERROR_NOT_SUPPORTED,
                "this MBIM modem has no QMI service, so it passes on broadcasts only through its "
                "AT port: tag that port with CELLCAST_AT_PORT in udev, or name it as in "
                "--modem at:/dev/ttyUSB2");
    probe->done(NULL, reply ? verdict : error, probe->data);
}

/* Such a modem still serves SMS and the SIM, so it is asked whether it is there. */
static void probe_without_qmi(CcLink *link, CcChannelsDone done, void *data)
{
    cc_mbim_send(link->mbim, mbim_message_device_services_query_new(NULL), CC_MBIM_SECONDS,
                 on_probed, g_memdup2(&(Probe){done, data}, sizeof(Probe)));
}

static void set_channels(CcLink *link, const CcRanges *wanted, const CcRanges *vital,
                         CcChannelsDone done, void *data)
{
    if (link->qmi)
        cc_qmi_set_channels(link, wanted, vital, done, data);
    else
        probe_without_qmi(link, done, data);
}

static void check(CcLink *link, CcChannelsDone done, void *data)
{
    if (link->qmi)
        cc_qmi_check(link, done, data);
    else
        probe_without_qmi(link, done, data);
}

const CcPlugin cellcast_plugin = {
    .version = CC_PLUGIN_VERSION,
    .open = open_link,
    .close = close_link,
    .set_channels = set_channels,
    .check = check,
    .sim = CC_MBIM_SIM_OPS,
    .sms = CC_MBIM_SMS_OPS,
};
