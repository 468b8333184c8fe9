"""Pieces of configuration for the guest's hardware, and what its modules would show."""
from kernel.devices import SPI, Tm1637Sink
from support.decoders.mr400 import Mr400
from support.decoders.quartron import Quartron
from support.decoders.sc4dlitea import Chain

LINES = {"enable": 1, "clock": 2, "data": 3}
SCROLLING = {"p": {"text": "8 1 8 1", "scroll_step": "10ms"}}


def configure(**displays):
    """Each argument is a bus with a display, and both take its name."""
    return {"buses": {name: bus for name, (bus, _) in displays.items()},
            "displays": {name: {"bus": name, **display} for name, (_, display) in displays.items()}}


def serial(device, baud=38400, **display):
    return ({"type": "serial", "device": device, "baud": baud},
            {"model": "sc4dlitea", "uid": 1, **display})


def i2c(device, **display):
    return {"type": "i2c", "device": device}, {"model": "mr400", **display}


def gpio(chip, **bus):
    return {"type": "gpio", "chip": chip, **LINES, **bus}, {"model": "quartron"}


def two_wire(**bus):
    return ({"type": "gpio", "chip": Tm1637Sink.LABEL, **Tm1637Sink.LINES, **bus},
            {"model": "tm1637", "board": "points"})


def spi(bus=None, **display):
    return ({"type": "spi", "device": SPI, **(bus or {})},
            {"model": "max7219", "board": "digits", **display})


def decode(board, frames, address=None):
    for frame in frames:
        board.take(frame, address)
    assert not board.errors
    return board


def serial_text(capture):
    return capture.decode(Chain()).text(1)


def i2c_text(trace, device):
    module = Mr400()
    module.feed(b"".join(trace.i2c_transfers(device)))
    return module.text()


def gpio_text(trace, chip, lines=LINES, inverted=()):
    module, levels = Quartron(), {}
    for edge in trace.gpio_edges(chip, lines, inverted):
        levels[edge.line] = edge.level
        if len(levels) == len(lines):
            module.levels(**levels)
    return module.text()
