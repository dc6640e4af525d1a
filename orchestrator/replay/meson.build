orchestrator_sources += files(
  'activity.c',
  'event_json.c',
  'event_text.c',
  'examiner.c',
  'filter.c',
  'message_json.c',
  'perfetto.c',
  'replay.c',
  'solo.c',
  'vcd.c',
)
