core_sources += files(
  'bus_type.c',
  'config.c',
  'document.c',
  'hints.c',
  'load.c',
  'load_buses.c',
  'load_displays.c',
  'load_network.c',
  'sections.c',
  'tree.c',
)
