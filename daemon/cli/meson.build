daemon_sources += files(
  'demo.c',
  'ports.c',
  'program.c',
  'terminal.c',
  'tile.c',
)
