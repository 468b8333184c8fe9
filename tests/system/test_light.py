"""The light of each model, and the SC4DliteA's toggle, whose state cannot be read back."""
import json

import pytest

from support.waiting import wait_for, wait_until

pytest_plugins = ["support.rig"]


@pytest.mark.parametrize("model, width", [("sc4dlitea", 4), ("scdm168", 2), ("quartron", 4),
                                          ("mr400", 4)])
def test_off_blanks_and_on_shows_the_newest_page(make_rig, model, width):
    rig = make_rig(model)
    rig.show("1", "1".rjust(width))
    assert rig.light("OFF")["state"] == "OFF"
    rig.shows(" " * width)
    rig.skip()
    rig.daemon.post("d", "2")
    assert rig.daemon.get("d")["text"] == "2" and rig.fresh() == b""
    rig.light({"state": "ON"})
    rig.shows("2".rjust(width))


@pytest.mark.parametrize("before", ["ON", "OFF"])
def test_off_ends_a_takeover_where_it_blanks(make_rig, before):
    rig = make_rig("mr400")
    rig.light(before)
    rig.command("digit", position=0, set="hex", code=5)
    rig.shows("   5")
    rig.light("OFF")
    assert rig.daemon.get("d")["takeover"] is None
    rig.shows("    ")


def test_a_sled_switches_off_and_keeps_a_takeover(make_rig):
    rig = make_rig("sled")
    rig.command("ascii", text="End")
    rig.expect(b"\x0cEnd")
    for state, sent in (("OFF", "0F"), ("ON", "0E")):
        rig.light(state)
        rig.expect(sent)
    assert rig.daemon.get("d")["takeover"] == "ascii" and rig.text() == "End "


@pytest.mark.parametrize("model", ["scdm168", "quartron", "sled", "mr400"])
def test_a_model_without_dimming_stays_at_100(make_rig, model):
    rig = make_rig(model)
    assert rig.light({"brightness": 10}) == {"state": "ON", "brightness": 100}
    rig.daemon.stop()
    assert rig.fresh() == b""


def toggles(rig):
    """How many were sent before a marker that goes out now."""
    markers = rig.decoder.frames.count(b"\x01s\x13")
    rig.command("save", slot=19)
    wait_for(lambda: rig.decoder.frames.count(b"\x01s\x13"), markers + 1)
    return rig.decoder.frames.count(b"\x01n")


@pytest.fixture
def dimmed(make_rig, tmp_path):
    rig = make_rig("sc4dlitea", top={"state_file": str(tmp_path / "state.json")})
    rig.light({"brightness": 50})
    rig.expect("01 6E")
    return rig


def test_the_toggle_goes_out_only_when_the_level_changes(make_rig):
    rig = make_rig("sc4dlitea")
    for payload, count in [({"brightness": 51}, 0), ({"brightness": 50}, 1), ({"brightness": 1}, 1),
                           ("OFF", 1), ("ON", 1), ({"brightness": 100}, 2)]:
        rig.light(payload)
        assert toggles(rig) == count


def test_toggle_dim_leaves_the_belief_alone(dimmed):
    assert dimmed.command("toggle_dim")["light"]["brightness"] == 50
    assert toggles(dimmed) == 2
    dimmed.light({"brightness": 100})
    assert toggles(dimmed) == 3


def test_dimming_leaves_a_takeover_alone(dimmed):
    dimmed.command("bcd", value=1)
    dimmed.light({"brightness": 100})
    dimmed.command("dots", mask=1)
    dimmed.expect("01 64 00 01  01 6E  01 63 01")


def test_no_toggle_on_a_reopen(dimmed):
    dimmed.replug()
    dimmed.expect("01 63 00")
    assert toggles(dimmed) == 1


@pytest.mark.parametrize("section, name, change", [
    ("displays", "d", {"refresh": "50ms"}), ("displays", "d", {"reverse": True}),
    ("displays", "d", {"uid": [2, 1]}), ("buses", "wire", {"baud": 19200})])
def test_no_toggle_on_a_reload_or_a_refresh(dimmed, section, name, change):
    config = dimmed.daemon.config
    config[section][name].update(change)
    assert dimmed.daemon.reload(config)
    wait_until(lambda: b"\x01c\0" in dimmed.fresh())
    assert toggles(dimmed) == 1


@pytest.mark.parametrize("end", ["stop", "kill"])
def test_the_belief_outlives_a_restart(dimmed, tmp_path, end):
    path = tmp_path / "state.json"
    wait_until(lambda: path.exists() and json.loads(path.read_text())["dimmed"])
    getattr(dimmed.daemon, end)()
    dimmed.daemon.start().wait_healthy()
    assert toggles(dimmed) == 1 and dimmed.daemon.get("d/light")["brightness"] == 50


def test_after_another_boot_the_module_is_taken_to_be_bright(dimmed, tmp_path):
    path = tmp_path / "state.json"
    dimmed.daemon.stop()
    path.write_text(json.dumps({**json.loads(path.read_text()), "boot": "an earlier one"}))
    dimmed.decoder.modules[1].dim = False
    dimmed.daemon.start().wait_healthy()
    assert toggles(dimmed) == 2 and dimmed.decoder.modules[1].dim


def test_a_stop_without_a_state_file_leaves_it_bright(make_rig):
    rig = make_rig("sc4dlitea")
    rig.light({"brightness": 50})
    rig.expect("01 6E")
    rig.daemon.stop()
    rig.expect("01 6E")


def test_a_removed_display_is_left_bright(dimmed):
    config = dimmed.daemon.config
    config["displays"] = {"other": {"model": "sc4dlitea", "bus": "wire", "uid": 2}}
    assert dimmed.daemon.reload(config)
    wait_for(lambda: dimmed.decoder.frames.count(b"\x01n"), 2)
