/* The message stores. */
#pragma once

#include "tests/emulator/emu.h"

/* For +CPMS. `storage` is "SM" or "ME". */
void emu_sms_usage(const char *storage, unsigned *used, unsigned *total);
