"""A chain of SC4DliteA modules."""
from collections import defaultdict

from support.decoders.segments import read_cells

BITS_FROM_HIGH = "edcg.fba"
OPERANDS = {"a": 4, "b": 4, "c": 1, "d": 2, "f": 2, "g": 2, "n": 0, "r": 1, "s": 1, "\x1e": 6}


class Module:
    def __init__(self):
        self.cells = None
        self.dim = False
        self.history = []


class Chain:
    def __init__(self):
        self.modules = defaultdict(Module)
        self.frames = []
        self.errors = []
        self._pending = b""

    def feed(self, data):
        self._pending += data
        while len(self._pending) >= 2:
            command = chr(self._pending[1])
            if command not in OPERANDS:
                self.errors.append(f"no such command: {self._pending.hex(' ')}")
                self._pending = b""
                return
            length = 2 + OPERANDS[command]
            if len(self._pending) < length:
                return
            frame, self._pending = self._pending[:length], self._pending[length:]
            self._obey(self.modules[frame[0]], command, frame[2:])
            self.frames.append(frame)

    def _obey(self, module, command, operands):
        if command == "a":
            module.cells = [{name for bit, name in enumerate(BITS_FROM_HIGH) if byte & 0x80 >> bit}
                            for byte in operands]
            module.history.append(read_cells(module.cells))
        elif command == "n":
            module.dim = not module.dim
        elif command in "bdfgr":
            module.cells = None

    def text(self, *uids):
        """What these modules show, left to right; None unless segment commands drew them all."""
        assert not self.errors
        cells = [self.modules[uid].cells for uid in uids]
        return None if None in cells else read_cells(sum(cells, []))
