suites += {'installation': files('docs.c', 'installation_file.c', 'live.c', 'run.c', 'script.c')}
