/* The SMS commands of MBIM. */
#include "tests/emulator/mbim/mbim.h"

const EmuMbimCommand emu_mbim_sms_commands[] = {{0}};

const EmuPart emu_mbim_sms_part = {0};
