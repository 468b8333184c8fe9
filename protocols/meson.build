protocol_sources = files(
  'frame.c',
  'model.c',
  'mr400.c',
  'quartron.c',
  'sc4dlitea.c',
  'scdm168.c',
  'sled.c',
)
