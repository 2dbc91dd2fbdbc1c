/* The modem's broadcast configuration, which it keeps once for all programs. */
#pragma once

#include "plugins/qmi/link.h"

CcQmiChannels *cc_qmi_channels_new(CcLink *link);
void cc_qmi_channels_free(CcQmiChannels *channels);

/* The operations of plugins/plugin.h. */
void cc_qmi_set_channels(CcLink *link, const CcRanges *wanted, const CcRanges *vital,
                         CcChannelsDone done, void *data);
void cc_qmi_check(CcLink *link, CcChannelsDone done, void *data);
