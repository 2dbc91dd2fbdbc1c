at_sources += files('sms.c')
