emulator_sources += files('cbch.c')
