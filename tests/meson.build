subdir('emulator')
subdir('bench')

if get_option('tests')
  subdir('support')

  # Each folder adds its suites as {'name': [sources, dependencies]}.
  # Fuzz targets likewise; their source, fuzz/NAME.c, is implied.
  fuzz_targets = {}
  unit_suites = {}
  foreach area : ['common', 'codec', 'countries', 'rules', 'store', 'at', 'sim', 'sms', 'cbch']
    subdir('unit' / area)
  endforeach

  integration_suites = {}
  foreach area : ['rig', 'at', 'core', 'modems', 'ctl', 'notify', 'sim', 'sms', 'cbch', 'faults']
    subdir('integration' / area)
  endforeach

  foreach kind, suites : {'unit': unit_suites, 'integration': integration_suites}
    foreach name, parts : suites
      program = executable('test-' + name, parts[0], dependencies: [test_support, parts[1]])
      test(name, program, suite: kind, timeout: 1800)
    endforeach
  endforeach

  subdir('fuzz')
endif
