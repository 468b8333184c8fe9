"""How device commands and pages share a display."""
import time

import pytest

from support.waiting import wait_for, wait_until

pytest_plugins = ["support.rig"]

BCD_1 = "01 64 00 01"


def take_over(rig):
    rig.skip()
    assert rig.command("bcd", value=1)["page"] is None
    rig.expect(BCD_1)


@pytest.mark.parametrize("path, payload, shown", [("d/command", "resume", "   7"),
                                                  ("d", "7", "   7"), ("d/notify", "8", "   8")])
def test_what_ends_a_takeover(make_rig, path, payload, shown):
    rig = make_rig("sc4dlitea")
    rig.show("7", "   7")
    take_over(rig)
    assert rig.daemon.post(path, payload)["takeover"] is None
    rig.expect("01 63 00")
    rig.shows(shown)


def test_a_bound_value_does_not_end_it_but_is_kept(make_rig, broker):
    client = broker.client()
    client.publish("sensor", "5", retain=True)
    rig = make_rig("sc4dlitea", top={"mqtt": broker.section}, settle=False,
                   pages={"p": {"topic": "sensor"}})
    rig.shows("   5")
    take_over(rig)
    client.publish("sensor", "6")
    wait_for(lambda: rig.daemon.get("d")["texts"], {"p": "6"})
    rig.command("save", slot=1)
    rig.expect("01 73 01")
    rig.command("resume")
    rig.shows("   6")


def test_no_refresh_wipes_it(make_rig):
    rig, metronome = (make_rig("sc4dlitea", refresh="50ms") for _ in range(2))
    rig.command("bcd", value=1)
    wait_until(lambda: rig.fresh().endswith(bytes.fromhex(BCD_1)))
    rig.skip()
    goal = len(metronome.decoder.frames) + 10
    wait_until(lambda: len(metronome.decoder.frames) > goal)
    assert rig.fresh() == b""


def test_losing_the_port_ends_it_and_refuses_commands(make_rig):
    rig = make_rig("sc4dlitea")
    rig.show("7", "   7")
    take_over(rig)
    rig.wire.unplug()
    wait_for(lambda: rig.daemon.get("d")["takeover"], None)
    for name in ("toggle_dim", "identify"):
        assert rig.daemon.request("POST", "/v1/displays/d/command", name).status == 503
    rig.wire.plug()
    rig.expect("01 63 00 01 61 00 00 00 23")


def test_a_command_follows_the_picture_that_was_asked_for_before_it(make_rig):
    rig = make_rig("sc4dlitea")
    config = rig.daemon.config
    # A long gap makes all of the requests wait for the wire.
    config["buses"]["wire"]["gap"] = "200ms"
    assert rig.daemon.reload(config)
    for slot in (1, 7):
        rig.daemon.post("d", str(slot))
        rig.command("save", slot=slot)
    rig.daemon.post("d", "8")
    rig.expect("01 61 00 00 00 22  01 73 01  01 61 00 00 00 23  01 73 07  01 61 00 00 00 F7")


def test_a_full_queue_is_refused(make_rig):
    rig = make_rig("scdm168")
    statuses = []
    wait_until(lambda: statuses.extend(
        rig.daemon.request("POST", "/v1/displays/d/command", "save_startup").status
        for _ in range(50)) or 429 in statuses)
    assert set(statuses[:256]) == {200} and set(statuses) == {200, 429}
    # Spares the test a stop that sends them all.
    rig.wire.unplug()


def test_self_tests_end_by_themselves(make_rig):
    rigs = {name: make_rig("sc4dlitea") for name in ("test_pattern", "identify")}
    began = time.monotonic()
    for name, rig in rigs.items():
        rig.show("42", "  42")
        assert rig.command(name)["takeover"] == name
    for rig, shown in zip(rigs.values(), ("1.234", "   1")):
        wait_for(lambda: rig.decoder.modules[1].history, ["    ", "  42", shown, "  42"])
        assert time.monotonic() - began >= 10
        assert rig.daemon.get("d")["page"] == "main"
