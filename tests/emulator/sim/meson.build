emulator_sources += files('at.c', 'files.c', 'sim.c', 'toolkit.c')
