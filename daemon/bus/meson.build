core_sources += files(
  'bus.c',
  'meter.c',
  'panel.c',
  'queue.c',
  'report.c',
)
