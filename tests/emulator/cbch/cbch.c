#include "tests/emulator/emu.h"

const EmuFrontEnd emu_cbch_front_end = {.name = "cbch"};
