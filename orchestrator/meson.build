orchestrator_sources = files(
  'catalogue.c',
  'driver.c',
  'files.c',
  'installation_file.c',
  'ledger.c',
  'listener.c',
  'time_text.c',
  'yaml_tree.c',
)
subdir('cli')
subdir('compare')
subdir('deploy')
subdir('lines')
subdir('live')
subdir('replay')
subdir('store')
subdir('web')
subdir('thrash')

orchestrator_needs = [channeld_dep, cpu_dep, devices_dep, gecos_mme_dep, mtr_dep, ppu_dep, tools_dep,
                      yaml, jansson, maths, libedit, microhttpd, sodium, sqlite, telnet, threads,
                      zstd]
orchestrator_dep = declare_dependency(
  link_with: static_library('orchestrator', orchestrator_sources, built_in_installations,
                            c_args: strict, dependencies: orchestrator_needs),
  dependencies: orchestrator_needs,
)
