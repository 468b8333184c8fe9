daemon_sources += files(
  'catalogue.c',
  'describe.c',
  'metrics.c',
  'request.c',
  'status.c',
)
