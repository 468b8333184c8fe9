"""An MR400-012.1, which takes the same bytes on serial and on I2C."""

# The single segments are G, D, A, then B, C, E and F as the corners that they touch.
SETS = ("0123456789abCdEF", "HLPSUhco -_¯↗↘↙↖")
POINT_OF_DIGIT = (0x08, 0x04, 0x02, 0x01)
COLON, APOSTROPHE = 0x10, 0x20


class Mr400:
    def __init__(self):
        # Digit 0 is the rightmost.
        self.digits = [None] * 4
        self.marks = None
        self.errors = []

    def feed(self, data):
        for byte in data:
            kind, position, code = byte >> 6, byte >> 4 & 3, byte & 15
            if kind == 3:
                self.errors.append(f"reserved byte {byte:02x}")
            elif kind == 2:
                self.marks = byte & 0x3F
            else:
                self.digits[position] = SETS[kind][code]

    def text(self):
        """
        None until all four digits and the marks are set. The datasheet does not place the colon
        and the apostrophe: they read as after the second and the third digit, as on common glass.
        """
        assert not self.errors, self.errors
        if self.marks is None or None in self.digits:
            return None
        after = {2: ":" * bool(self.marks & COLON), 1: "'" * bool(self.marks & APOSTROPHE)}
        return "".join(self.digits[digit] + "." * bool(self.marks & POINT_OF_DIGIT[digit])
                       + after.get(digit, "") for digit in (3, 2, 1, 0))
