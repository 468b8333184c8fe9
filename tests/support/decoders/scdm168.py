"""An SCDM168. Its bitmap layout is the only one in which the datasheet's arrow points up."""

OPERANDS = {0xFE: 2, 0xFC: 9, 0xFA: 1, 0xF9: 9, 0xF8: 2, 0xF7: 1}
SCROLL, LONGEST_SCROLL = 0xFD, 30
SECONDS_A_STEP = {0x39: 1, 0x31: 0.5, 0x29: 0.25, 0x21: 0.125}
ARROWS = ("up", "down", "right", "left")


def read_bitmap(data):
    """Eight rows from the top, as # and dots. The lower four come first, and a 0 is lit."""
    return [f"{byte:08b}".replace("0", "#").replace("1", ".") for byte in data[4:] + data[:4]]


class Scdm168:
    """A half is None, a character, an arrow's name or a list of rows. Half 0 is the left."""

    def __init__(self):
        self.halves = [None, None]
        self.scrolling = None
        self.step = SECONDS_A_STEP[0x29]
        self.glyphs = {}
        self.startup = None
        self.frames = []
        self.errors = []
        self._pending = b""

    def feed(self, data):
        for byte in data:
            # A pty keeps no silence, so a short message ends where the next command starts.
            if self._pending[:1] == bytes([SCROLL]) and byte >= min(OPERANDS):
                self._pending = b""
            self._pending += bytes([byte])
            command, operands = self._pending[0], self._pending[1:]
            if command == SCROLL:
                self._scroll(operands)
            elif command not in OPERANDS:
                self.errors.append(f"no such command: {command:02x}")
                self._pending = b""
            elif len(operands) == OPERANDS[command]:
                self._obey(command, operands)
                self.frames.append(self._pending)
                self._pending = b""

    def _characters(self, codes):
        if not all(code <= 9 or 0x20 <= code <= ord("z") for code in codes):
            self.errors.append(f"not in the module's font: {codes.hex(' ')}")
        return codes.decode("latin-1")

    def _scroll(self, codes):
        self.halves, self.scrolling = [None, None], self._characters(codes)
        if codes:
            self.frames[-1] = self._pending
        else:
            self.frames.append(self._pending)
        if len(codes) == LONGEST_SCROLL:
            self._pending = b""

    def _obey(self, command, operands):
        first = operands[0]
        if command == 0xFE:
            self.halves, self.scrolling = list(self._characters(operands)), None
        elif command == 0xFC and first <= 1:
            self.halves[first], self.scrolling = read_bitmap(operands[1:]), None
        elif command == 0xFA and first in SECONDS_A_STEP:
            self.step = SECONDS_A_STEP[first]
        elif command == 0xF9 and first <= 9:
            self.glyphs[first] = read_bitmap(operands[1:])
        elif command == 0xF8 and first < len(ARROWS) and operands[1] <= 1:
            self.halves[operands[1]], self.scrolling = ARROWS[first], None
        elif command == 0xF7 and first == 0x1B:
            self.startup = self.scrolling or list(self.halves)
        else:
            self.errors.append(f"out of range: {self._pending.hex(' ')}")

    def text(self):
        """What it shows or scrolls in its own font, else None."""
        assert not self.errors, self.errors
        halves = list(self.halves)
        if all(isinstance(half, str) and len(half) == 1 for half in halves):
            return "".join(halves)
        return self.scrolling

    def rows(self):
        """Eight rows of sixteen dots; None unless bitmaps drew both halves."""
        assert not self.errors, self.errors
        left, right = self.halves
        if isinstance(left, list) and isinstance(right, list):
            return [a + b for a, b in zip(left, right)]
        return None
