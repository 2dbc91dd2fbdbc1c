#include "plugins/qmi/sms/sms.h"

CcQmiSms *cc_qmi_sms_new(CcLink *link)
{
    return NULL;
}

void cc_qmi_sms_free(CcQmiSms *sms)
{
    g_free(sms);
}
