# libFuzzer targets, built only by scripts/fuzz.
fuzzers = [
  'assembler',
  'cdc6600',
  'chippewa',
  'datanet',
  'deck',
  'devices',
  'gmap',
  'gecos',
  'gecos_mme',
  'fortran',
  'frames',
  'slang',
  'states',
  'stretch',
  'tape',
]

foreach name : fuzzers
  if get_option('fuzzers')
    executable('fuzz-' + name, name + '.c', link_args: '-fsanitize=fuzzer',
               build_by_default: false, dependencies: orchestrator_dep)
  else
    # Compiled all the same, so that the linters see it.
    static_library('fuzz-' + name, name + '.c', override_options: quick, dependencies: orchestrator_dep)
  endif
endforeach
