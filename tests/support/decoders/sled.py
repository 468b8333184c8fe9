"""A SLED module."""
import re

from support.decoders.segments import read_cells

BITS_FROM_LOW = "abcdefg."
# The commands that take characters after them, how many, and which.
OPERANDS = {0x02: (8, rb"[0-9A-F]{8}"), 0x10: (1, rb"[0-8]"), 0x11: (5, rb"[0-4][0-9A-F]{4}")}
CURSORS = {0x04: "hidden", 0x05: "flash", 0x06: "invert"}
BUFFER = 9


class Sled:
    def __init__(self):
        self.on = True
        self.flashing = False
        self.cursor = "hidden"
        self.position = 0
        self.cells = None
        self.history = []
        self.errors = []
        self._shown = None
        self._buffer = [" "] * BUFFER
        self._command = None
        self._operands = b""

    def feed(self, data):
        for byte in data:
            if self._command:
                self._collect(byte)
            elif byte in OPERANDS:
                self._command, self._operands = byte, b""
            elif 0x20 <= byte < 0x7F:
                self._type(chr(byte))
            else:
                self._control(byte)

    def _collect(self, byte):
        self._operands += bytes([byte])
        length, pattern = OPERANDS[self._command]
        if len(self._operands) < length:
            return
        command, self._command = self._command, None
        if not re.fullmatch(pattern, self._operands):
            self.errors.append(f"wrong characters after {command:02x}: {self._operands}")
        elif command == 0x02:
            self.cells = [{name for bit, name in enumerate(BITS_FROM_LOW) if byte >> bit & 1}
                          for byte in bytes.fromhex(self._operands.decode())]
            self._shown = read_cells(self.cells)
            self.history.append(self._shown)
        elif command == 0x10:
            self.position = int(self._operands)
        else:
            self._number(int(self._operands[:1]), bytes.fromhex(self._operands[1:].decode()))

    def _number(self, point, word):
        value = int.from_bytes(word, "big", signed=True)
        digits = str(abs(value)).zfill(point % 4 + 1)
        cells = list(("-" * (value < 0) + digits).rjust(4) if -999 <= value <= 9999 else "EEEE")
        if point < 4:
            cells[3 - point] += "."
        self._shown = "".join(cells)

    def _type(self, character):
        if character == "." and self.position:
            self._buffer[self.position - 1] += "."
        elif self.position < BUFFER:
            self._buffer[self.position] = character
            self.position += 1
        self._show_buffer()

    def _show_buffer(self):
        self._shown = "".join(self._buffer[:4])

    def _control(self, byte):
        if byte in (0x01, 0x0D):
            self.position = 0
        elif byte in CURSORS:
            self.cursor = CURSORS[byte]
        elif byte == 0x08:
            self.position = max(self.position - 1, 0)
            self._buffer[self.position] = " "
            self._show_buffer()
        elif byte == 0x0C:
            self._buffer, self.position = [" "] * BUFFER, 0
            self._show_buffer()
        elif byte in (0x0E, 0x0F):
            self.on = byte == 0x0E
        elif byte in (0x12, 0x13):
            self.flashing = byte == 0x12
        elif byte:
            self.errors.append(f"no such command: {byte:02x}")

    def text(self):
        """What it shows when it is on; None before anything was drawn."""
        assert not self.errors, self.errors
        return self._shown
