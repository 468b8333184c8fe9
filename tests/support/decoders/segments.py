"""Reads seven-segment digits as a person would. A cell is a set of a to g, and "." for a point."""

SHAPES = {
    "": " ", "abcdef": "0", "bc": "1", "abdeg": "2", "abcdg": "3", "bcfg": "4", "acdfg": "5",
    "acdefg": "6", "abc": "7", "abcdefg": "8", "abcdfg": "9", "g": "-", "d": "_", "a": "¯",
    "abfg": "°", "abcefg": "A", "cdefg": "b", "adef": "C", "deg": "c", "bcdeg": "d", "adefg": "E",
    "aefg": "F", "bcefg": "H", "cefg": "h", "bcde": "J", "def": "L", "ceg": "n", "cdeg": "o",
    "abefg": "P", "eg": "r", "defg": "t", "bcdef": "U", "cde": "u", "bcdfg": "y",
}


def read_cells(cells):
    """O and S read as 0 and 5, and a shape that is no character as ?."""
    return "".join(SHAPES.get("".join(sorted(set(cell) - {"."})), "?") + "." * ("." in cell)
                   for cell in cells)
