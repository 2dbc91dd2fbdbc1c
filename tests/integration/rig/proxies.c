#include "tests/integration/rig/proxies.h"

void rig_prepare_protocol(const char *protocol)
{
}
