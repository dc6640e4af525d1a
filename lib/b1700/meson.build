lib_sources += files(
  'burst.c',
  'burst_text.c',
  'mcp_tables.c',
  'memory.c',
  'trace_analyzer.c',
  'trace_dump.c',
  'trace_table.c',
  'wiring.c',
)
