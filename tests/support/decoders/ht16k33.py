"""HT16K33s side by side on one I2C bus. A frame is one write to an address."""
from support.decoders.board import Board, segments_of

DIGIT_BYTES, COLON_BYTE, COLON = (0, 2, 6, 8), 4, 0x02
# A matrix's width, and the byte and the bit of a dot.
MATRICES = {"8x8": (8, lambda x, y: (2 * y, (x + 7) % 8)),
            "8x8_plain": (8, lambda x, y: (2 * y, x)),
            "16x8": (16, lambda x, y: (2 * y + x // 8, x % 8)),
            "16x8_wing": (16, lambda x, y: (2 * (x % 8) + x // 8, 7 - y))}


class Chip:
    """As after power-up: in standby, where it takes nothing but the command that wakes it."""

    def __init__(self):
        self.memory = [None] * 16
        self.awake = False
        self.on = self.level = None

    def take(self, frame):
        """Returns whether the frame is one that a steady display of LEDs has a use for."""
        command, data = frame[0], frame[1:]
        if command > 0x0F and data:
            return False
        if command in (0x20, 0x21):
            self.awake = command == 0x21
        elif not self.awake:
            pass
        elif command <= 0x0F:
            for offset, byte in enumerate(data):
                self.memory[(command + offset) % 16] = byte
        elif command in (0x80, 0x81):
            self.on = command == 0x81
        elif command >> 4 == 0xE:
            self.level = command & 0x0F
        else:
            return command == 0xA0
        return True


class Ht16k33(Board):
    """address is one, or a list from the left as the boards are seen, also upside down."""

    def __init__(self, board, address=0x70, upside_down=False, wiring=None):
        super().__init__(upside_down)
        self.board = board
        self.is_matrix, self.is_fourteen = board in MATRICES, board == "alphanumeric"
        self.width, self.wiring = MATRICES.get(board, (4, None))
        self.wiring = wiring or self.wiring
        self.chips = {one: Chip() for one in (address if isinstance(address, list) else [address])}

    def take(self, frame, address):
        if address not in self.chips or not self.chips[address].take(frame):
            self.errors.append(f"not allowed: {frame.hex(' ')} to {address}")

    def lights(self):
        """For each chip, its level of brightness from 0, or None while it is dark."""
        return [chip.level if chip.awake and chip.on else None for chip in self.chips.values()]

    def memories(self):
        return [list(chip.memory) for chip in self.chips.values()]

    def _cells(self, memory):
        if self.is_fourteen:
            return [segments_of(low | high << 8, "abcdefgGhijklm.")
                    for low, high in zip(memory[0:8:2], memory[1:8:2])]
        names = "abcdefg." if self.board == "digits" else "abcdefg"
        cells = [segments_of(memory[byte], names) for byte in DIGIT_BYTES]
        cells[1] |= {":"} if memory[COLON_BYTE] & COLON else set()
        return cells

    def leds(self):
        if any(None in (*chip.memory, chip.on, chip.level) for chip in self.chips.values()):
            return None
        memories = self.memories()[::-1 if self.upside_down else 1]
        if not self.is_matrix:
            return [cell for memory in memories for cell in self._cells(memory)]
        return ["".join(".#"[memory[byte] >> bit & 1] for memory in memories
                        for byte, bit in (self.wiring(x, y) for x in range(self.width)))
                for y in range(8)]
