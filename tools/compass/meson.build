assembler_sources += files(
  'cards.c',
  'compass.c',
  'constants.c',
  'data.c',
  'directives.c',
  'elements.c',
  'forms.c',
  'instructions.c',
  'links.c',
  'module.c',
  'numbers.c',
  'words.c',
)
