/* The SIM commands of MBIM. */
#include "tests/emulator/mbim/mbim.h"

const EmuMbimCommand emu_mbim_sim_commands[] = {{0}};

const EmuPart emu_mbim_sim_part = {0};
