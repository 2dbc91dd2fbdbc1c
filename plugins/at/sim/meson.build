at_sources += files('sim.c')
