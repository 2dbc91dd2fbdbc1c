emulator_sources += files('qmi.c')
