unit_suites += {'at-parsers': [files('parse.c', 'reader.c') + at_parser_sources, [codec, emulator_pages]]}
fuzz_targets += {'at': [[at_parser_sources], [codec]]}
