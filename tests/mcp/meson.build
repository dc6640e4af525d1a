suites += {'mcp': files(
  'bench.c',
  'commands.c',
  'faults.c',
  'files.c',
  'jobs.c',
  'memory.c',
  'operator.c',
  'real_time.c',
)}
