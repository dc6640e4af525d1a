channeld_dep = declare_dependency(
  link_with: static_library(
    'channeld',
    'channeld.c',
    'delivery.c',
    'exchange/exchange.c',
    'inline_host.c',
    'ioc/dcw_list.c',
    'ioc/ioc.c',
    'ioc/transfer.c',
    'memory.c',
    'queue.c',
    'switch.c',
    c_args: strict, dependencies: lib_dep,
  ),
  dependencies: lib_dep,
)
