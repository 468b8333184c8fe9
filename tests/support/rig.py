"""A pytest plugin: a display named d, with its model's decoder at the far end of the bus."""
import itertools
import re

import pytest

from support.boards import logged_decoder
from support.daemon import Daemon
from support.decoders.mr400 import Mr400
from support.decoders.quartron import Quartron
from support.decoders.sc4dlitea import Chain
from support.decoders.scdm168 import Scdm168
from support.decoders.sled import Sled
from support.waiting import wait_for, wait_until

DECODERS = {"sc4dlitea": Chain, "scdm168": Scdm168, "sled": Sled, "mr400": Mr400}


class LoggedWire:
    """A pty cannot stand in for GPIO, SPI or I2C, so this reads a virtual bus from the log."""

    def __init__(self, decoder, bus="wire"):
        self.daemon, self.decoder = None, decoder
        self._line = re.compile(rf"bus {bus}: sent ([0-9A-F ]+?)(?: to (0x\w+))?\n")
        self._frames, self._read = [], 0

    @property
    def frames(self):
        """Each is its bytes, and its address or None."""
        for line in self._line.finditer(self.daemon.log, self._read):
            self._frames.append((bytes.fromhex(line[1]), line[2] and int(line[2], 16)))
            self._read = line.end()
            if isinstance(self.decoder, Quartron):
                self.decoder.take(int.from_bytes(self._frames[-1][0], "big"))
            else:
                self.decoder.take(*self._frames[-1])
        return self._frames

    @property
    def received(self):
        return b"".join(frame for frame, _ in self.frames)


class Rig:
    def __init__(self, model, daemon, wire, name="d"):
        self.name = name
        self.model, self.daemon, self.wire, self.decoder = model, daemon, wire, wire.decoder
        self._checked = 0

    def text(self):
        if not self.wire.received:
            return None
        if self.model != "sc4dlitea":
            return self.decoder.text()
        uid = self.daemon.config["displays"][self.name]["uid"]
        return self.decoder.text(*(uid if isinstance(uid, list) else [uid]))

    def picture(self):
        """The cells or the rows of a model that has boards."""
        return self.decoder.picture() if self.wire.frames else None

    def settle(self):
        wait_until(lambda: (self.text() or "").isspace(), lambda: self.daemon.log)
        self.skip()

    def shows(self, text):
        wait_for(self.text, text)

    def show(self, content, text):
        """Sets the main page and waits for that text. Returns the state."""
        state = self.daemon.post(self.name, content)
        self.shows(text)
        return state

    def command(self, name, **arguments):
        return self.daemon.post(f"{self.name}/command", {"command": name, **arguments})

    def light(self, payload):
        return self.daemon.post(f"{self.name}/light", payload)["light"]

    def fresh(self):
        return self.wire.received[self._checked:]

    def skip(self):
        """Lets expect() start after what has arrived."""
        if not isinstance(self.wire, LoggedWire):
            # The reader feeds the decoder before it counts the bytes.
            self.wire.pause()
            self.wire.resume()
        self._checked = len(self.wire.received)

    def expect(self, expected):
        """These bytes, or hex digits, come next. A stray one after them fails the next call."""
        if isinstance(expected, str):
            expected = bytes.fromhex(expected)
        wait_until(lambda: len(self.fresh()) >= len(expected),
                   lambda: f"{self.fresh().hex(' ')} falls short of {expected.hex(' ')}")
        assert self.fresh()[:len(expected)].hex(" ") == expected.hex(" ")
        self._checked += len(expected)

    def replug(self):
        self.skip()
        self.wire.unplug()
        wait_until(lambda: not self.daemon.get(self.name)["online"])
        self.wire.plug()


@pytest.fixture
def make_rig(tmp_path, cleanup, make_wire):
    """
    Takes the model and the display's keys; top adds sections. Waits until the display is blank,
    unless settle is false. An SC4DliteA has uid 1.
    """
    numbers = itertools.count()

    def make(model, baud=9600, top=None, settle=True, **display):
        if model not in DECODERS:
            wire, bus = LoggedWire(logged_decoder(model, **display)), {"type": "virtual"}
        else:
            wire = make_wire(DECODERS[model]())
            bus = {"type": "serial", "device": wire.path, "baud": baud}
        address = {"uid": 1} if model == "sc4dlitea" else {}
        daemon = wire.daemon = Daemon(tmp_path / f"rig{next(numbers)}", {
            "buses": {"wire": bus},
            "displays": {"d": {"model": model, "bus": "wire", "refresh": 0, **address, **display}},
            **(top or {})})
        cleanup.callback(daemon.stop)
        rig = Rig(model, daemon.start("-v").wait_healthy(), wire)
        if settle:
            rig.settle()
        return rig
    return make


@pytest.fixture
def make_rigs(tmp_path, cleanup):
    """
    Takes the keys of up to 64 displays, each with its model, and gives their rigs once they are
    blank. They share one daemon, which is quicker, and each has a virtual bus of its own.
    """
    numbers = itertools.count()

    def make(displays):
        named = {f"d{number}": keys for number, keys in enumerate(displays)}
        daemon = Daemon(tmp_path / f"rigs{next(numbers)}", {
            "buses": {name: {"type": "virtual"} for name in named},
            "displays": {name: {"bus": name, "refresh": 0, **named[name]} for name in named}})
        cleanup.callback(daemon.stop)
        daemon.start("-v").wait_healthy()
        rigs = [Rig(keys["model"], daemon, LoggedWire(logged_decoder(**keys), name), name)
                for name, keys in named.items()]
        for rig in rigs:
            rig.wire.daemon = daemon
            rig.settle()
        return rigs
    return make
