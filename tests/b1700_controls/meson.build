suites += {
  'b1700-controls': files(
    'bench.c',
    'disk.c',
    'protocol.c',
    'simple.c',
    'sorter.c',
    'tape.c',
    'terminals.c',
    'wiring.c',
  ),
}
