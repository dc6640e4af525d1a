project(
  'glasshouse', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=0.61',
  default_options: ['c_std=c17', 'buildtype=debugoptimized', 'warning_level=2', 'b_staticpic=false',
                    'b_pie=true'],
)

add_project_arguments(
  '-D_GNU_SOURCE', '-DGLASSHOUSE_VERSION="@0@"'.format(meson.project_version()),
  language: 'c',
)

# The product's source is held to these; generated code and tests are not.
strict = ['-Wconversion', '-Wshadow', '-Wmissing-prototypes', '-Wformat=2', '-Wvla']

# Every include is written from the top of the tree: "lib/base/error.h".
top = include_directories('.')

protobuf_c = dependency('libprotobuf-c')
zmq = dependency('libzmq')
sqlite = dependency('sqlite3')
yaml = dependency('yaml-0.1')
jansson = dependency('jansson')
microhttpd = dependency('libmicrohttpd', version: '>=0.9.74')
sodium = dependency('libsodium')
telnet = dependency('libtelnet')
threads = dependency('threads')
zstd = dependency('libzstd')
maths = meson.get_compiler('c').find_library('m')
libedit = dependency('libedit')
unistring = meson.get_compiler('c').find_library('unistring', has_headers: 'uniname.h')

# Turns a file into a list of bytes, ending with a zero, for a C initialiser.
embed_command = ['sh', '-c', 'od -An -v -td1 "$0" | sed "s/[0-9] /&,/g; s/$/,/"; echo 0', '@INPUT@']

subdir('proto')
subdir('lib')
subdir('tools')
subdir('cpu')
subdir('devices')
subdir('ppu')
subdir('mtr')
subdir('channeld')
subdir('deploy')
subdir('orchestrator')

glasshouse = executable(
  'glasshouse', 'orchestrator/main.c',
  c_args: strict, dependencies: orchestrator_dep, install: true,
)

# What is installed beside the command. It writes its own man page and completion scripts.
data = get_option('datadir')
foreach name, how : {
  'glasshouse.1': [['manual'], get_option('mandir') / 'man1'],
  'glasshouse.bash': [['completion', 'bash'], data / 'bash-completion/completions'],
  '_glasshouse': [['completion', 'zsh'], data / 'zsh/site-functions'],
  'glasshouse.fish': [['completion', 'fish'], data / 'fish/vendor_completions.d'],
}
  custom_target(name, output: name, command: [glasshouse, how[0]], capture: true,
                install: true, install_dir: how[1])
endforeach
install_subdir('examples', install_dir: data / 'glasshouse')
install_subdir('docs', install_dir: data / 'doc/glasshouse')
install_data('LICENSE', install_dir: data / 'doc/glasshouse')

if get_option('tests')
  subdir('tests')
endif
