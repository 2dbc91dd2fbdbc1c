/* The SIM operations over MBIM. */
#pragma once

#include "plugins/qmi/link.h"

#define CC_MBIM_SIM_OPS NULL

/* Called once the ports are open; the result is kept in `link->mbim_sim`. */
CcMbimSim *cc_mbim_sim_new(CcLink *link);

/* Called after every pending request has failed. Takes NULL. */
void cc_mbim_sim_free(CcMbimSim *sim);
