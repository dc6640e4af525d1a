suites += {'web': files('clock.c', 'guards.c', 'routes.c')}
