"""The SC4DliteA's own ways, and how content looks on free segments."""
import termios

import pytest

pytest_plugins = ["support.rig"]


@pytest.mark.parametrize("baud", [9600, 19200, 38400])
def test_opening_sets_the_rate_and_clears_power_on_points(make_rig, baud):
    rig = make_rig("sc4dlitea", baud, settle=False, uid=255)
    rig.expect("FF 63 00 FF 61 00 00 00 00")
    assert termios.tcgetattr(rig.wire.slave)[5] == getattr(termios, f"B{baud}")


def test_the_uid_defaults_to_the_factory_setting(make_rig):
    rig = make_rig("sc4dlitea")
    config = rig.daemon.config
    del config["displays"]["d"]["uid"]
    assert rig.daemon.reload(config)
    rig.expect("FF 63 00")


def test_reverse_sends_the_right_digit_first_with_its_point(make_rig):
    make_rig("sc4dlitea", reverse=True).show("1.234", "4321.")


@pytest.mark.parametrize("model", ["sc4dlitea", "sled"])
def test_how_content_looks(make_rig, model):
    rig = make_rig(model)
    for content, shown in [
        ("12:34", "12.34"), ("unknown", "----"), ("007", " 007"), ("Hüt", "Hut "),
        ({"text": "1..2"}, "1. .2 "), ({"number": 21.54, "unit": "°"}, "21.5°"),
        ({"number": 21.54, "unit": "℃"}, "22°C"),
        # These units look like digits, or nearly so.
        ({"number": 12, "unit": "s"}, "12 5"), ({"number": 12, "unit": "I"}, "12 1"),
        ({"number": 12, "unit": "l"}, " 12L"),
    ]:
        assert rig.show(content, shown)["warnings"] == []


def test_a_bar_fills_with_level_lines(make_rig):
    rig = make_rig("sc4dlitea")
    rig.daemon.post("d", {"bar": 42})
    rig.expect("01 61 51 50 00 00")
    rig.daemon.post("d", {"bar": 100})
    rig.expect("01 61 51 51 51 51")


def test_a_missing_glyph_is_named_and_never_becomes_a_digit(make_rig):
    rig = make_rig("sc4dlitea")
    for text, shown, missing in (("10²", "10_ ", "²"), ("1½", "1_  ", "½"), ("5€", "5_  ", "€")):
        [warning] = rig.show(text, shown)["warnings"]
        assert missing in warning


def test_a_bitmap_is_refused(make_rig):
    reply = make_rig("sc4dlitea").daemon.request("PUT", "/v1/displays/d", {"bitmap": ["#"]})
    assert reply.status == 422 and "matrix" in reply.json["error"]
