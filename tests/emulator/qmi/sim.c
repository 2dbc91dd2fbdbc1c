/* The SIM messages of QMI. */
#include "tests/emulator/qmi/qmux.h"

const EmuQmiMessage emu_qmi_sim_messages[] = {{0}};

const EmuPart emu_qmi_sim_part = {0};
