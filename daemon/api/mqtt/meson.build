daemon_sources += files(
  'bound.c',
  'broker.c',
  'connect.c',
  'disconnect.c',
  'discovery.c',
  'filters.c',
  'mqtt.c',
  'publisher.c',
  'session.c',
)
