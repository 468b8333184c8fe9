"""For seeded pictures, the chips hold the same after the daemon as after an outside driver."""
import random

import pytest

from support.boards import LEVELS, logged_decoder, width_of
from support.boards import random_bitmap as bitmap
from support.judges.node_drivers import johnny_five, npm_tm1637
from support.judges.python_drivers import adafruit, luma, raspberrypi_tm1637
from support.waiting import wait_for

pytest_plugins = ["support.rig"]

PICTURES = 16
DIGITS = "0123456789"
# What the driver's font and ours draw alike. Other shapes are compared as raw segments.
LETTERS = DIGITS + " -AbCdEFHLnPrt"
# The same on fourteen segments, where each segment is in several of them.
FOURTEEN = "1246789ABCDFGHJKLMNPQRTUVWXYZ"


def text(characters, points=False, colon=False):
    def make(dice, width):
        cells = [dice.choice(characters) + "." * (points and dice.random() < 0.3)
                 for _ in range(width)]
        if colon and dice.random() < 0.5:
            cells[1] = cells[1][0] + ":"
        return {"text": "".join(cells)}
    return make


def segments(limit):
    return lambda dice, width: {"segments": [dice.randrange(limit) for _ in range(width)]}


def tm1637(board):
    return {"model": "tm1637", "board": board}


def max7219(board, chips, **keys):
    return {"model": "max7219", "board": board, "chips": chips, **keys}


def ht16k33(board, **keys):
    return {"model": "ht16k33", "board": board, **keys}


JOINED = [0x73, 0x71]
J5_MATRIX = {"controller": "HT16K33", "isMatrix": True}
# luma has a chain's input at the left unless it is told to rotate, or to reverse the blocks.
REVERSED = {"blocks_arranged_in_reverse_order": True}

# For each judge: a display, its pictures, and the driver's options for the same module.
CASES = {
    raspberrypi_tm1637: [
        (tm1637("clock"), text(LETTERS, colon=True), {"kind": "TM1637"}),
        (tm1637("clock"), segments(0x80), {"kind": "TM1637"}),
        (tm1637("points"), text(LETTERS, points=True), {"kind": "TM1637Decimal"}),
        (tm1637("points"), segments(0x100), {"kind": "TM1637Decimal"}),
        (tm1637("six_in_order"), text(LETTERS, points=True), {"kind": "TM1637Decimal"}),
    ],
    npm_tm1637: [(tm1637("points"), text(DIGITS, points=True), {})],
    luma: [
        (max7219("digits", 1), text(LETTERS, points=True), {"cascaded": 1}),
        (max7219("digits", 3), text(LETTERS, points=True), {"cascaded": 3}),
        (max7219("fc16", 4), bitmap, {"cascaded": 4, "block_orientation": -90, "rotate": 2}),
        (max7219("fc16", 4, upside_down=True), bitmap, {"cascaded": 4, "block_orientation": -90}),
        (max7219("fc16", 3, reverse=True), bitmap, {"cascaded": 3, "block_orientation": 90}),
        (max7219("icstation", 2), bitmap, {"cascaded": 2, "block_orientation": -90, **REVERSED}),
        (max7219("generic", 1), bitmap, {"cascaded": 1, "rotate": 2}),
        (max7219("generic", 32, upside_down=True), bitmap, {"cascaded": 32}),
    ],
    adafruit: [
        (ht16k33("digits"), text(LETTERS, points=True, colon=True), {"kind": "segments.Seg7x4"}),
        (ht16k33("digits", address=JOINED), segments(0x100),
         {"kind": "segments.Seg7x4", "address": JOINED}),
        (ht16k33("digits_large"), text(LETTERS, colon=True), {"kind": "segments.BigSeg7x4"}),
        (ht16k33("alphanumeric", address=JOINED), text(FOURTEEN, points=True),
         {"kind": "segments.Seg14x4", "address": JOINED}),
        (ht16k33("alphanumeric"), segments(0x40), {"kind": "segments.Seg14x4"}),
        (ht16k33("8x8"), bitmap, {"kind": "matrix.Matrix8x8"}),
        (ht16k33("16x8", address=JOINED), bitmap,
         {"kind": "matrix.MatrixBackpack16x8", "address": JOINED}),
        (ht16k33("16x8_wing", address=JOINED), bitmap,
         {"kind": "matrix.Matrix16x8", "address": JOINED, "rows_from_bottom": True}),
    ],
    johnny_five: [
        (max7219("digits", 1), text(DIGITS, points=True), {}),
        (max7219("fc16", 4), bitmap, {"isMatrix": True, "devices": 4}),
        (ht16k33("digits"), text(DIGITS, points=True, colon=True), {"controller": "HT16K33"}),
        (ht16k33("8x8", address=JOINED, upside_down=True), bitmap,
         {**J5_MATRIX, "addresses": JOINED, "rotation": 2}),
        (ht16k33("8x8", mirror=True, transpose=True), bitmap, {**J5_MATRIX, "rotation": 3}),
        (ht16k33("16x8"), bitmap, {**J5_MATRIX, "dims": "8x16"}),
    ],
}
SWITCH_OFF = (luma, johnny_five)


def seeded_pictures(judge, rig, make):
    """They go through every level of brightness, but npm's tm1637 always sends the lowest."""
    dice, width = random.Random(f"{judge.__name__} {rig.name}"), width_of(rig)
    levels = 1 if judge is npm_tm1637 else LEVELS[rig.model]
    return [(make(dice, width), level % levels, judge not in SWITCH_OFF or number % 5 != 4)
            for number, level in enumerate(dice.sample(range(PICTURES), PICTURES))]


def held(chips):
    assert not chips.errors, chips.errors
    return chips.memories(), chips.lights()


@pytest.mark.parametrize("judge", CASES, ids=lambda judge: judge.__name__)
def test_the_chips_hold_what_the_driver_would_put_there(make_rigs, judge):
    rigs = make_rigs([keys for keys, *_ in CASES[judge]])
    for rig, (keys, make, options) in zip(rigs, CASES[judge]):
        pictures = seeded_pictures(judge, rig, make)
        sent = judge([{**content, "level": level, "on": on} for content, level, on in pictures],
                     **options)
        theirs = logged_decoder(**keys)
        for (content, level, on), frames in zip(pictures, sent, strict=True):
            for frame in frames:
                theirs.take(*frame)
            memories, lights = held(theirs)
            if judge is johnny_five and keys == ht16k33("digits"):
                # It sets the colon's whole byte, where the board has only this bit.
                memories[0][4] &= 0x02
            rig.light({"state": on, "brightness": 100 * (level + 1) // LEVELS[rig.model]})
            assert rig.daemon.post(rig.name, content)["warnings"] == []
            wait_for(lambda: rig.wire.frames and (keys, content, *held(rig.decoder)),
                     (keys, content, memories, lights))
