"""What the models' pages say a user will see, held against each board's decoder."""
import itertools
import re

import pytest
import yaml

from support.boards import BOARDS, every_board, logged_decoder
from support.decoders.board import turn_rows
from support.decoders.ht16k33 import Ht16k33
from support.decoders.max7219 import Max7219
from support.manual import code_blocks, read_page, section
from support.waiting import wait_for, wait_until

pytest_plugins = ["support.rig"]

each_model = pytest.mark.parametrize("model", BOARDS)
PATTERN = code_blocks(read_page("models/max7219"), "text")[0].split()
F = [row[:8] for row in PATTERN]


def flip(rows, swap, across, down):
    rows = ["".join(column) for column in zip(*rows)] if swap else rows
    return [row[::-1 if across else 1] for row in rows[::-1 if down else 1]]


# The eight ways that a block can lie, and where each puts the F's stem and its long bar.
WAYS = {(swap, across, down): (("left", "right")[across], ("top", "bottom")[down])[::1 - 2 * swap]
        for swap, across, down in itertools.product((False, True), repeat=3)}


class Lying:
    """A matrix of one block that is mounted or wired in one of the WAYS."""
    is_matrix = True

    def __init__(self, board, way):
        self.board, self.way, self.take = board, way, board.take

    def picture(self):
        return flip(self.board.rows(), *self.way)


def describe(board):
    """In the words of the tables."""
    if not board.is_matrix:
        text = board.text()
        return "Broken digits, and the third is dark" if re.fullmatch(r"\?. .", text) \
            else f"`{text}`"
    rows = board.picture()
    for way, (stem, bar) in WAYS.items():
        for left in range(0, len(rows[0]), 8):
            block = [row[left:left + 8] for row in rows]
            if block == flip(F, *way):
                return f"Stem {stem}, long bar {bar}"
            if block == flip([row[1:] + row[0] for row in F], *way):
                return "A torn F"
    return "Nothing known"


@pytest.fixture
def patterns(make_rigs):
    """Gives, for each display, the frames up to and including its test pattern."""
    def make(displays):
        rigs = make_rigs(displays)
        for rig in rigs:
            rig.command("test_pattern")
            wait_until(lambda: rig.text().strip())
            # Once the light has changed too, the whole picture is there.
            rig.light({"brightness": 1})
            wait_until(lambda: rig.wire.frames and set(rig.decoder.lights()) == {0})
        return [rig.wire.frames for rig in rigs]
    return make


def fed(board, frames):
    for frame in frames:
        board.take(*frame)
    return board


def is_right(board):
    if not board.is_matrix:
        return board.text() in ("12:34", "1.234", "1.23456")
    return board.picture() in (F, PATTERN)


def tables(model):
    """For each board to start with: what is seen, and the keys to set then."""
    found = re.findall(r"^\| With `board: (\w+)` you see \| Set \|\n.*\n((?:\|.*\n)+)",
                       read_page(f"models/{model}"), re.M)
    return {start: {seen: yaml.safe_load("{" + keys.replace("`", "") + "}")
                    for seen, keys in re.findall(r"^\| (.*) \| (.*) \|$", rows, re.M)}
            for start, rows in found}


def modules(model, boards, **keys):
    return [lambda board=board: logged_decoder(model, board=board, **keys) for board in boards]


def lying(decoder, board):
    return [lambda way=way: Lying(decoder(board), way) for way in WAYS]


# Whatever a user may own, by the table that they would use.
OWNED = {
    ("tm1637", "six_in_order"): modules("tm1637", BOARDS["tm1637"]),
    ("max7219", "fc16"): modules("max7219", BOARDS["max7219"][1:]) + lying(Max7219, "fc16"),
    ("ht16k33", "digits"): modules("ht16k33", ["digits", "digits_large", "alphanumeric"]),
    ("ht16k33", "16x8"): [*modules("ht16k33", ["16x8", "16x8_wing"]),
                          *modules("ht16k33", ["16x8", "16x8_wing"], upside_down=True)],
    ("ht16k33", "8x8"): lying(Ht16k33, "8x8") + lying(Ht16k33, "8x8_plain"),
}


@pytest.mark.parametrize("model, start", OWNED)
def test_each_table_leads_to_the_right_setting(patterns, model, start):
    assert {(model, first) for first in tables(model)} == {key for key in OWNED if key[0] == model}
    table, owned = tables(model)[start], OWNED[model, start]
    first = [{"model": model, "board": start}] * len(owned)
    seen = [describe(fed(make(), frames)) for make, frames in zip(owned, patterns(first))]
    assert set(seen) == set(table)
    settings = [{**keys, **table[words]} for keys, words in zip(first, seen)]
    if "A torn F" in table:
        # The page says to look again, and to keep that board.
        again = [describe(fed(make(), frames)) for make, frames in zip(owned, patterns(settings))]
        settings = [{**table[words], **keys} for keys, words in zip(settings, again)]
    for make, keys, frames in zip(owned, settings, patterns(settings)):
        assert is_right(fed(make(), frames)), keys


@each_model
def test_a_wrong_board_does_not_show_the_pattern_of_the_setting(patterns, model):
    alike = set()
    for setting, frames in zip(BOARDS[model], patterns(every_board(model))):
        seen = {board: fed(logged_decoder(model, board=board), frames).text()
                for board in BOARDS[model]}
        alike |= {(setting, board) for board in seen
                  if board != setting and seen[board] == seen[setting]}
    # That one is harmless: the digits are right, and their points are never used.
    assert alike == ({("digits_large", "digits")} if model == "ht16k33" else set())


@pytest.mark.parametrize("board", ["fc16", "digits"])
def test_the_signs_of_a_wrong_chain(patterns, board):
    def seen(chips, frames, **keys):
        """Each chip's memory, from the left."""
        chain = fed(Max7219(board, chips, **keys), frames)
        return chain.memories()[::-1 if chain.reverse else 1]

    two, three, four = patterns([{"model": "max7219", "board": board, "chips": chips}
                                 for chips in (2, 3, 4)])
    start = seen(3, three)[0]
    assert seen(3, three, reverse=True)[-1] == start
    assert start not in seen(3, four)
    farthest, *others = seen(3, two)
    assert others[0] == start and farthest[:7] == others[1][:7]


def test_the_pictures_of_the_pattern(patterns):
    [frames] = patterns([{"model": "max7219", "board": "fc16", "chips": 2, "upside_down": True}])
    assert turn_rows(fed(Max7219("fc16", 2), frames).rows()) == PATTERN
    assert code_blocks(read_page("models/ht16k33"), "text")[0].split() == PATTERN


@each_model
def test_how_content_looks(make_rigs, model):
    head, _, *rows = [re.findall(r"`(.*?)`", line) for line in
                      re.findall(r"^\|.*", section(f"models/{model}", "How content looks"), re.M)]
    rigs = make_rigs([{"model": model, "board": board} for board in head])
    assert rows
    for content, *texts in rows:
        for rig, text in zip(rigs, texts, strict=True):
            rig.daemon.post(rig.name, content)
            wait_for(lambda: rig.text().strip(), text)


@each_model
def test_the_page_says_once_that_no_module_was_tried(model):
    assert " ".join(read_page(f"models/{model}").split()).count("not tried on a real module") == 1
