subdir('at')
subdir('qmi')
subdir('mbim')
subdir('cbch')
