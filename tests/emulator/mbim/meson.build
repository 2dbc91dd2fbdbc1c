emulator_sources += files('mbim.c')
