emulator_sources += files('at.c', 'sms.c')
