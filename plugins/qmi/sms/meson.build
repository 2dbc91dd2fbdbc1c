qmi_sms_sources = files('sms.c')
qmi_sms_dependencies = []
