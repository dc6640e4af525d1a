suites += {'fortran': files(
  'decks.c',
  'errors.c',
  'jobs.c',
  'language.c',
  'peer.c',
  'random_program.c',
)}
