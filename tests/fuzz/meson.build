# A target is NAME.c here, its seeds in seeds/NAME.txt, and a line beside the suites of its area:
#   fuzz_targets += {'NAME': [other sources, dependencies]}
foreach name, parts : fuzz_targets
  if get_option('fuzz')
    executable(
      'fuzz-' + name,
      name + '.c', parts[0],
      dependencies: [common, parts[1]],
      link_args: '-fsanitize=fuzzer',
    )
  else
    # Compiled all the same, for the compiler's warnings and for clang-tidy.
    static_library('fuzz-' + name, name + '.c', dependencies: [common, parts[1]])
  endif
endforeach
