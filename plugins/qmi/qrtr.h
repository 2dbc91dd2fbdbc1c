/* Finds the modems on the QRTR bus, which udev does not see. */
#pragma once

#include "plugins/plugin.h"

void *cc_qrtr_watch(CcDeviceSeen seen, void *data);
void cc_qrtr_unwatch(void *watcher);
