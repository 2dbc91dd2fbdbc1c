emulator_sources += files('basic.c', 'mbim.c', 'sim.c', 'sms.c')
