"""A TM1637 on one of four boards. A frame is what passes between a start and a stop."""
from support.decoders.board import Board, segments_of

ADDRESSES_FROM_LEFT = {"clock": (0, 1, 2, 3), "points": (0, 1, 2, 3), "six": (2, 1, 0, 5, 4, 3),
                       "six_in_order": (0, 1, 2, 3, 4, 5)}


class Tm1637(Board):
    def __init__(self, board, upside_down=False):
        super().__init__(upside_down)
        self.board = board
        self.memory = [None] * 6
        self.on = self.level = None
        self._writing = False

    def take(self, frame, address=None):
        command, data = frame[0], frame[1:]
        if command == 0x40 and not data:
            self._writing = True
        elif 0x80 <= command <= 0x8F and not data:
            self.on, self.level = bool(command & 8), command & 7
        elif 0xC0 <= command and command - 0xC0 + len(data) <= 6 and self._writing:
            self.memory[command - 0xC0:command - 0xC0 + len(data)] = data
        else:
            self.errors.append(f"not allowed here: {frame.hex(' ')}")

    def lights(self):
        """For each chip, its level of brightness from 0, or None while it is dark."""
        return [self.level if self.on else None]

    def memories(self):
        return [[self.memory[address] for address in sorted(ADDRESSES_FROM_LEFT[self.board])]]

    def leds(self):
        if self.on is None or None in self.memories()[0]:
            return None
        cells = [segments_of(self.memory[address], "abcdefg.")
                 for address in ADDRESSES_FROM_LEFT[self.board]]
        if self.board == "clock":
            return [cell - {"."} | ({":"} if place == 1 and "." in cell else set())
                    for place, cell in enumerate(cells)]
        return cells
