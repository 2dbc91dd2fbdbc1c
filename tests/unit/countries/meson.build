unit_suites += {'countries': [files('countries.c'), [countries]]}
