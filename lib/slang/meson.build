lib_sources += files(
  'object.c',
  'symbol.c',
  'verbs.c',
)
