#include "tests/emulator/emu.h"

const EmuFrontEnd emu_mbim_front_end = {.name = "mbim"};
