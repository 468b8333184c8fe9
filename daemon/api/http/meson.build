daemon_sources += files(
  'access.c',
  'http.c',
  'routes.c',
  'server.c',
  'streams.c',
)
