integration_suites += {'qmi-emulator': [files('emulator.c', 'tools.c'), [rig]]}
