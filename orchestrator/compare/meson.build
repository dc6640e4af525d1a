orchestrator_sources += files('comparison.c', 'measures.c', 'report.c', 'timeline.c', 'workload.c')
foreach name : ['b1700', 'b1700-compile', 'chippewa', 'gecos', 'stretch']
  orchestrator_sources += custom_target(
    name + '.job.bytes',
    input: 'decks' / name + '.job',
    output: name + '.job.bytes.h',
    capture: true,
    command: embed_command,
  )
endforeach
