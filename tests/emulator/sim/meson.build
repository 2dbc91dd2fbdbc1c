emulator_sources += files('sim.c')
