fortran_modules = [
  # Control.
  'chain', 'control', 'dayfile', 'monitor',
  # Files.
  'binary', 'buffers', 'eof', 'list', 'motion', 'units', 'writing',
  # FORMAT.
  'format', 'long', 'read', 'read_real', 'record', 'write', 'write_real',
  # Operators.
  'complex', 'cpowi', 'double', 'dpowi', 'power', 'powi',
  # Functions.
  'arcsine', 'arctangent', 'cabs', 'cexp', 'clog', 'dexp', 'dlog', 'dmod', 'dsine', 'dsqrt', 'exp',
  'factorials', 'hyperbolic', 'log', 'odds', 'random', 'series', 'sine', 'sqrt',
]
fortran_texts = ['common', 'fet', 'floating', 'raise']

fortran_library_sources = []
foreach name : fortran_modules + fortran_texts
  fortran_library_sources += files(name + '.compass')
endforeach

fortran_library_table = custom_target(
  'fortran-library-table',
  output: 'table.c',
  capture: true,
  depend_files: fortran_library_sources,
  command: [executable('generate', 'generate.c', library_text_reader, c_args: strict,
                       dependencies: compass_dep),
            meson.current_source_dir(), fortran_modules],
)

fortran_library_dep = declare_dependency(
  link_with: static_library('fortran-library', fortran_library_table, dependencies: lib_dep),
  dependencies: compass_dep,
)
