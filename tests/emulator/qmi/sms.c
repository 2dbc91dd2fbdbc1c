/* The SMS messages of QMI. */
#include "tests/emulator/qmi/qmux.h"

const EmuQmiMessage emu_qmi_sms_messages[] = {{0}};

const EmuPart emu_qmi_sms_part = {0};
