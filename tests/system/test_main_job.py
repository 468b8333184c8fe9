"""MQTT and curl drive a chain of SC4DliteA modules."""
import json
import signal

import pytest

from support.decoders.sc4dlitea import Chain
from support.trace import read_writes, spare_times, traced
from support.waiting import wait_for, wait_until


def chain_config(wire, count=2, baud=38400, **display):
    uids = [uid for uid in range(1, 256) if uid != 30][:count]
    return {
        "buses": {"chain": {"type": "serial", "device": wire.path, "baud": baud}},
        "displays": {f"d{uid}": {"model": "sc4dlitea", "bus": "chain", "uid": uid, **display}
                     for uid in uids},
    }


def test_curl_and_mosquitto_pub_reach_their_modules(start_daemon, broker, wire):
    daemon = start_daemon({**chain_config(wire), "mqtt": broker.section}).wait_healthy()
    state = json.loads(daemon.curl("/v1/displays/d1", "-d", "21.5"))
    broker.pub("glyphd/d2/set", "-m", '{"text": "HELP"}')
    wait_for(lambda: wire.decoder.text(1, 2), " 21.5HELP")
    expected = {"name": "d1", "model": "sc4dlitea", "online": True, "page": "main", "text": "21.5",
                "light": {"state": "ON", "brightness": 100}, "pages": {"main": {"number": 21.5}},
                "notifications": [], "warnings": []}
    assert {key: state[key] for key in expected} == expected
    assert wire.decoder.frames[0] == bytes([1, 0x63, 0])


def test_a_burst_ends_on_its_last_value_and_builds_no_backlog(start_daemon, broker, wire):
    config = chain_config(wire, 1, 9600)
    # A gap far longer than the burst keeps the count small on the slowest machine.
    config["buses"]["chain"]["gap"] = "500ms"
    start_daemon({**config, "mqtt": broker.section}).wait_healthy()
    wait_for(lambda: wire.decoder.text(1), "    ")
    broker.pub("glyphd/d1/set", "-l", stdin="".join(f"{n}\n" for n in range(1, 1001)).encode())
    wait_for(lambda: wire.decoder.text(1), "1000")
    shown = [int(text) for text in wire.decoder.modules[1].history[1:]]
    assert shown == sorted(shown) and len(shown) <= 10


def test_full_chains_on_two_buses(start_daemon, broker, make_wire):
    wires = {"left": make_wire(Chain()), "right": make_wire(Chain())}
    uids = [uid for uid in range(1, 256) if uid != 30]
    start_daemon({
        "mqtt": broker.section,
        "buses": {bus: {"type": "serial", "device": wire.path, "baud": 38400}
                  for bus, wire in wires.items()},
        "displays": {f"{bus}{uid}": {"model": "sc4dlitea", "bus": bus, "uid": uid}
                     for bus in wires for uid in uids},
    }).wait_healthy()
    client = broker.client()
    for uid in uids:
        client.publish(f"glyphd/left{uid}/set", str(uid))
        client.publish(f"glyphd/right{uid}/set", str(-uid))
    wait_for(lambda: wires["left"].decoder.text(*uids), "".join(f"{uid:4}" for uid in uids))
    wait_for(lambda: wires["right"].decoder.text(*uids), "".join(f"{-uid:4}" for uid in uids))


@pytest.mark.parametrize("baud, gap", [(9600, 10000), (19200, 5000), (38400, 3000)])
def test_no_gap_is_short_even_across_a_restart(start_daemon, wire, tmp_path, baud, gap):
    trace = tmp_path / "trace"
    config = chain_config(wire, 8, baud, pages={"p": {"text": "8 1 8 1", "scroll_step": "10ms"}})
    daemon = start_daemon(config, **traced(trace))
    for end in (daemon.kill, daemon.stop):
        sent = len(wire.decoder.frames)
        wait_until(lambda: len(wire.decoder.frames) > sent + 50)
        end()
        daemon.start()
    daemon.stop()
    spare = spare_times(read_writes(trace, wire.device), baud, gap)
    assert len(spare) > 100 and min(spare) >= 0


def test_an_unchanged_picture_costs_nothing(start_daemon, wire):
    daemon = start_daemon(chain_config(wire, 1))
    daemon.post("d1", "7")
    wait_for(lambda: wire.decoder.text(1), "   7")
    sent = len(wire.decoder.frames)
    for payload in ("7", {"number": 7}, {"text": "   7"}, "8"):
        daemon.post("d1", payload)
    wait_for(lambda: wire.decoder.text(1), "   8")
    assert len(wire.decoder.frames) == sent + 1


def test_refresh_repeats_the_set_up_and_the_picture_but_not_the_toggle(start_daemon, wire):
    daemon = start_daemon(chain_config(wire, 1, refresh="100ms"))
    daemon.post("d1", "8")
    daemon.post("d1/light", {"brightness": 50})
    wait_until(lambda: wire.decoder.modules[1].dim)
    sent = len(wire.decoder.frames)
    wait_until(lambda: len(wire.decoder.frames) >= sent + 6)
    assert wire.decoder.frames[sent:sent + 6] == [b"\x01c\0", b"\x01a\0\0\0\xf7"] * 3


@pytest.mark.parametrize("on_stop, left", [("blank", "    "), ("mark", "----"), ("keep", "  42")])
@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT])
def test_on_stop(start_daemon, wire, on_stop, left, how):
    daemon = start_daemon(chain_config(wire, 1, on_stop=on_stop))
    daemon.post("d1", "42")
    wait_for(lambda: wire.decoder.text(1), "  42")
    daemon.stop(how)
    wire.pause()
    assert wire.decoder.text(1) == left
    assert "STOPPING=1" in daemon.notifications


def test_keep_leaves_no_part_of_a_scrolling_number(start_daemon, wire):
    daemon = start_daemon(chain_config(wire, 1, on_stop="keep"))
    daemon.post("d1", "123456")
    wait_for(lambda: wire.decoder.text(1), "  12")
    daemon.stop()
    wire.pause()
    assert wire.decoder.text(1) == "----"


def test_status_follows_the_port_and_the_broker(start_daemon, make_broker, make_wire):
    broker, wire = make_broker(), make_wire(Chain(), plugged=False)
    daemon = start_daemon({**chain_config(wire), "mqtt": broker.section})
    wait_for(lambda: daemon.status_line, "0 of 2 displays online (chain: no such device); "
                                         "MQTT not connected (connection refused)")
    assert daemon.request("GET", "/healthz").status == 503
    assert daemon.post("d1", "5")["reason"] == "no such device"
    wire.plug()
    broker.start()
    wait_for(lambda: daemon.status_line, "2 of 2 displays online; MQTT connected")
    wait_for(lambda: wire.decoder.text(1), "   5")
    assert daemon.request("GET", "/healthz").status == 200
    assert daemon.log.count("no such device") == daemon.log.count("connection refused") == 1
