mbim_sms_sources = files('sms.c')
mbim_sms_dependencies = []
