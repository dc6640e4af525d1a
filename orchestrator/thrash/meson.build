orchestrator_sources += files('plot.c', 'sweep.c')
