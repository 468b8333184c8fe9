"""SIGHUP: what changed changes, and nothing else notices."""
import fcntl
import http.client
import json
import signal
import socket
import termios
import time

import pytest

from support.bystander import chain, module
from support.decoders.sc4dlitea import Chain
from support.ports import free_port, is_listening
from support.trace import read_writes, spare_times
from support.waiting import PATIENCE, wait_for, wait_until


def fixed(text):
    return {"p": {"text": text}}


def bound(topic, **keys):
    return {"p": {"topic": topic, **keys}}


def on(wire, baud=38400, **displays):
    return {"buses": {"bus": chain(wire, baud)}, "displays": displays}


def frames_to(wire, uid):
    return [frame for frame in wire.decoder.frames if frame[0] == uid]


def test_systemd_hears_of_it(start_daemon, wire):
    daemon = start_daemon(on(wire, a=module("bus")))
    before = time.monotonic_ns() // 1000
    assert daemon.reload()
    after = time.monotonic_ns() // 1000
    _, reloading, stamp, ready = [line for line in daemon.notifications if "STATUS=" not in line]
    assert (reloading, ready) == ("RELOADING=1", "READY=1")
    assert before <= int(stamp.removeprefix("MONOTONIC_USEC=")) <= after


def test_what_did_not_change_neither_flickers_nor_reconnects(bystander, wire, broker, cleanup):
    client = broker.client("glyphd/#")
    client.publish("sensor", "1", retain=True)
    kept = {"set": module("bus", 1), "fixed": module("bus", 2, pages=fixed("HE")),
            "bound": module("bus", 3, pages=bound("sensor")), "told": module("bus", 4)}
    daemon = bystander.start({**on(wire, **kept, old=module("bus", 5, pages=fixed("1")),
                                   edited=module("bus", 6, pages=fixed("2"))),
                              "mqtt": broker.section}).wait_healthy()
    bystander.watch(wire)
    client.publish("glyphd/set/set", "5", retain=True)
    wait_for(lambda: wire.decoder.text(1, 3), "   5   1")
    client.publish("sensor", "2")
    daemon.post("set", "6")
    daemon.post("set/light", {"brightness": 10})
    daemon.post("told/notify", {"text": "bELL", "duration": "1h"})
    wait_for(lambda: wire.decoder.text(1, 2, 3, 4, 5, 6), "   6HE     2bELL1   2   ")
    wait_until(lambda: wire.decoder.modules[1].dim)
    sent = [frames_to(wire, uid) for uid in range(1, 5)]
    connection = http.client.HTTPConnection("127.0.0.1", daemon.port, timeout=PATIENCE)
    cleanup.callback(connection.close)
    connection.connect()

    assert bystander.reload({**on(wire, new=module("bus", 7, pages=fixed("3")),
                                  edited=module("bus", 6, pages=fixed("4")), **kept),
                             "mqtt": broker.section})
    wait_for(lambda: wire.decoder.text(5, 6, 7), "    4   3   ")
    connection.request("GET", "/healthz")
    assert connection.getresponse().status == 200
    wait_for(lambda: client.last("glyphd/old/state"), "")
    wait_for(lambda: client.last_json("glyphd/new/state").get("text"), "3")
    bystander.check()
    assert [frames_to(wire, uid) for uid in range(1, 5)] == sent
    assert client.texts("glyphd/status") == ["online"]
    assert set(client.texts("glyphd/set/availability")) == {"online"}
    assert daemon.request("GET", "/v1/displays/old").status == 404


def test_a_scroll_does_not_start_again(start_daemon, wire):
    pages = {"p": {"text": "0123456789", "scroll_step": "100ms"}}
    daemon = start_daemon(on(wire, a=module("bus", pages=pages)))
    history = wire.decoder.modules[1].history
    # Reloads come far more often than a pass takes.
    wait_until(lambda: daemon.reload() and "6789" in history)


@pytest.mark.parametrize("text, words", [
    ("displays: [", "glyphd.yaml:"), ("", "empty"), ("displys: {}", "displays"),
    (None, "No such file")], ids=["syntax", "empty", "misspelt", "missing"])
def test_a_bad_file_keeps_the_old_one_running(bystander, broker, text, words):
    daemon = bystander.start({"mqtt": broker.section}).wait_healthy()
    if text is None:
        daemon.config_path.unlink()
    assert not daemon.reload(text)
    wait_until(lambda: "reload refused" in daemon.status_line)
    assert words in daemon.log and words in daemon.status_line
    bystander.check()
    assert bystander.reload({"mqtt": broker.section})
    wait_for(lambda: daemon.status_line, "4 of 4 displays online; MQTT connected")
    assert daemon.log.count("MQTT: connected") == 1


def test_a_renamed_display_on_the_same_uid(bystander, wire):
    daemon = bystander.start(on(wire, old=module("bus", pages=fixed("HE"))))
    bystander.watch(wire)
    daemon.post("old/light", {"brightness": 10})
    wait_until(lambda: wire.decoder.modules[1].dim)
    assert bystander.reload(on(wire, new=module("bus", pages=fixed("HE"))))
    wait_until(lambda: not wire.decoder.modules[1].dim)
    bystander.check()
    assert set(wire.decoder.modules[1].history) == {"HE  "}
    assert daemon.get("new")["light"]["brightness"] == 100


def test_displays_swap_their_uids(bystander, wire):
    daemon = bystander.start(on(wire, a=module("bus", 1), b=module("bus", 2)))
    bystander.watch(wire)
    daemon.post("a", "1")
    daemon.post("b", "2")
    daemon.post("a/light", {"brightness": 10})
    wait_until(lambda: wire.decoder.modules[1].dim)
    assert bystander.reload(on(wire, a=module("bus", 2), b=module("bus", 1)))
    wait_for(lambda: [(wire.decoder.text(uid), wire.decoder.modules[uid].dim) for uid in (1, 2)],
             [("   2", False), ("   1", True)])


def test_a_renamed_bus_stays_open(bystander, wire):
    daemon = bystander.start(on(wire, a=module("bus", pages=fixed("HE"))))
    wait_for(lambda: wire.decoder.text(1), "HE  ")
    sent = list(wire.decoder.frames)
    assert bystander.reload({"buses": {"other": chain(wire)},
                             "displays": {"a": module("other", pages=fixed("HE"))}})
    bystander.check()
    assert wire.decoder.frames == sent and daemon.get("a")["bus"] == "other"


def test_a_changed_baud_rate_keeps_pages_and_dimming_and_gets_its_own_gap(bystander, wire):
    displays = {f"d{uid}": module("bus", uid) for uid in range(1, 9)}
    daemon = bystander.start(on(wire, **displays))
    daemon.post("d1", "42")
    daemon.post("d1/light", {"brightness": 10})
    wait_until(lambda: wire.decoder.modules[1].dim and wire.decoder.text(*range(1, 9)))
    wait_for(lambda: wire.decoder.text(1), "  42")
    sent = len(wire.decoder.frames)
    assert bystander.reload(on(wire, 9600, **displays))
    wait_for(lambda: len(wire.decoder.frames), sent + 16)
    assert termios.tcgetattr(wire.slave)[5] == termios.B9600
    assert wire.decoder.text(1) == "  42" and wire.decoder.modules[1].dim
    assert min(spare_times(read_writes(bystander.trace, wire.device)[sent:], 9600, 10000)) >= 0


def test_a_display_moves_to_a_new_bus_and_the_old_one_is_let_go(bystander, make_wire, wire):
    daemon = bystander.start(on(wire, a=module("bus")))
    daemon.post("a", "42")
    wait_for(lambda: wire.decoder.text(1), "  42")
    other = make_wire(Chain())
    assert bystander.reload(on(other, a=module("bus")))
    wait_for(lambda: (wire.decoder.text(1), other.decoder.text(1)), ("    ", "  42"))
    # This waits for the daemon's lock to go.
    fcntl.flock(wire.slave, fcntl.LOCK_EX)


def test_bindings_change(bystander, wire, broker):
    client = broker.client()
    client.publish("one", {"a": 1, "b": 2}, retain=True)
    client.publish("two", "3.26", retain=True)
    client.publish("glyphd/late/set", "9", retain=True)
    config = {**on(wire, d=module("bus", pages=bound("one", path="a"))), "mqtt": broker.section}
    daemon = bystander.start(config)
    wait_for(lambda: wire.decoder.text(1), "   1")
    for pages, shown in [(bound("one", path="b"), "   2"), (bound("two"), " 3.26"),
                         (bound("two", decimals=1), "  3.3"), (bound("three"), "----")]:
        config["displays"]["d"]["pages"] = pages
        assert bystander.reload(config)
        wait_for(lambda: wire.decoder.text(1), shown)
    config["displays"]["late"] = module("bus", 2)
    assert bystander.reload(config)
    client.publish("two", "7")
    client.publish("three", "8")
    wait_for(lambda: wire.decoder.text(1, 2), "   8   9")
    assert "   7" not in wire.decoder.modules[1].history
    assert daemon.log.count("MQTT: connected") == 1


def test_the_broker_comes_changes_and_goes(bystander, make_broker):
    daemon = bystander.start({})
    heard = []
    for value in (11, 12):
        broker = make_broker().start()
        heard.append(broker.client("glyphd/status"))
        assert bystander.reload({"mqtt": broker.section})
        wait_for(lambda: heard[-1].last("glyphd/status"), "online")
        heard[-1].publish("glyphd/calm/set", str(value))
        wait_for(lambda: bystander.wire.decoder.text(1), f"  {value}")
    assert bystander.reload({})
    for client in heard:
        wait_for(lambda: client.texts("glyphd/status"), ["online", "offline"])
    wait_for(lambda: daemon.status_line, "4 of 4 displays online")
    assert bystander.wire.decoder.modules[1].history == ["    ", "  11", "  12"]


def test_a_new_prefix_leaves_no_state_under_the_old(bystander, broker):
    client = broker.client("#")
    bystander.start({"mqtt": broker.section})
    wait_until(lambda: client.last("glyphd/calm/state"))
    assert bystander.reload({"mqtt": {**broker.section, "prefix": "home/signs"}})
    wait_for(lambda: client.last("home/signs/status"), "online")
    wait_for(lambda: client.last("glyphd/calm/state"), "")
    wait_for(lambda: client.last("glyphd/status"), "offline")
    client.publish("glyphd/calm/set", "1")
    client.publish("home/signs/calm/set", "2")
    wait_for(lambda: bystander.wire.decoder.modules[1].history, ["    ", "   2"])


def test_http_moves_goes_and_comes_back(bystander):
    daemon = bystander.start({})
    old, daemon.port = daemon.port, free_port()
    assert bystander.reload({})
    bystander.check()
    assert not is_listening(old)
    assert bystander.reload({"http": False})
    assert not is_listening(daemon.port)
    bystander.check_rest()
    assert bystander.reload({})
    bystander.check()


def test_an_address_that_is_taken_refuses_the_whole_reload(bystander):
    daemon = bystander.start({})
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert not bystander.reload({"http": {"listen": f"127.0.0.1:{taken.getsockname()[1]}"},
                                     "displays": {"new": module("calm", 9)}})
    assert "cannot listen" in daemon.log
    assert daemon.request("GET", "/v1/displays/new").status == 404
    bystander.check()


def test_the_state_file_moves(bystander):
    daemon = bystander.start({"state_file": "old.json"})
    daemon.post("calm", "42")
    assert bystander.reload({"state_file": "new.json"})
    wait_until((daemon.folder / "new.json").exists)
    assert "42" in (daemon.folder / "new.json").read_text()
    daemon.post("calm", "43")
    bystander.stop()
    saved = json.loads((daemon.folder / "new.json").read_text())
    assert "43" in saved["displays"][0]["pages"][0]["payload"]


def test_a_reload_during_the_stop_changes_nothing(start_daemon, wire):
    config = on(wire, **{f"d{uid}": module("bus", uid, pages=fixed("8")) for uid in (1, 2, 3)})
    config["buses"]["bus"]["gap"] = "100ms"
    daemon = start_daemon(config)
    wait_for(lambda: wire.decoder.text(1, 2, 3), "8   " * 3)
    daemon.process.send_signal(signal.SIGTERM)
    wait_until(lambda: "STOPPING=1" in daemon.notifications)
    daemon.stop(signal.SIGHUP)
    wait_for(lambda: wire.decoder.text(1, 2, 3), "    " * 3)
