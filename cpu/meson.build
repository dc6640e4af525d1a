cpu_sources = files(
  'b1700/unit.c',
  'cdc6600/cdc6600.c',
  'cdc6600/instruction.c',
  'cdc6600/interpreter.c',
  'cdc6600/processor.c',
  'cdc6600/timing.c',
  'cdc6600/wait_loop.c',
  'ge635/core.c',
  'ge635/saved.c',
  'ge635/step.c',
  'ge635/threaded.c',
  'ge635/unit.c',
  'slang/communicate.c',
  'slang/interpreter.c',
  'slang/machine.c',
  'slang/text.c',
  'stretch/unit.c',
)

cpu_library = static_library('cpu', cpu_sources, c_args: strict, dependencies: lib_dep)
cpu_dep = declare_dependency(link_with: cpu_library, dependencies: lib_dep)
