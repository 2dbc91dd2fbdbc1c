#pragma once

#include "plugins/at/link.h"

#define AT_SIM_OPS NULL
