unit_suites += {
  'rules': [
    files(
      'annex-a.c',
      'assembly.c',
      'channels.c',
      'config.c',
      'geofence.c',
      'inbox.c',
      'ledger.c',
      'make.c',
      'repeats.c',
    ),
    [rules, emulator_pages, test_areas],
  ],
}
fuzz_targets += {'config': [[], [rules]]}
