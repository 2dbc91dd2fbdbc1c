integration_suites += {
  'at': [files('channels.c', 'network.c', 'pages.c', 'setup.c'), [rig]],
  'at-faults': [files('faults.c', 'setup.c'), [rig]],
  'demo': [files('demo.c'), [rig]],
  'emulator': [files('emulator.c'), [rig]],
}
