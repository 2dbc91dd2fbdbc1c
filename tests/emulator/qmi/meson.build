emulator_sources += files('broadcast.c', 'cell.c', 'qmi.c', 'qmux.c', 'sim.c', 'sms.c')
