#include "plugins/mbim/sms/sms.h"

CcMbimSms *cc_mbim_sms_new(CcLink *link)
{
    return NULL;
}

void cc_mbim_sms_free(CcMbimSms *sms)
{
    g_free(sms);
}
