suites += {'compare': files(
  'command.c',
  'measures.c',
  'workload.c',
)}
