lib_sources = []
subdir('b1700')
subdir('base')
subdir('cdc')
subdir('chippewa')
subdir('ge')
subdir('gecos')
subdir('media')
subdir('slang')
subdir('stretch')
subdir('unit')

lib_needs = [proto_dep, sodium, threads, unistring, zmq]
lib_library = static_library('lib', lib_sources, c_args: strict, dependencies: lib_needs)
lib_dep = declare_dependency(link_with: lib_library, dependencies: lib_needs)
