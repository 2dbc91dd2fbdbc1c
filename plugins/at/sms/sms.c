#include "plugins/at/sms/sms.h"

void at_sms_attach(CcLink *link)
{
}

void at_sms_detach(CcLink *link)
{
}
