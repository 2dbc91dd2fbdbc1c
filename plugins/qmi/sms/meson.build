qmi_sms_sources = files('records.c', 'sms.c', '../../sms-causes.c')
qmi_sms_dependencies = []
