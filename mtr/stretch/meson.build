mtr_sources += files(
  'channels.c',
  'console.c',
  'displays.c',
  'input.c',
  'jobs.c',
  'machine.c',
  'output.c',
  'records.c',
  'requests.c',
  'spool.c',
  'startup.c',
  'supervisor.c',
)
