"""A chain of MAX7219s with its input at the right. A frame is what one pulse of LOAD ends."""
from support.decoders.board import Board, segments_of

NO_OPERATION, DECODING, BRIGHTNESS, SCAN_LIMIT, SWITCH, LAMP_TEST = 0x0, 0x9, 0xA, 0xB, 0xC, 0xF
LINES = range(1, 9)
SETUP = {DECODING: 0, SCAN_LIMIT: 7, LAMP_TEST: 0}
ALLOWED = {NO_OPERATION: range(256), BRIGHTNESS: range(16), SWITCH: (0, 1),
           **{line: range(256) for line in LINES},
           **{register: (value,) for register, value in SETUP.items()}}
# The register and the bit of a dot.
WIRINGS = {"fc16": lambda x, y: (y + 1, 7 - x), "icstation": lambda x, y: (8 - y, x),
           "parola": lambda x, y: (y + 1, x), "generic": lambda x, y: (8 - x, 7 - y)}


class Max7219(Board):
    """With reverse, the farthest chip is on the right. wiring stands in for a matrix's own."""

    def __init__(self, board, chips=1, reverse=False, upside_down=False, wiring=None):
        super().__init__(upside_down)
        self.is_matrix = board != "digits"
        self.wiring = wiring or WIRINGS.get(board)
        self.reverse = reverse
        # The registers of each chip, from the farthest.
        self.chips = [{} for _ in range(chips)]
        self._shifted = bytes(2 * chips)

    def take(self, frame, address=None):
        if len(frame) != 2 * len(self.chips):
            self.errors.append(f"not one word for each chip: {frame.hex(' ')}")
        self._shifted = (self._shifted + frame)[len(frame):]
        for chip, register, value in zip(self.chips, self._shifted[::2], self._shifted[1::2]):
            if value not in ALLOWED.get(register, ()):
                self.errors.append(f"not allowed: {register:02x} {value:02x}")
            elif register != NO_OPERATION:
                chip[register] = value

    def lights(self):
        """For each chip, its level of brightness from 0, or None while it is dark."""
        return [chip.get(BRIGHTNESS) if chip.get(SWITCH) else None for chip in self.chips]

    def memories(self):
        return [[chip.get(line) for line in LINES] for chip in self.chips]

    def leds(self):
        if any({*LINES, *SETUP, BRIGHTNESS, SWITCH} - set(chip) for chip in self.chips):
            return None
        chips = self.chips[::-1] if self.reverse else self.chips
        if not self.is_matrix:
            return [segments_of(chip[line], "gfedcba.") for chip in chips for line in LINES[::-1]]
        return ["".join(".#"[chip[line] >> bit & 1] for chip in chips
                        for line, bit in (self.wiring(x, y) for x in range(8)))
                for y in range(8)]
