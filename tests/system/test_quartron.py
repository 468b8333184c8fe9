"""The QUARTRON's glyphs, on a virtual bus. Its GPIO lines are tested against a real kernel."""
import pytest

from support.daemon import Daemon, run_glyphd

pytest_plugins = ["support.rig"]

NO_VALUE = " . . . ."


def test_without_a_minus_no_negative_number_loses_its_sign(make_rig):
    rig = make_rig("quartron")
    for content in ("-5", "−5", "-.5", "-123456", {"number": 5, "offset": -7},
                    {"number": -5, "pad": True}, {"text": "-5°"}, {"text": "- 5"},
                    {"text": "out -12"}):
        assert rig.show("1", "   1")["warnings"] == []
        state = rig.show(content, NO_VALUE)
        assert '"-"' in state["warnings"][0] and len(state["text"]) < 10


def test_how_content_looks(make_rig):
    rig = make_rig("quartron")
    for content, shown in [("12:34", "12.34"), ("null", NO_VALUE), ({"bar": 50}, " . .  "),
                           ({"bar": 100}, " 100"), ({"stopwatch": "101m"}, " 101"),
                           ({"number": -0.04, "decimals": 1}, "  0.0"), ("-0.0001", "0.000")]:
        assert rig.show(content, shown)["warnings"] == []


def test_what_it_cannot_show_is_blank_and_named(make_rig):
    rig = make_rig("quartron")
    assert '"h"' in rig.show("1h40", NO_VALUE)["warnings"][0]
    assert '"m"' in rig.show({"number": 12.5, "unit": "m3"}, " 12.5")["warnings"][0]
    for number in (99999, -99999):
        rig.show("1", "   1")
        assert rig.show({"number": number, "overflow": "mark"}, NO_VALUE)["warnings"]
    assert rig.daemon.request("PUT", "/v1/displays/d", {"segments": [0x40]}).status == 422


def test_identify_shows_a_name_made_of_digits(make_rig):
    rig = make_rig("quartron")
    config = rig.daemon.config
    assert rig.daemon.reload({**config, "displays": {"42": config["displays"]["d"]}})
    rig.daemon.post("42/command", "identify")
    rig.shows("42  ")


def test_glyphs_add_characters(make_rig):
    rig = make_rig("quartron", glyphs={"-": 14, "E": 11})
    for content, sent in (("-1.5", "02 FE 15"), ("null", "00 EE EE"), ("e1", "00 B1 FF")):
        assert rig.daemon.post("d", content)["warnings"] == []
        rig.expect(sent)


def test_glyphs_correct_the_assumed_codes(make_rig):
    rig = make_rig("quartron", glyphs={"-": 15, " ": 10, "0": 1, "1": 0}, settle=False)
    rig.expect("00 AA AA")
    rig.daemon.post("d", "-10")
    rig.expect("00 AF 01")


@pytest.mark.parametrize("glyphs, hint", [({"-": 16}, "0 to 15"), ({"-": 7}, '"7"'),
                                          ({"-": 15}, '" "'), ({"ab": 10}, "one character")])
def test_glyphs_that_would_break_numbers_are_refused(tmp_path, glyphs, hint):
    daemon = Daemon(tmp_path, {
        "buses": {"b": {"type": "virtual"}},
        "displays": {"d": {"model": "quartron", "bus": "b", "glyphs": glyphs}}})
    result = run_glyphd("check", "-c", daemon.config_path)
    assert result.returncode == 78 and hint in result.stderr
