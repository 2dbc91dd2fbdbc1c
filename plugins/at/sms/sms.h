#pragma once

#include "plugins/at/link.h"

#define AT_SMS_OPS NULL
