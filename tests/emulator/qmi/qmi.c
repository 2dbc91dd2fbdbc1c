#include "tests/emulator/emu.h"

const EmuFrontEnd emu_qmi_front_end = {.name = "qmi"};
