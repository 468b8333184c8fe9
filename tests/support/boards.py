"""The boards of the TM1637, the MAX7219 and the HT16K33, as keys of a display."""
BOARDS = {
    "tm1637": ["clock", "points", "six", "six_in_order"],
    "max7219": ["digits", "fc16", "icstation", "parola", "generic"],
    "ht16k33": ["digits", "digits_large", "alphanumeric", "8x8", "8x8_plain", "16x8", "16x8_wing"],
}
LEVELS = {"tm1637": 8, "max7219": 16, "ht16k33": 16}
WITHOUT_POINTS = ("clock", "digits_large")
SEVERAL_MODULES = {"tm1637": {}, "max7219": {"chips": 3}, "ht16k33": {"address": [0x75, 0x72]}}


def every_board(model, **keys):
    return [{"model": model, "board": board, **keys} for board in BOARDS[model]]


def width_of(rig):
    """In cells: digits, or columns of dots."""
    return len(rig.picture()[0] if rig.decoder.is_matrix else rig.picture())


def random_bitmap(dice, width):
    return {"bitmap": ["".join(dice.choices("#.", k=width)) for _ in range(8)]}
