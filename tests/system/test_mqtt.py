"""Every topic under the prefix, through a real broker."""
import json
import signal
import time

import pytest

from support.decoders.sc4dlitea import Chain
from support.mqtt_site import DASHES, Site, retained
from support.waiting import wait_for, wait_until

LASTING = {"duration": "1h", "ttl": "1h"}


@pytest.fixture
def site(start_daemon, broker):
    return Site(start_daemon, broker, {"hall": {}, "fixed": {"pages": {"main": {"text": "FILE"}}}})


def heard(site, topic):
    return [json.loads(text) for text in site.client.texts(topic)]


def test_what_is_retained(site, broker):
    site.send("glyphd/hall/set", "{")
    site.send("glyphd/hall/set", {"countdown": 0})
    wait_until(lambda: heard(site, "glyphd/hall/event") and site.state("hall")["pages"])
    held = retained(broker)
    assert {topic for topic in held if topic.startswith("glyphd/hall")} == {
        f"glyphd/hall/{leaf}" for leaf in ("state", "light/state", "availability", "problem")}
    assert held["glyphd/status"] == held["glyphd/hall/availability"] == "online"
    assert json.loads(held["glyphd/hall/state"]) == site.daemon.get("hall")
    assert json.loads(held["glyphd/hall/light/state"]) == site.daemon.get("hall/light")


@pytest.mark.parametrize("topic, page", [("set", "main"), ("pages/a-1/set", "a-1")])
def test_set_and_remove_a_page(site, topic, page):
    for payload, text in [("007\r\n", "007"), ('"Hi"', "Hi"), ("unavailable", DASHES),
                          ({"number": 2.675, "decimals": 2}, "2.68"),
                          ("21°".encode("cp1252"), "21°"), ("22°".encode("utf-16"), "22°")]:
        site.send(f"glyphd/hall/{topic}", payload)
        assert site.texts("hall") == {page: text}
    site.send(f"glyphd/hall/{topic}", "")
    wait_for(lambda: (site.state("hall")["page"], site.state("hall")["pages"]), (None, {}))


def test_notify_replace_and_dismiss(site):
    def waiting():
        return [each["text"] for each in site.daemon.get("hall")["notifications"]]

    for name, text in [("a", "one"), ("b", "two"), ("c", "three"), ("a", "ONE")]:
        site.client.publish("glyphd/hall/notify", {"id": name, "text": text, **LASTING})
    site.sync()
    assert waiting() == ["ONE", "two", "three"]
    site.send("glyphd/hall/dismiss", "b")
    site.send("glyphd/hall/dismiss", "nobody")
    site.send("glyphd/hall/dismiss", {"id": "a"})
    assert "plain text" in site.client.last_json("glyphd/hall/error")["error"]
    assert waiting() == ["ONE", "three"]
    site.send("glyphd/hall/dismiss", "")
    assert waiting() == []


def test_light(site):
    for payload, state, brightness in [
            ("OFF", "OFF", 100), ({"brightness": 40}, "OFF", 40), ("ON", "ON", 40),
            ({"state": "OFF", "brightness": 1, "transition": 2, "flash": 10}, "OFF", 1)]:
        site.client.publish("glyphd/hall/light/set", payload)
        wait_for(lambda: site.client.last_json("glyphd/hall/light/state"),
                 {"state": state, "brightness": brightness})


def test_a_command_reaches_the_wire_or_is_refused_while_offline(start_daemon, broker, make_wire):
    wire, client = make_wire(Chain()), broker.client("glyphd/#")
    start_daemon({"mqtt": broker.section, "buses": {"b": {"type": "serial", "device": wire.path}},
                  "displays": {"hall": {"model": "sc4dlitea", "bus": "b", "uid": 5}}})
    wait_for(lambda: client.last("glyphd/hall/availability"), "online")
    client.publish("glyphd/hall/command", {"command": "save", "slot": 3})
    wait_until(lambda: b"\x05s\x03" in wire.decoder.frames)
    wire.unplug()
    wait_for(lambda: client.last("glyphd/hall/availability"), "offline")
    client.publish("glyphd/hall/command", {"command": "save", "slot": 4})
    client.publish("glyphd/hall/set", "12")
    wait_until(lambda: "offline" in client.last_json("glyphd/hall/error").get("error", ""))
    wire.plug()
    wait_for(lambda: wire.decoder.text(5), "  12")
    wait_for(lambda: client.last("glyphd/hall/availability"), "online")
    assert b"\x05s\x04" not in wire.decoder.frames


@pytest.mark.parametrize("topic, payload, event", [
    ("pages/egg/set", {"countdown": "50ms"}, {"event": "countdown_done", "page": "egg"}),
    ("set", {"text": "x", "ttl": "50ms"}, {"event": "page_done", "page": "main"}),
    ("notify", {"text": "x", "id": "door", "duration": "50ms"},
     {"event": "page_done", "page": "door", "notification": True})])
def test_an_event_is_sent_once(site, topic, payload, event):
    site.client.publish(f"glyphd/hall/{topic}", payload)
    wait_until(lambda: heard(site, "glyphd/hall/event"))
    site.sync()
    assert heard(site, "glyphd/hall/event") == [event]


def test_a_refusal_is_explained_and_changes_nothing(site):
    site.send("glyphd/hall/set", "1")
    before = site.daemon.get("hall"), site.daemon.get("fixed")
    for topic, payload, word in [
            ("hall/set", '{"text": ', "JSON"), ("hall/set", {"txet": "a"}, "txet"),
            ("hall/set", "1,234", "ambiguous"), ("hall/set", "x" * 256, "255"),
            ("hall/set", b" " * (16 * 1024 + 1), "16 KiB"), ("hall/pages/a b/set", "1", "name"),
            ("hall/notify", {"bar": 101}, "bar"), ("hall/light/set", "dim", "ON"),
            ("hall/light/set", {"state": "OFF", "brightness": 0}, "brightness"),
            ("hall/command", {"command": "save", "slot": 20}, "slot"),
            ("fixed/set", "1", "configuration"), ("fixed/set", "", "configuration"),
            ("nobody/set", "1", "nobody")]:
        errors = f"glyphd/{topic.split('/')[0]}/error"
        count = len(heard(site, errors))
        site.client.publish(f"glyphd/{topic}", payload)
        [error] = wait_until(lambda: heard(site, errors)[count:], topic)
        assert set(error) == {"error", "topic"}
        assert error["topic"] == f"glyphd/{topic}" and word in error["error"]
    assert (site.daemon.get("hall"), site.daemon.get("fixed")) == before


def test_a_flood_of_refusals_is_not_echoed(site, broker):
    began = time.monotonic()
    # With -l, mosquitto_pub 2.1 may leave before its last lines are sent.
    broker.pub("glyphd/hall/set", "-q", "1", "-m", "{", "--repeat", "2000")
    site.sync()
    allowed = 31 + 5 * (time.monotonic() - began)
    assert 'refusals_total{door="mqtt"} 2000\n' in site.daemon.request("GET", "/metrics").text
    assert 1 <= len(heard(site, "glyphd/hall/error")) <= allowed
    assert 1 <= site.daemon.log.count("refused glyphd/hall/set") <= allowed

    def next_error_is_told():
        site.send("glyphd/fixed/set", "1")
        return heard(site, "glyphd/fixed/error")
    wait_until(next_error_is_told)


def test_state_goes_five_times_a_second_at_most_and_ends_on_the_newest(site):
    began, before = time.monotonic(), len(heard(site, "glyphd/hall/state"))
    value = 0
    while len(site.client.texts("glyphd/hall/state")) < before + 6:
        value += 1
        site.client.publish("glyphd/hall/set", str(value))
    wait_for(lambda: site.state("hall")["text"], str(value))
    values = [int(state["text"]) for state in heard(site, "glyphd/hall/state")[before:]]
    assert values == sorted(set(values))
    assert len(values) <= 1 + 5 * (time.monotonic() - began)


def test_scrolling_and_blinking_send_no_state(site):
    def frames():
        return site.daemon.request("GET", "/v1/status").json["buses"][0]["frames"]

    site.send("glyphd/hall/set", {"text": "12 34 56 78", "scroll_step": "20ms", "blink": True})
    wait_for(lambda: site.state("hall")["text"], "12 34 56 78")
    before, sent = len(heard(site, "glyphd/hall/state")), frames()
    wait_until(lambda: frames() > sent + 50)
    site.sync()
    assert len(heard(site, "glyphd/hall/state")) == before


def test_a_stop_says_offline_after_the_last_state(site):
    for value in ("1", "2", "3"):
        site.daemon.post("hall", value)
    site.daemon.stop()
    wait_for(lambda: site.client.last("glyphd/status"), "offline")
    assert site.state("hall")["text"] == "3"
    assert retained(site.broker)["glyphd/hall/availability"] == "offline"


def test_the_will_says_offline(site):
    site.daemon.kill()
    wait_for(lambda: site.client.last("glyphd/status"), "offline")
    assert retained(site.broker)["glyphd/status"] == "offline"


def test_a_stalled_broker_holds_nothing_up_and_gets_the_newest_state(site, broker):
    broker.process.send_signal(signal.SIGSTOP)
    try:
        for value in range(200):
            assert site.daemon.post("hall", str(value))["text"] == str(value)
    finally:
        broker.process.send_signal(signal.SIGCONT)
    wait_for(lambda: site.state("hall")["text"], "199")
