"""Scrolls a text on a 32x8 FC-16 strip at 25 columns a second, as luma.led_matrix's users do."""
import sys

from luma.core.interface.serial import noop, spi
from luma.core.legacy import show_message
from luma.core.legacy.font import CP437_FONT, proportional
from luma.led_matrix.device import max7219

strip = max7219(spi(port=0, device=0, bus_speed_hz=1000000, gpio=noop()), cascaded=4,
                block_orientation=-90)
show_message(strip, sys.argv[1], fill="white", font=proportional(CP437_FONT), scroll_delay=0.04)
