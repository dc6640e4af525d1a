suites += {'stretch': files(
  'bench.c',
  'command.c',
  'faults.c',
  'jobs.c',
  'sameness.c',
  'steps.c',
)}
