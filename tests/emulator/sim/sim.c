#include "tests/emulator/emu.h"

const EmuPart emu_sim_part = {0};
