"""Seeded random content goes through the daemon, and each decoder must show what was asked for."""
import random
from decimal import ROUND_HALF_UP, Decimal

import pytest

from support.decoders.dots import read_narrow
from support.waiting import wait_for

pytest_plugins = ["support.rig"]

FACES = {
    "sc4dlitea": ("sc4dlitea", 4, {"baud": 38400}),
    "joined": ("sc4dlitea", 8, {"baud": 38400, "uid": [9, 4]}),
    "sled": ("sled", 4, {}),
    "mr400": ("mr400", 4, {}),
    "quartron": ("quartron", 4, {"glyphs": {"-": 14, "¯": 13, "_": 12}}),
    "tm1637": ("tm1637", 6, {"board": "six"}),
    "max7219": ("max7219", 16, {"board": "digits", "chips": 2}),
    "ht16k33": ("ht16k33", 8, {"board": "digits", "address": [0x72, 0x70]}),
}
FREE_LETTERS = "0123456789 -_°AbCcdEFHhJLnoPrtUuy"
FIXED_LETTERS = {"quartron": "0123456789 -_", "mr400": "0123456789 -_abCdEFHLPUhco"}


def random_number(dice, most):
    def numeral(digits, places):
        # Fives and nines make halves and carries.
        text = "".join(dice.choices("01234567895599", k=dice.randint(1, digits)))
        return Decimal(dice.choice(["", "", "-"]) + text).scaleb(-dice.randint(0, places))

    page = {"number": f"{numeral(most, most):f}", "overflow": "mark"}
    for key, value in (("decimals", dice.randint(0, 4)), ("scale", f"{numeral(2, 2):f}"),
                       ("offset", f"{numeral(3, 2):f}")):
        if dice.random() < 0.3:
            page[key] = value
    return page


def roundings(page):
    """The right ways to write the value, from the most places to none."""
    value = Decimal(page["number"]) * Decimal(page.get("scale", 1)) + Decimal(page.get("offset", 0))
    for places in range(page.get("decimals", max(-value.normalize().as_tuple().exponent, 0)),
                        -1, -1):
        rounded = value.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)
        yield f"{rounded or abs(rounded):f}"


def expected_digits(page, width):
    for text in roundings(page):
        room = width + text.count(".")
        if len(text) <= room:
            return text.zfill(room) if page["pad"] else text.rjust(room)
    return ("_" if text[0] == "-" else "¯") * width


@pytest.mark.parametrize("face", FACES)
def test_numbers_on_digits(make_rig, face):
    model, width, keys = FACES[face]
    rig, dice = make_rig(model, **keys), random.Random(face)
    for _ in range(150):
        page = {**random_number(dice, width + 2), "pad": dice.random() < 0.2}
        assert rig.show(page, expected_digits(page, width))["warnings"] == []


@pytest.mark.parametrize("model, board", [("tm1637", "clock"), ("ht16k33", "digits_large")])
def test_numbers_without_points_are_whole(make_rig, model, board):
    rig, dice = make_rig(model, board=board), random.Random(board)
    for _ in range(100):
        page = {**random_number(dice, 6), "pad": dice.random() < 0.2}
        rig.show(page, expected_digits({**page, "decimals": 0}, 4))


@pytest.mark.parametrize("face", FACES)
def test_text_on_digits(make_rig, face):
    model, width, keys = FACES[face]
    rig, dice = make_rig(model, **keys), random.Random(face)
    for _ in range(100):
        cells = [dice.choice(FIXED_LETTERS.get(model, FREE_LETTERS)) + dice.choice(["", "", "."])
                 for _ in range(dice.randint(1, width))]
        align, share = dice.choice([("left", 0), ("center", 1), ("right", 2)])
        spare = width - len(cells)
        before = spare * share // 2
        state = rig.show({"text": "".join(cells), "align": align},
                         " " * before + "".join(cells) + " " * (spare - before))
        assert state["warnings"] == []


@pytest.mark.parametrize("model", ["sc4dlitea", "sled"])
def test_segments(make_rig, model):
    rig, dice = make_rig(model), random.Random(model)
    module = rig.decoder if model == "sled" else rig.decoder.modules[1]
    for _ in range(50):
        cells = [set(dice.sample("abcdefg.", dice.randint(0, 8))) for _ in range(4)]
        rig.daemon.post("d", {"segments": [sum(1 << "abcdefg.".index(name) for name in cell)
                                           for cell in cells]})
        wait_for(lambda: module.cells, cells)


def read_matrix(rig):
    rows = rig.decoder.rows()
    for mark, y in (("too high", 0), ("too low", 7)):
        if rows == ["#" * 16 if row == y else "." * 16 for row in range(8)]:
            return mark
    return read_narrow(rows) if rows else (rig.text() or "").lstrip()


def expected_on_matrix(page):
    """Four digits fit, or three and a minus."""
    for text in roundings(page):
        if len(text.replace(".", "")) <= 4:
            return text
    return "too low" if text[0] == "-" else "too high"


def test_numbers_and_times_on_the_matrix(make_rig):
    rig, dice = make_rig("scdm168"), random.Random(168)
    for _ in range(60):
        page = random_number(dice, 6)
        rig.daemon.post("d", page)
        wait_for(lambda: read_matrix(rig), expected_on_matrix(page))
    for _ in range(15):
        time = f"{dice.randrange(24):02}:{dice.randrange(60):02}"
        rig.daemon.post("d", time)
        wait_for(lambda: read_matrix(rig), time)


def test_text_and_bitmaps_on_the_matrix(make_rig):
    # Every other scroll that holds a digit gets to finish, so the module is a quick one.
    rig, dice = make_rig("scdm168", column_ms=10), random.Random(168)
    for _ in range(20):
        # A letter first keeps it from being a number.
        text = dice.choice("QRSqrt") + "".join(chr(dice.randint(0x20, 0x7A))
                                               for _ in range(dice.choice([0, 1, 2, 11, 29])))
        rig.show({"text": text}, text.ljust(2))
        width, height = dice.randint(1, 16), dice.randint(1, 8)
        rows = ["".join(dice.choices("#.", k=width)) for _ in range(height)]
        rig.daemon.post("d", {"bitmap": rows})
        wait_for(rig.decoder.rows, [row.ljust(16, ".") for row in rows + [""] * (8 - height)])
