library_programs = ['copy', 'copybf', 'copybr', 'copycf', 'copycr', 'copysbf', 'rewind', 'verify']
library_texts = ['cio', 'copier', 'pair', 'words']

library_sources = []
foreach name : library_programs + library_texts
  library_sources += files(name + '.compass')
endforeach

library_text_reader = files('texts.c')

library_table = custom_target(
  'library-table',
  output: 'table.c',
  capture: true,
  depend_files: library_sources,
  command: [executable('generate', 'generate.c', library_text_reader, c_args: strict,
                       dependencies: compass_dep),
            meson.current_source_dir(), library_programs],
)
