#include "tests/emulator/sms/sms.h"

void emu_sms_usage(const char *storage, unsigned *used, unsigned *total)
{
    *used = 0;
    *total = 0;
}

const EmuPart emu_sms_part = {0};
