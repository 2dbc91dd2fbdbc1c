# The network without the socket, for the unit tests too.
emulator_station = files('carousel.c', 'station.c')

emulator_sources += [emulator_station, files('cbch.c', 'wire.c')]
