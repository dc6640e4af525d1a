assembler_sources += files(
  'compiler.c',
  'control.c',
  'declarations.c',
  'expressions.c',
  'files.c',
  'names.c',
  'output.c',
  'scanner.c',
)
