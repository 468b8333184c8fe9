"""
Every worked example in the datasheets, byte for byte. Two are misprinted, and are tested as they
should read: the SCDM168's saved arrow and the SLED's all-on bitmap. The datasheets of the three
chips know no boards, so their examples are worked out from the boards' wiring.
"""
import pytest

pytest_plugins = ["support.rig"]

ARROW = ["...#....", "..###...", ".#####..", "#######.", ".#####..", ".#####..", ".#####..",
         ".#####.."]
ARROW_BYTES = "83 83 83 83 EF C7 83 01"

# A page or a command, its bytes, and what the datasheet says is then shown, if a decoder knows.
EXAMPLES = {
    "sc4dlitea": [
        ({"text": "F"}, "01 61 95 00 00 00", "F   "),
        ({"command": "ascii", "text": "HELP"}, "01 62 48 45 4C 50", None),
        ({"command": "ascii", "text": "25°C"}, "01 62 32 35 54 43", None),
        ({"command": "dots", "mask": 0}, "01 63 00", None),
        ({"command": "dots", "mask": 15}, "01 63 0F", None),
        ({"command": "dots", "mask": 1}, "01 63 01", None),
        ({"command": "dots", "mask": 5}, "01 63 05", None),
        ({"command": "unsigned", "value": 1999}, "01 66 07 CF", None),
        ({"command": "signed", "value": -256}, "01 67 FF 00", None),
        ({"command": "bcd", "value": 9948}, "01 64 99 48", None),
    ],
    "scdm168": [
        ({"bitmap": ARROW}, f"FC 00 {ARROW_BYTES} FC 01" + " FF" * 8, None),
        ({"text": "A6"}, "FE 41 36", "A6"),
        ({"command": "characters", "codes": [0, 3]}, "FE 00 03", "\0\3"),
        ({"command": "scroll", "text": "8251"}, "FD 38 32 35 31", "8251"),
        ({"command": "save_glyph", "slot": 1, "bitmap": ARROW}, f"F9 01 {ARROW_BYTES}", None),
        ({"command": "speed", "level": 0}, "FA 39", None),
        ({"command": "speed", "level": 1}, "FA 31", None),
        ({"command": "speed", "level": 2}, "FA 29", None),
        ({"command": "speed", "level": 3}, "FA 21", None),
        ({"command": "save_startup"}, "F7 1B", None),
        ({"command": "animation", "direction": "up", "location": 0}, "F8 00 00", None),
        ({"command": "animation", "direction": "down", "location": 1}, "F8 01 01", None),
        ({"command": "animation", "direction": "right", "location": 0}, "F8 02 00", None),
        ({"command": "animation", "direction": "left", "location": 1}, "F8 03 01", None),
    ],
    # This datasheet has a diagram and no example: the first bit is the point after the thousands.
    "quartron": [
        ({"number": 1.234}, "08 12 34", "1.234"),
        ({"number": 12.34}, "04 12 34", "12.34"),
    ],
    "sled": [
        ({"segments": [255] * 4}, b"\x02FFFFFFFF", "8.8.8.8."),
        ({"text": ""}, b"\x0200000000", "    "),
        ({"number": 99.9}, b"\x02006FEF6F", " 99.9"),
        ({"number": 1}, b"\x0200000006", "   1"),
        ({"command": "ascii", "text": "1234"}, b"\x0c1234", "1234"),
        ({"command": "ascii", "text": "3.141"}, b"\x0c3.141", "3.141"),
        ({"command": "ascii", "text": "End"}, b"\x0cEnd", "End "),
        ({"command": "ascii", "text": "9999", "at": 0}, b"\x1009999", "9999"),
        ({"command": "ascii", "text": "0", "at": 1}, b"\x1010", "9099"),
        ({"command": "number", "value": 0}, b"\x1140000", "   0"),
        ({"command": "number", "value": 0, "point": 3}, b"\x1130000", "0.000"),
        ({"command": "number", "value": -1}, b"\x114FFFF", "  -1"),
        ({"command": "number", "value": 9999, "point": 1}, b"\x111270F", "999.9"),
        ({"command": "number", "value": 10015, "point": 1}, b"\x111271F", "EEE.E"),
        ({"command": "number", "value": -999}, b"\x114FC19", "-999"),
    ],
    "mr400": [
        ({"number": -3.14}, "79 23 11 04 82", "-3.14"),
        ({"command": "digit", "position": 2, "set": "special", "code": 3}, "63", "-S.14"),
        ({"command": "marks", "mask": 0}, "80", "-S14"),
        ({"command": "marks", "mask": 0x08}, "88", "-S14."),
        ({"command": "marks", "mask": 0x04}, "84", "-S1.4"),
        ({"command": "marks", "mask": 0x02}, "82", "-S.14"),
        ({"command": "marks", "mask": 0x01}, "81", "-.S14"),
        ({"command": "marks", "mask": 0x20}, "A0", "-S1'4"),
        ({"command": "marks", "mask": 0x10}, "90", "-S:14"),
    ],
    "tm1637": [({"number": 3.142}, "40 C0 CF 06 66 5B 8F", "3.142")],
    "max7219": [({"number": 3.142}, "016D 0233 0330 04F9", "    3.142")],
    "ht16k33": [({"text": "KZ"}, "00 7024 090C" + " 00" * 12, "KZ  ")],
}
BOARDS = {"tm1637": {"board": "points"}, "max7219": {"board": "digits"},
          "ht16k33": {"board": "alphanumeric"}}


@pytest.mark.parametrize("model", EXAMPLES)
def test_worked_examples(make_rig, model):
    rig = make_rig(model, on_stop="keep", **BOARDS.get(model, {}))
    for payload, sent, shown in EXAMPLES[model]:
        rig.daemon.post("d/command" if "command" in payload else "d", payload)
        rig.expect(sent)
        assert shown is None or rig.text() == shown
    rig.daemon.stop()
    assert rig.fresh() == b"" and not rig.decoder.errors
