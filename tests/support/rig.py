"""A pytest plugin: one display named d, with its model's decoder at the far end of the bus."""
import itertools
import re

import pytest

from support.daemon import Daemon
from support.decoders.mr400 import Mr400
from support.decoders.quartron import Quartron
from support.decoders.sc4dlitea import Chain
from support.decoders.scdm168 import Scdm168
from support.decoders.sled import Sled
from support.waiting import wait_for, wait_until

DECODERS = {"sc4dlitea": Chain, "scdm168": Scdm168, "sled": Sled, "mr400": Mr400}


class LoggedWire:
    """A pty cannot stand in for GPIO, so this reads a virtual bus's telegrams from the log."""

    def __init__(self, glyphs):
        self.daemon = None
        self.decoder = Quartron({code: character for character, code in glyphs.items()})

    @property
    def received(self):
        telegrams = [bytes.fromhex(line)
                     for line in re.findall(r"bus wire: sent (.*)\n", self.daemon.log)]
        for telegram in telegrams[len(self.decoder.words):]:
            self.decoder.take(int.from_bytes(telegram, "big"))
        return b"".join(telegrams)


class Rig:
    def __init__(self, model, daemon, wire):
        self.model, self.daemon, self.wire, self.decoder = model, daemon, wire, wire.decoder
        self._checked = 0

    def text(self):
        if not self.wire.received:
            return None
        if self.model != "sc4dlitea":
            return self.decoder.text()
        uid = self.daemon.config["displays"]["d"]["uid"]
        return self.decoder.text(*(uid if isinstance(uid, list) else [uid]))

    def shows(self, text):
        wait_for(self.text, text)

    def show(self, content, text):
        """Sets the main page and waits for that text. Returns the state."""
        state = self.daemon.post("d", content)
        self.shows(text)
        return state

    def command(self, name, **arguments):
        return self.daemon.post("d/command", {"command": name, **arguments})

    def light(self, payload):
        return self.daemon.post("d/light", payload)["light"]

    def fresh(self):
        return self.wire.received[self._checked:]

    def skip(self):
        """Lets expect() start after what has arrived."""
        if self.model != "quartron":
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
        wait_until(lambda: not self.daemon.get("d")["online"])
        self.wire.plug()


@pytest.fixture
def make_rig(tmp_path, cleanup, make_wire):
    """
    Takes the model and the display's keys; top adds sections. Waits until the display is blank,
    unless settle is false. An SC4DliteA has uid 1.
    """
    numbers = itertools.count()

    def make(model, baud=9600, top=None, settle=True, **display):
        if model == "quartron":
            wire, bus = LoggedWire(display.get("glyphs", {})), {"type": "virtual"}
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
            wait_until(lambda: (rig.text() or "").isspace(), lambda: daemon.log)
            rig.skip()
        return rig
    return make
