unit_suites += {'store': [files('database.c'), [store]]}
