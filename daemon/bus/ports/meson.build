core_sources += files(
  'gpio_keys.c',
  'port.c',
  'types.c',
  'virtual.c',
)
gpio_sources = files(
  'gpio.c',
  'three_wire.c',
  'two_wire.c',
)
daemon_sources += gpio_sources + files(
  'gpio_lines.c',
  'i2c.c',
  'serial.c',
  'spi.c',
  'stream.c',
  'tcp.c',
  'tty.c',
)
