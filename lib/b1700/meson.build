lib_sources += files(
  'burst.c',
  'burst_text.c',
  'memory.c',
  'wiring.c',
)
