#include "plugins/at/sim/sim.h"

void at_sim_attach(CcLink *link)
{
}

void at_sim_detach(CcLink *link)
{
}
