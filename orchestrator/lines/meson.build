orchestrator_sources += files(
  'call.c',
  'switchboard.c',
)
