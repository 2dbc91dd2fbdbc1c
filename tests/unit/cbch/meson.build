unit_suites += {
  'cbch': [
    [
      files('address.c', 'blocks.c', 'cells.c', 'hour.c', 'listener.c', 'plan.c', 'schedule.c'),
      cbch_sources,
      emulator_station,
    ],
    [emulator_pages],
  ],
}
