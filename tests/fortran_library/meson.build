suites += {'fortran-library': files(
  'conversions.c',
  'errors.c',
  'examples.c',
  'files.c',
  'formats.c',
  'functions.c',
  'jobs.c',
  'modules.c',
  'numbers.c',
  'run.c',
  'sources.c',
)}
suite_libraries += {'fortran-library': [meson.get_compiler('c').find_library('mpc'),
                                        dependency('mpfr')]}
