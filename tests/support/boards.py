"""The boards of the TM1637, the MAX7219 and the HT16K33, as keys of a display."""
from support.decoders.ht16k33 import Ht16k33
from support.decoders.max7219 import Max7219
from support.decoders.quartron import Quartron
from support.decoders.tm1637 import Tm1637

CHIPS = {"tm1637": Tm1637, "max7219": Max7219, "ht16k33": Ht16k33}
MOUNTING = ("board", "chips", "address", "reverse", "upside_down")
BOARDS = {
    "tm1637": ["clock", "points", "six", "six_in_order"],
    "max7219": ["digits", "fc16", "icstation", "parola", "generic"],
    "ht16k33": ["digits", "digits_large", "alphanumeric", "8x8", "8x8_plain", "16x8", "16x8_wing"],
}
LEVELS = {"tm1637": 8, "max7219": 16, "ht16k33": 16}
WITHOUT_POINTS = ("clock", "digits_large")
SEVERAL_MODULES = {"tm1637": {}, "max7219": {"chips": 3}, "ht16k33": {"address": [0x75, 0x72]}}


def logged_decoder(model, **display):
    """The module that these keys of a display describe, mounted as they say."""
    if model == "quartron":
        return Quartron({code: character for character, code in display.get("glyphs", {}).items()})
    return CHIPS[model](**{key: display[key] for key in MOUNTING if key in display})


def every_board(model, **keys):
    return [{"model": model, "board": board, **keys} for board in BOARDS[model]]


def width_of(rig):
    """In cells: digits, or columns of dots."""
    return len(rig.picture()[0] if rig.decoder.is_matrix else rig.picture())


def random_bitmap(dice, width):
    return {"bitmap": ["".join(dice.choices("#.", k=width)) for _ in range(8)]}
