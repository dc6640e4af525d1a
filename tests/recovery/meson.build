suites += {'recovery': files('checkpoint.c', 'death.c', 'reading.c', 'replay.c', 'store.c')}
