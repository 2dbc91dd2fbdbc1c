/* What the modem suites share. */
#pragma once

#include "tests/integration/rig/rig.h"

/* Run through the proxy, as ModemManager would; they must succeed. Return standard output. */
const char *qmicli(RigModem *modem, const char *action);
const char *mbimcli(RigModem *modem, const char *action);
