"""A QUARTRON display. Its scanned glyph table is unreadable, so codes 10 to 14 are a guess."""

BLANK = 15
FRAME_BITS = 20


class Quartron:
    """glyphs gives the characters of codes 10 to 14; one that it leaves out reads as ?."""

    def __init__(self, glyphs=None):
        self.glyphs = {**dict(enumerate("0123456789")), BLANK: " ", **(glyphs or {})}
        self.words = []
        self.errors = []
        self._bits = None
        self._clock = self._enable = None

    def take(self, word):
        """A whole telegram, with its first bit as bit 19."""
        if word >> FRAME_BITS:
            self.errors.append(f"more than {FRAME_BITS} bits: {word:x}")
        self.words.append(word)

    def levels(self, enable, clock, data):
        """The three inputs, after any one of them has changed."""
        if enable:
            if self._bits and len(self._bits) != FRAME_BITS:
                self.errors.append(f"a telegram of {len(self._bits)} bits")
            self._bits = None
        elif self._enable:
            self._bits = ""
        elif self._bits is not None and self._clock and not clock:
            self._bits += "1" if data else "0"
            if len(self._bits) == FRAME_BITS:
                self.take(int(self._bits, 2))
        self._enable, self._clock = enable, clock

    def text(self):
        """None before the first telegram."""
        assert not self.errors, self.errors
        if not self.words:
            return None
        bits = f"{self.words[-1]:020b}"
        codes = [int(bits[start:start + 4], 2) for start in (4, 8, 12, 16)]
        return "".join(self.glyphs.get(code, "?") + "." * (point == "1")
                       for code, point in zip(codes, bits))
