/* The SIM operations over QMI. */
#pragma once

#include "plugins/qmi/link.h"

#define CC_QMI_SIM_OPS NULL

/* Called once the ports are open; the result is kept in `link->qmi_sim`. */
CcQmiSim *cc_qmi_sim_new(CcLink *link);

/* Called after every pending request has failed. Takes NULL. */
void cc_qmi_sim_free(CcQmiSim *sim);
