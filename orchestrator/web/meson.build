orchestrator_sources += files(
  'built_in.c',
  'chronicle.c',
  'door.c',
  'events.c',
  'exchange.c',
  'installation.c',
  'moment.c',
  'orders.c',
  'paper.c',
  'server.c',
  'stream.c',
  'timeline.c',
)
orchestrator_sources += custom_target(
  'built_in.bytes',
  input: 'embed', output: 'built_in.bytes.h', depfile: 'built_in.bytes.d',
  command: ['sh', '@INPUT@', '@SOURCE_ROOT@', '@OUTPUT@', '@DEPFILE@'],
)
