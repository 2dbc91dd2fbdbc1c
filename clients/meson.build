subdir('shared')
subdir('ctl')
subdir('notify')
