assembler_sources = []
subdir('assembler')
subdir('compass')
subdir('gload')
subdir('gmap')
subdir('slang')

assembler_library = static_library('assembler', assembler_sources, c_args: strict,
                                   dependencies: lib_dep)
compass_dep = declare_dependency(link_with: assembler_library, dependencies: lib_dep)

subdir('library')
subdir('fortran_library')
subdir('fortran')

tools_dep = declare_dependency(
  link_with: static_library('library', library_table, dependencies: lib_dep),
  dependencies: [fortran_dep, compass_dep],
)
