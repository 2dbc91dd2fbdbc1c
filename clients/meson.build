subdir('ctl')
subdir('notify')
