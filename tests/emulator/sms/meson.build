emulator_sources += files('sms.c')
