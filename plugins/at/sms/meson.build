at_sources += files('replies.c', 'sms.c', '../../sms-causes.c')
