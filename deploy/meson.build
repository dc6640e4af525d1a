# Installation files that are built into the command, and installed for people to start from.
built_in_installations = []
foreach name : ['b1700', 'chippewa', 'gecos', 'stretch']
  built_in_installations += custom_target(
    name + '.yaml.bytes',
    input: name + '.yaml',
    output: name + '.yaml.bytes.h',
    capture: true,
    command: embed_command,
  )
  install_data(name + '.yaml', install_dir: get_option('datadir') / 'glasshouse/deploy')
endforeach
