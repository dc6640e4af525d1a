suites += {'slang': files('errors.c', 'host.c', 'language.c', 'machine.c')}
