suites += {'gismo': files(
  'analyzer.c',
  'bench.c',
  'disk.c',
  'queues.c',
  'real_time.c',
  'simple.c',
  'system.c',
  'tape.c',
)}
