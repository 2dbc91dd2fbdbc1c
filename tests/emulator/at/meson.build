emulator_sources += files('at.c', 'broadcast.c', 'channels.c', 'general.c', 'network.c')
