"""What a person sees on a board whose chip does not know how it is wired to the LEDs."""
from support.decoders.segments import read_cells

# With fourteen segments, g and G are the halves of the middle bar from the left, h to j the upper
# inner strokes, and k to m the lower ones.
OPPOSITES = dict(zip("abcdefhijklm", "defabcmlkjih"))
HALVES = {"g": "G", "G": "g"}
# Each of these differs from every shape of seven segments.
FOURTEEN_SHAPES = {"abcdefjk": "0", "bcj": "1", "Gabcd": "3", "Gefgjm": "K", "efgjm": "K",
                   "bcefhj": "M", "bcefhm": "N", "ail": "T", "bcefkm": "W", "hjkm": "X",
                   "hjl": "Y", "adjk": "Z", "Ggil": "+", "jk": "/"}


def segments_of(byte, names):
    """names are those of the bits, from the lowest."""
    return {name for bit, name in enumerate(names) if byte >> bit & 1}


def read_fourteen(cell):
    """A shape that is not one of a few well-known ones reads as on seven segments."""
    shape = "".join(sorted(cell - {"."}))
    if shape in FOURTEEN_SHAPES:
        return FOURTEEN_SHAPES[shape] + "." * ("." in cell)
    return read_cells([cell - {"G"} if ("g" in cell) == ("G" in cell) else cell | {"G"}])


def turn_rows(rows):
    return [row[::-1] for row in reversed(rows)]


class Board:
    """
    A subclass has take(), and gives in leds() either cells or rows of # and . as seen upright; or
    None while some are not set. A cell is a set of segments, with "." and ":" for what follows it.
    """
    is_matrix = is_fourteen = False

    def __init__(self, upside_down):
        self.upside_down = upside_down
        self.errors = []

    def rows(self):
        assert not self.errors, self.errors
        rows = self.leds()
        return turn_rows(rows) if rows and self.upside_down else rows

    def cells(self):
        """Upside down, the point of the last digit comes before all others, as "^" in the first."""
        assert not self.errors, self.errors
        cells = self.leds()
        if not cells or not self.upside_down:
            return cells
        opposites = {**OPPOSITES, **(HALVES if self.is_fourteen else {"g": "g"})}
        cells = cells[::-1]
        turned = [{opposites[name] for name in cell - set(".:")} | (following & set(".:"))
                  for cell, following in zip(cells, cells[1:] + [set()])]
        turned[0] |= {"^"} if "." in cells[0] else set()
        return turned

    def picture(self):
        return self.rows() if self.is_matrix else self.cells()

    def text(self):
        """A matrix reads as its rows, with a space for each dark dot."""
        picture = self.picture()
        if picture is None:
            return None
        if self.is_matrix:
            return "\n".join(picture).replace(".", " ")
        read = read_fourteen if self.is_fourteen else lambda cell: read_cells([cell])
        return "".join(read(cell - {":"}) + ":" * (":" in cell) for cell in picture)
