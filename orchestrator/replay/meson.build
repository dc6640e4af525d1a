orchestrator_sources += files(
  'activity.c',
  'event_json.c',
  'event_text.c',
  'examiner.c',
  'message_json.c',
  'replay.c',
  'solo.c',
)
