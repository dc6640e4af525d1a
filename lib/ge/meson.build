lib_sources += files(
  'bcd.c',
  'edit.c',
  'icm.c',
  'ioc.c',
  'mass_storage.c',
)
