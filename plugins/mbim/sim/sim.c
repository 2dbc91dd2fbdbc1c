#include "plugins/mbim/sim/sim.h"

CcMbimSim *cc_mbim_sim_new(CcLink *link)
{
    return NULL;
}

void cc_mbim_sim_free(CcMbimSim *sim)
{
    g_free(sim);
}
