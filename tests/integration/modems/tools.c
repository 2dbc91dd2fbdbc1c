#include "tests/integration/modems/tools.h"

static const char *output_of(const char *const *argv)
{
    RigResult result = rig_run(argv, NULL);

    if (result.status != 0)
        rig_fail("%s failed: %s", argv[0], result.err);
    return result.out;
}

const char *qmicli(RigModem *modem, const char *action)
{
    bool tunnelled = g_str_has_prefix(rig_modem_device(modem), "mbim:");

    return output_of(RIG_ARGV("qmicli", "--device-open-proxy",
                              tunnelled ? "--device-open-mbim" : "--device-open-qmi", "-d",
                              rig_modem_port(modem), action));
}

const char *mbimcli(RigModem *modem, const char *action)
{
    return output_of(
        RIG_ARGV("mbimcli", "--device-open-proxy", "-d", rig_modem_port(modem), action));
}
