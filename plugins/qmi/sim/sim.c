#include "plugins/qmi/sim/sim.h"

CcQmiSim *cc_qmi_sim_new(CcLink *link)
{
    return NULL;
}

void cc_qmi_sim_free(CcQmiSim *sim)
{
    g_free(sim);
}
