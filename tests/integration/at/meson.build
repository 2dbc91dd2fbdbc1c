integration_suites += {'emulator': [files('emulator.c'), [rig]]}
