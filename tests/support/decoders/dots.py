"""Reads small digits off a matrix by their strokes, as if they were seven segments."""
import re

from support.decoders.segments import read_cells

TOP, HEIGHT = 1, 5
# Where each segment crosses a box of three by five dots, as (column, row).
STROKES = {"a": (1, 0), "b": (2, 1), "c": (2, 3), "d": (1, 4), "e": (0, 3), "f": (0, 1),
           "g": (1, 2)}


def columns_of(rows):
    """For each column, the numbers of its lit rows."""
    return [tuple(y for y, dot in enumerate(column) if dot == "#") for column in zip(*rows)]


def _read_glyph(columns):
    dots = {(x, y - TOP) for x, column in enumerate(columns) for y in column}
    heights = {y for _, y in dots}
    if len(columns) == 3:
        if all((1, y) in dots for y in range(HEIGHT)):
            return "1"
        return read_cells([{name for name, dot in STROKES.items() if dot in dots}])
    if heights == {HEIGHT // 2}:
        return "-"
    if min(heights) >= HEIGHT - 1:
        return "."
    if max(heights) < HEIGHT // 2:
        return "°"
    return ":" if len(heights) == 2 else "?"


def read_narrow(rows):
    """Glyphs are parted by dark columns, or by dots that lie above and below the digits."""
    if rows is None:
        return None
    columns = columns_of(rows)
    kinds = "".join(" " if not column else "g" if any(0 <= y - TOP < HEIGHT for y in column)
                    else "s" for column in columns)
    return "".join(_read_glyph(columns[run.start():run.end()])
                   for run in re.finditer("g+|s+", kinds))
