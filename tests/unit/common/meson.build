unit_suites += {'common': [files('ranges.c', 'text-file.c'), []]}
