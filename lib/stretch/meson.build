lib_sources += files(
  'exchange.c',
  'job_card.c',
  'tables.c',
)
