suites += {
  'datanet': files('../gecos/bench.c', 'batch.c', 'callers.c', 'commands.c', 'direct.c', 'faults.c',
                   'game.c', 'icm.c', 'sockets.c', 'switchboard.c'),
}
