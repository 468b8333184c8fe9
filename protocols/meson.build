protocol_sources = files(
  'frame.c',
  'ht16k33.c',
  'max7219.c',
  'model.c',
  'mr400.c',
  'quartron.c',
  'sc4dlitea.c',
  'scdm168.c',
  'sled.c',
  'tm1637.c',
  'turning.c',
)
