"""luma.led_matrix from Debian, and the drivers that ./dev unpacks into build/python."""
import importlib
import sys
from contextlib import nullcontext
from types import SimpleNamespace
from unittest.mock import MagicMock, patch

from luma.core.render import canvas
from luma.core.virtual import sevensegment
from luma.led_matrix.device import max7219

from support import ROOT
from support.judges.two_wire import read_frames


def load(name, stand_ins):
    """Imports a driver, with stand-ins for the modules that would reach hardware."""
    with patch.dict(sys.modules, stand_ins), \
            patch.object(sys, "path", [str(ROOT / "build" / "python"), *sys.path]):
        return importlib.import_module(name)


def record(pictures, show, sent):
    """sent is the list that the mock bus appends to."""
    results = []
    for picture in pictures:
        show(picture)
        results.append(sent[:])
        sent.clear()
    return results


def lit_dots(bitmap):
    return [(x, y) for y, row in enumerate(bitmap) for x, dot in enumerate(row) if dot == "#"]


def luma(pictures, **options):
    sent = []
    device = max7219(SimpleNamespace(data=lambda data: sent.append((bytes(data), None)),
                                     cleanup=lambda: None), **options)

    def show(picture):
        if "text" in picture:
            sevensegment(device).text = picture["text"]
        else:
            with canvas(device) as draw:
                draw.point(lit_dots(picture["bitmap"]), fill="white")
        device.contrast(picture["level"] << 4)
        (device.show if picture["on"] else device.hide)()
    return record(pictures, show, sent)


def raspberrypi_tm1637(pictures, kind):
    changes = []
    gpio = MagicMock(HIGH=1, LOW=0, output=lambda line, level: changes.append((line, level)))
    driver = load("tm1637", {"RPi": MagicMock(GPIO=gpio), "RPi.GPIO": gpio})
    driver.sleep = lambda _: None
    device = getattr(driver, kind)("clock", "data")

    def show(picture):
        text = picture.get("text", "")
        if "segments" in picture:
            device.write(picture["segments"])
        elif ":" in text:
            device.show(text.replace(":", ""), colon=True)
        else:
            device.write(device.encode_string(text))
        device.brightness(picture["level"])
    return [read_frames(part) for part in record(pictures, show, changes)]


def adafruit(pictures, kind, address=0x70, rows_from_bottom=False):
    sent = []

    class Device(nullcontext):
        def __init__(self, _bus, address):
            super().__init__()
            self.write = lambda data: sent.append((bytes(data), address))

    module, name = kind.split(".")
    driver = load(f"adafruit_ht16k33.{module}", {
        "adafruit_bus_device": MagicMock(i2c_device=MagicMock(I2CDevice=Device)),
        "micropython": MagicMock(const=int), "busio": MagicMock(),
        "circuitpython_typing.pil": MagicMock()})
    device = getattr(driver, name)(None, address, auto_write=False)

    def show(picture):
        device.fill(False)
        device.brightness = picture["level"] / 15
        if "text" in picture:
            device.print(picture["text"])
        for place, byte in enumerate(picture.get("segments", ())):
            device.set_digit_raw(place, byte)
        for x, y in lit_dots(picture.get("bitmap", ())):
            device.pixel(x, 7 - y if rows_from_bottom else y, True)
        device.show()
    return record(pictures, show, sent)
