"""What the TM1637, the MAX7219 and the HT16K33 all do, on each of their boards."""
import datetime
import random

import pytest

from support.boards import (BOARDS, LEVELS, SEVERAL_MODULES, WITHOUT_POINTS, every_board,
                            logged_decoder, random_bitmap, width_of)
from support.daemon import run_glyphd
from support.waiting import wait_for, wait_until

pytest_plugins = ["support.rig"]

each_model = pytest.mark.parametrize("model", BOARDS)
# The frames of one refresh, for each module that has an address.
REFRESH_FRAMES = {"tm1637": 3, "max7219": 13, "ht16k33": 5}


def show_random(rig, dice):
    """Draws any dots, or any segments and points, and waits until they are seen."""
    if rig.decoder.is_matrix:
        content = random_bitmap(dice, width_of(rig))
        seen = content["bitmap"]
    else:
        names = "abcdefg" if getattr(rig.decoder, "board", "") in WITHOUT_POINTS else "abcdefg."
        seen = [set(dice.sample(names, dice.randint(0, len(names)))) for _ in range(width_of(rig))]
        content = {"segments": [sum(1 << names.index(name) for name in cell) for cell in seen]}
        if rig.decoder.is_fourteen:
            seen = [cell | {"G"} if "g" in cell else cell for cell in seen]
        if rig.decoder.upside_down:
            seen[-1].discard(".")
    rig.daemon.post(rig.name, content)
    wait_for(rig.picture, seen)


def lights(rig):
    """The levels that its chips have, and None for those that are dark."""
    return rig.wire.frames and set(rig.decoder.lights())


def test_the_tables_here_cover_the_catalogue(make_rig):
    models = make_rig("sled").daemon.request("GET", "/v1/models").json
    assert {model["name"]: [board["name"] for board in model["boards"]]
            for model in models if len(model.get("boards", ())) > 1} == BOARDS


@each_model
def test_any_picture_on_any_board_either_way_up(make_rigs, model):
    dice = random.Random(model)
    for rig in make_rigs([keys for more in ({}, SEVERAL_MODULES[model]) for turned in (False, True)
                          for keys in every_board(model, upside_down=turned, **more)]):
        for _ in range(6):
            show_random(rig, dice)


@pytest.mark.parametrize("upside_down", [False, True])
def test_numbers_and_times_on_every_board_of_segments(make_rigs, upside_down):
    contents = [21.5, -3.14159, {"number": 7, "decimals": 0}, "unavailable", {"countdown": 0}]
    rows = [
        ("tm1637", "clock", "  22", "  -3", "   7", "----", "00:00"),
        ("tm1637", "points", " 21.5", "-3.14", "   7", "----", "00.00"),
        ("tm1637", "six", "   21.5", "-3.1416", "     7", "------", "  00.00"),
        ("tm1637", "six_in_order", "   21.5", "-3.1416", "     7", "------", "  00.00"),
        ("max7219", "digits", "     21.5", " -3.14159", "       7", "--------", "    00.00"),
        ("ht16k33", "digits", " 21.5", "-3.14", "   7", "----", "00:00"),
        ("ht16k33", "digits_large", "  22", "  -3", "   7", "----", "00:00"),
        ("ht16k33", "alphanumeric", " 21.5", "-3.14", "   7", "----", "00.00"),
    ]
    rigs = make_rigs([{"model": model, "board": board, "upside_down": upside_down}
                      for model, board, *_ in rows])
    for rig, (_, _, *texts) in zip(rigs, rows):
        for content, text in zip(contents, texts, strict=True):
            rig.show(content if isinstance(content, dict) else str(content), text)


def test_fourteen_segments_upside_down_are_the_same_letters(make_rigs):
    upright, turned = make_rigs([{"model": "ht16k33", "board": "alphanumeric", "upside_down": way}
                                 for way in (False, True)])
    for text in ("K.MNT", "WX.YZ"):
        upright.show({"text": text}, text)
        turned.show({"text": text}, text)
        assert upright.decoder.memories() != turned.decoder.memories()


@each_model
def test_the_light_reaches_every_level_and_leaves_the_picture(make_rigs, model):
    [rig] = make_rigs(every_board(model, **SEVERAL_MODULES[model])[:1])
    show_random(rig, random.Random(model))
    picture, levels = rig.picture(), LEVELS[model]
    assert lights(rig) == {levels - 1}
    for level in range(levels):
        # The least and the most percent that give this level.
        for brightness in (100 * level // levels + 1, 100 * (level + 1) // levels):
            rig.light("OFF")
            wait_for(lambda: lights(rig), {None})
            rig.light({"state": "ON", "brightness": brightness})
            wait_for(lambda: lights(rig), {level})
            assert rig.picture() == picture


@each_model
def test_the_night_dims_or_switches_off_from_the_first_frame(make_rigs, model):
    now, hour = datetime.datetime.now(datetime.timezone.utc), datetime.timedelta(hours=1)
    night = {"from": f"{now - hour:%H:%M}", "to": f"{now + hour:%H:%M}"}
    levels = LEVELS[model]
    nights = {level: {"brightness": 100 * (level + 1) // levels} for level in range(levels)}
    nights[None] = {"state": "off"}
    keys = every_board(model)[0]
    for level, rig in zip(nights, make_rigs([{**keys, "night": {**night, **light}}
                                             for light in nights.values()])):
        replay = logged_decoder(**keys)
        for frame in rig.wire.frames:
            replay.take(*frame)
            assert replay.lights() in ([None], [level])
        assert lights(rig) == {level}


@each_model
@pytest.mark.parametrize("light", [{"brightness": 30}, {"state": "OFF"}], ids=["dim", "off"])
def test_a_refresh_changes_nothing_but_revives_a_chip_that_lost_power(make_rigs, model, light):
    displays = every_board(model, refresh="200ms", **SEVERAL_MODULES[model])
    rigs = make_rigs(displays)
    for rig in rigs:
        show_random(rig, random.Random(model))
        rig.light(light)
        wait_for(lambda: lights(rig), {None if "state" in light else 3 * LEVELS[model] // 10})
    starts = [len(rig.wire.frames) for rig in rigs]
    for rig, keys, start in zip(rigs, displays, starts):
        # From anywhere in one refresh, this many frames hold the whole of the next.
        end = start + 2 * REFRESH_FRAMES[model] * len(keys.get("address", [0]))
        wait_until(lambda: len(rig.wire.frames) >= end)
        steady, revived = logged_decoder(**keys), logged_decoder(**keys)
        for frame in rig.wire.frames[:start]:
            steady.take(*frame)
        before = steady.picture(), steady.lights()
        for frame in rig.wire.frames[start:end]:
            steady.take(*frame)
            assert (steady.picture(), steady.lights()) == before
        # A refresh begins as the opening does. No chip lights up before its memory is filled.
        for frame in rig.wire.frames[rig.wire.frames.index(rig.wire.frames[0], start):end]:
            revived.take(*frame)
            assert all(level is None or None not in memory
                       for level, memory in zip(revived.lights(), revived.memories()))
        assert (revived.leds(), revived.lights()) == (steady.leds(), steady.lights())


@each_model
def test_pages_take_turns_and_a_stop_blanks(make_rig, model):
    rig = make_rig(model, board=BOARDS[model][0], settle=False, pages={
        "one": {"text": "1111", "duration": "100ms"}, "two": {"number": 2222, "duration": "100ms"}})
    for text in ("1111", "2222", "1111"):
        wait_for(lambda: (rig.text() or "").strip(), text)
    rig.daemon.post("d/notify", {"text": "door", "duration": "1h"})
    wait_for(lambda: rig.text().strip(), "door")
    rig.daemon.stop()
    assert rig.text().isspace()


@each_model
def test_a_sensor_with_conditions(make_rig, broker, model):
    sensors, top = broker.client(), {"mqtt": broker.section}
    sensors.publish("heat", "215", retain=True)
    rig = make_rig(model, board=BOARDS[model][0], settle=False, top=top, pages={
        "heat": {"topic": "heat", "valid_if": {"topic": "alive", "is": 1}},
        "leak": {"text": "HELP", "priority": 9, "show_if": {"topic": "leak", "is": 1}}})
    wait_for(lambda: (rig.text() or "").strip(), "215")
    for topic, value, text in [("leak", "1", "HELP"), ("leak", "0", "215"),
                               ("alive", "0", "-" * width_of(rig))]:
        sensors.publish(topic, value, retain=True)
        wait_for(lambda: rig.text().strip(), text)


def test_a_module_that_a_reload_takes_away_is_blanked(make_rig):
    rig = make_rig("ht16k33", board="digits", address=[0x70, 0x71], upside_down=True)
    rig.show("1234.5678", "1234.5678")
    display = {**rig.daemon.config["displays"]["d"], "address": 0x71}
    assert rig.daemon.reload({**rig.daemon.config, "displays": {"d": display}})
    rig.shows("    1235")


@pytest.mark.parametrize("model, before, after", [
    ("tm1637", {"board": "six_in_order"}, {"board": "six"}),
    ("max7219", {"board": "fc16"}, {"board": "digits", "chips": 2, "reverse": True}),
    ("ht16k33", {"board": "digits"}, {"board": "digits", "upside_down": True}),
])
def test_a_reload_draws_the_page_for_the_new_setting(make_rig, model, before, after):
    rig = make_rig(model, **before)
    rig.daemon.post("d", "21.5")
    wait_until(lambda: rig.text().strip())
    display = {**rig.daemon.config["displays"]["d"], **after}
    assert rig.daemon.reload({**rig.daemon.config, "displays": {"d": display}})

    def seen():
        """By a module that had only the frames since the last set-up."""
        frames, board = rig.wire.frames, logged_decoder(model, **after)
        start = max(at for at, (frame, _) in enumerate(frames) if frame[0] == frames[0][0][0])
        for frame in frames[start:]:
            board.take(*frame)
        return not board.errors and (board.text() or "").strip()
    wait_for(seen, "21.5")


@pytest.mark.parametrize("keys, name", [
    ({"model": "tm1637", "board": "six"}, "d0    "),
    ({"model": "max7219", "board": "digits", "chips": 2}, "d0".ljust(16)),
    ({"model": "ht16k33", "board": "digits", "address": [0x77, 0x70]}, " 119 112"),
], ids=list(BOARDS))
def test_identify_and_resume(make_rigs, keys, name):
    [rig] = make_rigs([keys])
    blank = rig.text()
    rig.light("OFF")
    rig.command("identify")
    rig.shows(name)
    wait_until(lambda: None not in lights(rig))
    rig.command("resume")
    rig.shows(blank)
    wait_for(lambda: lights(rig), {None})


@pytest.mark.parametrize("upside_down", [False, True])
def test_a_command_for_one_module_leaves_the_others(make_rigs, upside_down):
    chain, joined = make_rigs([
        {"model": "max7219", "board": "digits", "chips": 3, "upside_down": upside_down},
        {"model": "ht16k33", "board": "digits", "address": [0x71, 0x70], "upside_down": upside_down}
    ])
    chain.command("test_pattern", module=0)
    chain.shows("1.2345678" + " " * 16)
    chain.command("identify", module=2)
    wait_for(lambda: chain.text()[-16:], " " * 8 + "d0      ")
    joined.command("test_pattern", module=1)
    joined.shows("    1.234")
    reply = chain.daemon.request("POST", "/v1/displays/d0/command",
                                 {"command": "identify", "module": 3})
    assert reply.status == 422 and "0 to 2" in reply.json["error"]


@pytest.mark.parametrize("keys, hints", [
    *[(f"model: {model}{board}", ["board", *BOARDS[model]])
      for model in BOARDS for board in ("", ", board: other")],
    *[(f"model: max7219, board: fc16, chips: {chips}", ["chips", "1 to 32"])
      for chips in (0, 33, 1.5, "four")],
    *[(f"model: ht16k33, board: 8x8, address: {address}", ["address", "0x70 to 0x77"])
      for address in ("0x6F", "0x78", 70, "[0x70, 71]")],
    ("model: ht16k33, board: 8x8, address: [0x71, 0x71]", ["0x71", "repeated"]),
    ("model: ht16k33, board: alphanumeric, mirror: true", ["mirror", "matrix"]),
    ("model: max7219, board: digits, transpose: true", ["transpose", "matrix"]),
    ("model: tm1637, board: six, chips: 2", ["chips", "upside_down"]),
])
def test_a_wrong_key_is_refused_with_the_choices(tmp_path, keys, hints):
    path = tmp_path / "wrong.yaml"
    path.write_text(f"buses: {{b: {{type: virtual}}}}\ndisplays: {{d: {{bus: b, {keys}}}}}")
    result = run_glyphd("check", "-c", path)
    assert result.returncode != 0 and all(hint in result.stderr for hint in hints), result.stderr
