daemon_sources += files(
  'bound.c',
  'broker.c',
  'dial.c',
  'discovery.c',
  'farewell.c',
  'filters.c',
  'mqtt.c',
  'publisher.c',
  'session.c',
)
