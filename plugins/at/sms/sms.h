#pragma once

#include "plugins/at/link.h"

extern const CcSmsOps at_sms_ops;

#define AT_SMS_OPS (&at_sms_ops)
