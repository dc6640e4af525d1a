mtr_sources = []
subdir('chippewa')
subdir('gecos')
subdir('gecos_mme')
subdir('mcp')
subdir('stretch')

mtr_dep = declare_dependency(
  link_with: static_library('mtr', mtr_sources, c_args: strict, dependencies: lib_dep),
  dependencies: lib_dep,
)
