check = dependency('check')

# Tests spend their time in the product, so their own code is compiled for a short build.
quick = ['optimization=0']

support_dep = declare_dependency(
  link_with: static_library(
    'support',
    'support/rig.c',
    'support/room.c',
    'support/shell.c',
    'support/test.c',
    dependencies: [check, orchestrator_dep],
  ),
  dependencies: [check, orchestrator_dep],
)

# Each folder adds its programs: suites += {'name': files(...)}.
suites = {}
suite_libraries = {} # for a suite that has a library as its reference
subdir('b1700_controls')
subdir('chippewa')
subdir('compare')
subdir('datanet')
subdir('deploy')
subdir('devices')
subdir('cpu')
subdir('ioc')
subdir('fortran')
subdir('gmap')
subdir('slang')
subdir('gecos')
subdir('gecos_mme')
subdir('gismo')
subdir('chaos')
subdir('installation')
subdir('lib')
subdir('library')
subdir('fortran_library')
subdir('recovery')
subdir('stretch')
subdir('switch')
subdir('mcp')
subdir('media')
subdir('tools')
subdir('web')

# These are defined here so that they are built as build/tests/NAME.
executable('cpu-kernel', cpu_kernel_sources, c_args: strict, dependencies: orchestrator_dep)
executable('cpu-vectors', cpu_vectors_sources, c_args: strict, dependencies: orchestrator_dep)
executable('round-trip', 'bench/round_trip.c', c_args: strict, dependencies: lib_dep)
executable('unrecorded', 'bench/unrecorded.c', c_args: strict, dependencies: orchestrator_dep)
subdir('fuzz')

test_env = {
  'CC': meson.get_compiler('c').cmd_array()[-1],
  'GLASSHOUSE_SOURCE': meson.project_source_root(),
  'GLASSHOUSE_BUILD': meson.project_build_root(),
}

# Under sanitizers, a fork and a leak check for each test take longer than most tests. These suites
# keep nothing from one test to the next, so they get one process, and one check at its end.
unforked = ['chippewa', 'fortran-library', 'gecos', 'gismo', 'library', 'mcp', 'slang', 'stretch', 'tools']
sanitized = get_option('b_sanitize') != 'none'

foreach name, sources : suites
  env = test_env + (sanitized and name in unforked ? {'CK_FORK': 'no'} : {})
  program = executable('test-' + name, sources, 'support/main.c', override_options: quick,
                       dependencies: [support_dep] + suite_libraries.get(name, []))
  test(name, program, env: env, depends: [glasshouse, gecos_mme_bundle], timeout: 900,
       priority: name in ['chaos', 'installation', 'recovery'] ? 1 : 0) # the longest first
endforeach
