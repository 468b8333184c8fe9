"""The SCDM168: which command draws what, and the options that correct its assumptions."""
import time

import pytest

from support.decoders.dots import columns_of, read_narrow
from support.decoders.scdm168 import read_bitmap
from support.waiting import wait_for, wait_until

pytest_plugins = ["support.rig"]

DARK = " FF" * 8


def bitmap(rig, content):
    """The rows that still content gives, drawn from a screen of text."""
    rig.show({"text": "ab"}, "ab")
    rig.daemon.post("d", content)
    return wait_until(rig.decoder.rows)


def test_up_to_two_characters_stand_in_the_own_font(make_rig):
    rig = make_rig("scdm168")
    for content, sent in [("A", b"A "), ("7", b" 7"), ("-5", b"-5"), ("é!", b"e!"), ("nan", b"--")]:
        rig.daemon.post("d", content)
        rig.expect(b"\xfe" + sent)


def test_figures_stand_in_the_narrow_font(make_rig):
    rig = make_rig("scdm168")
    for content, shown in [("12:34", "12:34"), ("9:05", "9:05"), ("5°", "5°"), ("100", "100"),
                           ({"number": 21.54, "unit": "°"}, "21.5°"), ("-12.34", "-12.3"),
                           ({"countdown": 0}, "00:00"), ({"number": 7, "pad": True}, "0007")]:
        assert read_narrow(bitmap(rig, content)) == shown


def test_up_to_thirty_characters_scroll_by_themselves(make_rig):
    rig = make_rig("scdm168")
    for content, sent in [("abc", b"abc"), ("z" * 30, b"z" * 30), ("123456", b"123456"),
                          ("Tür auf", b"Tur auf")]:
        rig.daemon.post("d", content)
        rig.expect(b"\xfd" + sent)


@pytest.mark.parametrize("content", [{"text": "H" * 31}, {"text": "HHH|"}, {"text": "HHH°"},
                                     {"text": "HHHH", "blink": True}])
def test_the_daemon_scrolls_everything_else_in_from_the_right(make_rig, content):
    rig = make_rig("scdm168")
    rig.daemon.post("d", {**content, "scroll_step": "1m"})
    assert columns_of(wait_until(rig.decoder.rows)) == [()] * 15 + [tuple(range(7))]


def left_halves(rig):
    return [columns_of(read_bitmap(frame[2:])) for frame in list(rig.decoder.frames)
            if frame[:2] == b"\xfc\0"]


def test_a_scroll_moves_one_strip_to_the_left(make_rig):
    rig = make_rig("scdm168")
    letters = [column for letter in "HTE" for column in columns_of(bitmap(rig, letter + "|"))[:6]]
    strip = [()] * 8 + letters + [tuple(range(7))] + [()] * 7
    windows = [strip[x:x + 8] for x in range(len(strip) - 7)]
    rig.show({"text": "ab"}, "ab")
    start = len(left_halves(rig))
    rig.daemon.post("d", {"text": "HTE|", "scroll_step": "130ms"})
    wait_until(lambda: len(left_halves(rig)) > start + 12)
    places = [windows.index(half) for half in left_halves(rig)[start:start + 12]]
    # A busy machine may skip steps, and so start a second pass.
    assert sum(after > before for before, after in zip(places, places[1:])) >= 8


def test_each_character_of_the_5x7_font_has_its_own_shape(make_rig):
    rig = make_rig("scdm168")
    shapes = {}
    for count, character in enumerate([*map(chr, range(0x20, 0x7F)), "°"], 1):
        # The tilde is not in the module's font, so the daemon draws the pair.
        assert rig.daemon.post("d", {"text": character + "~"})["warnings"] == []
        wait_for(lambda: len(left_halves(rig)), count)
        assert shapes.setdefault(tuple(left_halves(rig)[-1]), character) == character


def test_only_a_changed_half_is_sent_until_another_command_draws(make_rig):
    rig = make_rig("scdm168")
    dot = " FF FF FF FF 7F FF FF FF"
    for content, sent in [({"bitmap": ["#"]}, f"FC 00 {dot} FC 01 {DARK}"),
                          ({"bitmap": ["#.......#"]}, f"FC 01 {dot}"),
                          ({"bitmap": ["........#"]}, f"FC 00 {DARK}"), ("ab", "FE 61 62"),
                          ({"bitmap": ["........#"]}, f"FC 00 {DARK} FC 01 {dot}")]:
        rig.daemon.post("d", content)
        rig.expect(sent)
    rig.command("animation", direction="up", location=1)
    rig.command("resume")
    rig.expect(f"F8 00 01 FC 00 {DARK} FC 01 {dot}")


def test_a_bar_a_missing_glyph_and_what_is_refused(make_rig):
    rig = make_rig("scdm168")
    assert bitmap(rig, {"bar": 25}) == ["####" + "." * 12] * 8
    assert "€" in rig.show("5€", "5_")["warnings"][0]
    for content in ({"segments": [1]}, {"bitmap": ["#" * 17]}, {"bitmap": ["#"] * 9}):
        assert rig.daemon.request("PUT", "/v1/displays/d", content).status == 422


@pytest.mark.parametrize("option, sent", [
    ({}, f"FC 00 FF FF FF FF 3F 7F 7F FF FC 01 {DARK}"),
    ({"invert": True}, "FC 00 00 00 00 00 C0 80 80 00 FC 01" + " 00" * 8),
    ({"mirror": True}, f"FC 00 FF FF FF FF FC FE FE FF FC 01 {DARK}"),
    ({"transpose": True}, f"FC 00 FF FF FF FF 1F 7F FF FF FC 01 {DARK}"),
    ({"row_order": [7, 6, 5, 4, 3, 2, 1, 0]}, f"FC 00 FF FF FF FF FF 7F 7F 3F FC 01 {DARK}"),
    ({"swap_halves": True}, f"FC 01 FF FF FF FF 3F 7F 7F FF FC 00 {DARK}"),
])
def test_orientation_options_apply_to_pages_and_saved_glyphs(make_rig, option, sent):
    rig, corner = make_rig("scdm168", **option), ["##", "#", "#"]
    rig.daemon.post("d", {"bitmap": corner})
    rig.expect(sent)
    rig.command("save_glyph", slot=2, bitmap=corner)
    rig.expect(b"\xf9\2" + bytes.fromhex(sent)[2:10])


def test_swap_characters_and_pad_scroll(make_rig):
    rig = make_rig("scdm168", swap_characters=True, pad_scroll=True)
    rig.show("42", "24")
    rig.show("abc", "abc".ljust(30))
    rig.command("characters", codes=[65, 66])
    rig.shows("BA")
    rig.command("scroll", text="x")
    rig.shows("x".ljust(30))


@pytest.mark.parametrize("speed, sent", [({}, ""), ({"speed": 0}, "FA 39"),
                                         ({"speed": 3}, "FA 21")])
def test_the_speed_is_sent_once_after_opening_if_set(make_rig, speed, sent):
    rig = make_rig("scdm168", settle=False, refresh="100ms", **speed)
    rig.expect(sent + " FE 20 20" * 3)
    rig.replug()
    wait_for(lambda: rig.wire.received.count(0xFA), 2 if sent else 0)


@pytest.mark.parametrize("options, column", [({}, 0.125), ({"column_ms": 160}, 0.16)])
def test_a_refresh_waits_for_the_end_of_a_pass(make_rig, options, column):
    rig = make_rig("scdm168", speed=3, refresh="100ms", **options)
    began = time.monotonic()
    rig.daemon.post("d", "abc")
    wait_until(lambda: rig.fresh().count(b"\xfdabc") >= 2)
    # Three characters of 8 columns enter and leave 16 columns.
    assert time.monotonic() - began >= 40 * column
