"""The frames of the TM1637, the MAX7219 and the HT16K33: their order, and what they leave out."""
import itertools
import random

import pytest

from support.boards import random_bitmap
from support.decoders.ht16k33 import Ht16k33
from support.decoders.max7219 import Max7219
from support.waiting import wait_for, wait_until

pytest_plugins = ["support.rig"]

DARK_MEMORY = "00" + " 00" * 16


def check_frames(rig, opening, steps):
    """Each step is a light or content, and the frames that it causes, parted by commas."""
    expected = []
    for request, frames in [(None, opening), *steps]:
        if request:
            is_light = {"state", "brightness"} & set(request)
            rig.daemon.post("d/light" if is_light else "d", request)
        expected += frames.split(", ") if frames else []
        wait_until(lambda: len(rig.wire.frames) >= len(expected), lambda: rig.daemon.log)
    rig.daemon.stop()
    assert [frame.hex(" ").upper() + (f" to {address:X}" if address else "")
            for frame, address in rig.wire.frames] == expected


def test_a_tm1637_gets_whole_pictures_and_its_light_alone(make_rig):
    check_frames(make_rig("tm1637", board="six", on_stop="keep"),
                 "40, C0 00 00 00 00 00 00, 8F", [
        ({"text": "1.23456"}, "40, C0 4F 5B 86 7D 6D 66, 8F"),
        ({"number": 1.23456}, ""),
        ({"brightness": 1}, "88"),
        ({"state": "OFF"}, "80"),
        ({"text": "8"}, "40, C0 00 00 7F 00 00 00, 80"),
        ({"state": "ON"}, "88"),
    ])


def test_a_max7219_gets_only_the_lines_that_changed(make_rig):
    opening = ["0F 00", "0B 07", "09 00", "0A 0F", *(f"0{line} 00" for line in range(1, 9)),
               "0C 01"]
    check_frames(make_rig("max7219", board="fc16", chips=2, on_stop="keep"),
                 ", ".join(f"{word} {word}" for word in opening), [
        ({"bitmap": ["#"]}, "01 80 00 00"),
        ({"bitmap": ["#", "", "." * 15 + "#"]}, "00 00 03 01"),
        ({"bitmap": ["#.......#", "", ".#" + "." * 12 + "#"]}, "00 00 01 80, 03 40 03 02"),
        ({"brightness": 50}, "0A 07 0A 07"),
        ({"state": "OFF"}, "0C 00 0C 00"),
        ({"state": "ON", "brightness": 1}, "0A 00 0A 00, 0C 01 0C 01"),
    ])


def test_joined_ht16k33s_get_only_what_changed_for_them(make_rig):
    opening = [f"{frame} to {address}" for address in (74, 70)
               for frame in ("21", "A0", DARK_MEMORY, "EF", "81")]
    check_frames(make_rig("ht16k33", board="8x8", address=[0x74, 0x70], on_stop="keep"),
                 ", ".join(opening), [
        ({"bitmap": ["#"]}, "00 80" + " 00" * 15 + " to 74"),
        ({"bitmap": ["#", "." * 9 + "#"]}, "00 00 00 01" + " 00" * 13 + " to 70"),
        ({"brightness": 50}, "E7 to 74, E7 to 70"),
        ({"state": "OFF"}, "80 to 74, 80 to 70"),
    ])


def test_ht16k33s_share_a_bus_but_no_address(start_daemon):
    daemon = start_daemon({"buses": {"b": {"type": "virtual"}}, "displays": {
        "one": {"model": "ht16k33", "bus": "b", "board": "digits"},
        "two": {"model": "ht16k33", "bus": "b", "board": "8x8", "address": 0x71}}}).wait_healthy()
    assert not daemon.reload({**daemon.config, "displays": {
        name: {**keys, "address": 0x71} for name, keys in daemon.config["displays"].items()}})
    assert "0x71 is repeated" in daemon.log


def wirings(lines, shift=0):
    """The eight ways to lay these lines on a block, where the first dot is on the bit shift."""
    for swap, flip_line, flip_bit in itertools.product((False, True), repeat=3):
        def wiring(x, y, swap=swap, flip_line=flip_line, flip_bit=flip_bit):
            line, bit = (x, y) if swap else (y, x)
            line, bit = 7 - line if flip_line else line, 7 - bit if flip_bit else bit
            return lines[line], (bit + shift) % 8
        yield wiring


def settings_of(*keys):
    return [dict(zip(keys, values))
            for values in itertools.product((False, True), repeat=len(keys))]


def readings(rigs, width, decoders):
    """For each rig, which of the decoders see the bitmap that it was given."""
    content = random_bitmap(random.Random(width), width)
    for rig in rigs:
        rig.daemon.post(rig.name, content)
    # A stop sends what is still waiting.
    rigs[0].daemon.stop()
    for rig in rigs:
        boards = decoders()
        for board, frame in itertools.product(boards, rig.wire.frames):
            board.take(*frame)
        yield from (number for number, board in enumerate(boards)
                    if board.rows() == content["bitmap"])


@pytest.mark.parametrize("board", ["fc16", "icstation", "parola", "generic"])
def test_each_wiring_and_order_of_a_chain_has_one_setting(make_rigs, board):
    def decoders():
        return [Max7219(board, 2, reverse, wiring=wiring)
                for wiring in wirings(range(1, 9)) for reverse in (False, True)]

    rigs = make_rigs([{"model": "max7219", "board": board, "chips": 2, "on_stop": "keep", **keys}
                      for keys in settings_of("upside_down", "mirror", "transpose", "reverse")])
    assert sorted(readings(rigs, 16, decoders)) == list(range(16))


@pytest.mark.parametrize("board, shift", [("8x8", 7), ("8x8_plain", 0)])
def test_each_wiring_of_an_ht16k33_has_one_setting(make_rigs, board, shift):
    def decoders():
        return [Ht16k33(board, wiring=wiring) for wiring in wirings(range(0, 16, 2), shift)]

    rigs = make_rigs([{"model": "ht16k33", "board": board, "on_stop": "keep", **keys}
                      for keys in settings_of("upside_down", "mirror", "transpose")])
    assert sorted(readings(rigs, 8, decoders)) == list(range(8))


def test_the_longest_chains(make_rigs):
    digits, turned, matrix, joined = make_rigs([
        {"model": "max7219", "board": "digits", "chips": 32},
        {"model": "max7219", "board": "digits", "chips": 32, "reverse": True, "upside_down": True},
        {"model": "max7219", "board": "fc16", "chips": 32, "reverse": True},
        {"model": "ht16k33", "board": "16x8_wing", "address": list(range(0x77, 0x6F, -1))}])
    dice = random.Random(32)
    text = "".join(dice.choices("0123456789", k=255))
    for rig in (digits, turned):
        rig.show({"text": text}, text + " ")
    assert digits.decoder.memories()[0] != turned.decoder.memories()[0]
    for rig, width in ((matrix, 256), (joined, 128)):
        content = random_bitmap(dice, width)
        rig.daemon.post(rig.name, content)
        wait_for(rig.picture, content["bitmap"])
