unit_suites += {'countries': [files('countries.c'), [countries]]}
fuzz_targets += {'countries': [[], [countries]]}
