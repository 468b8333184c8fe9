core_sources += files(
  'port.c',
  'virtual.c',
)
daemon_sources += files(
  'gpio.c',
  'gpio_lines.c',
  'i2c.c',
  'serial.c',
  'stream.c',
  'tcp.c',
  'tty.c',
)
