"""GET /v1/topics lists what lies within mqtt.browse, and nothing else."""
import json
import socket
import uuid
from urllib.parse import quote_plus

import pytest

from support.access_rules import access_rules
from support.broker import Aedes
from support.mqtt_site import Site, retained
from support.waiting import PATIENCE, wait_for, wait_until


def ask(daemon, search=""):
    return daemon.request("GET", f"/v1/topics?search={quote_plus(search)}")


def values(daemon, search=""):
    reply = ask(daemon, search)
    assert reply.status == 200, reply.text
    return {each["topic"]: [(value["path"], value["value"]) for value in each["values"]]
            for each in reply.json["topics"]}


def heard(site, under="z/"):
    """All values, once it has heard what was published so far. That topic must lie in browse."""
    topic, mark = f"{under}mark", str(uuid.uuid4())
    site.client.publish(topic, mark, retain=True)
    wait_for(lambda: values(site.daemon).get(topic), [(None, mark)])
    # Live, it comes behind the replay.
    site.client.publish(topic, "", retain=True)
    wait_until(lambda: topic not in values(site.daemon))
    return values(site.daemon)


def retain_many(broker, messages):
    """Far quicker than a client that waits for each."""
    def packet(kind, *parts):
        body = b"".join(parts)
        length, header = len(body), bytearray([kind])
        while length > 127:
            header.append(length & 127 | 128)
            length >>= 7
        return bytes([*header, length]) + body

    with socket.create_connection(("127.0.0.1", broker.port), PATIENCE) as connection:
        connection.sendall(b"".join([
            packet(0x10, b"\0\4MQTT\4\2\0\0\0\4many"),
            *(packet(0x31, len(topic).to_bytes(2, "big"), topic.encode(), payload.encode())
              for topic, payload in messages), packet(0xC0)]))
        assert connection.makefile("rb").read(6).endswith(b"\xd0\0")


@pytest.mark.parametrize("mqtt", [None, {}, {"browse": False}, {"browse": []}])
def test_without_browse_it_is_forbidden(start_daemon, broker, mqtt):
    reply = ask(start_daemon({} if mqtt is None else {"mqtt": {**broker.section, **mqtt}}))
    assert reply.status == 403 and "mqtt.browse" in reply.json["error"]
    assert ":browse" not in broker.log_path.read_text()


def test_each_value_comes_with_a_path_that_a_page_takes(start_daemon, broker):
    site = Site(start_daemon, broker, {}, browse=True)
    for topic, payload in {
            "z/plain": "21.50\n", "z/quoted": '"on"', "z/list": "[4, 5]", "z/latin": b"7\xb0",
            "z/json": '{"a": {"b": 1.50, "c.d": true}, "e": [{"f": null}], "": 1, "g": {}}',
            "z/<b>": '{"<i>": "\\"x\\""}', "z/broken": '{"a": 1', "z/binary": b"\1\0\2",
            "z/long": "8" * 256, "z/large": json.dumps({"a": 1, "b": "8" * 70000})}.items():
        site.client.publish(topic, payload, retain=True)
    found = heard(site)
    assert found == {
        "z/plain": [(None, "21.50")], "z/quoted": [(None, "on")], "z/latin": [(None, "7°")],
        "z/list": [("0", "4"), ("1", "5")], "z/<b>": [("<i>", '"x"')],
        "z/json": [("a.b", "1.50"), (["a", "c.d"], "true"), ("e.0.f", "null")]}
    assert list(found) == sorted(found) and not ask(site.daemon).json["truncated"]
    picked = [("z/list", "1"), ("z/json", "a.b"), ("z/json", ["a", "c.d"])]
    site.reload({"hall": {"pages": {f"p{n}": {"topic": topic, "path": path}
                                    for n, (topic, path) in enumerate(picked)}}})
    assert list(site.texts("hall").values()) == ["5", "1.5", "true"]


def test_a_search_narrows_by_topic_and_path(start_daemon, broker):
    site = Site(start_daemon, broker, {}, browse=True)
    heard(site)
    for topic in ("z/Hall", "z/küche 1"):
        site.client.publish(topic, {"air": {"temperature": 21}, "battery": 90})
    heard(site)
    both = [("air.temperature", "21"), ("battery", "90")]
    assert values(site.daemon, "z/hall") == {"z/Hall": both}
    assert values(site.daemon, "AIR.temp") == {"z/Hall": both[:1], "z/küche 1": both[:1]}
    assert values(site.daemon, " batt küche ") == {"z/küche 1": both[1:]}
    assert values(site.daemon, "90") == {}


def test_an_older_value_does_not_outlast_a_message_without_one(start_daemon, broker):
    site = Site(start_daemon, broker, {}, browse=True)
    heard(site)
    for payload in ("", '{"a": ', "8" * 70000):
        site.client.publish("z/a", "1")
        assert heard(site) == {"z/a": [(None, "1")]}
        site.client.publish("z/a", payload)
        assert heard(site) == {}


def test_it_leaves_out_the_daemons_own_topics_and_discovery(start_daemon, broker):
    site = Site(start_daemon, broker, {"hall": {}}, browse=True)
    for topic in ("glyphd/hall/set", "homeassistant/status", "homeassistant/sensor/x/config",
                  "homeassistant/sensor/x/state"):
        site.send(topic, "1", retain=True)
    assert len(retained(broker)) > 10 and list(heard(site)) == ["homeassistant/sensor/x/state"]


def test_listening_disturbs_neither_pages_nor_the_status(start_daemon, broker):
    site = Site(start_daemon, broker, {"hall": {"pages": {"p": {"topic": "z/a"}}}}, browse=True)
    site.send("z/a", "1", retain=True)
    site.send("z/a", "2")
    assert ":browse" not in broker.log_path.read_text()
    assert heard(site) == {"z/a": [(None, "1")]}
    broker.pub("elsewhere", "-i", "glyphd:browse", "-n")
    wait_for(lambda: ask(site.daemon).status, 503)
    site.sync()
    assert site.texts("hall") == {"p": "2"} and site.client.texts("glyphd/status") == ["online"]
    wait_for(lambda: ask(site.daemon).status, 200)
    assert heard(site) == {"z/a": [(None, "1")]}


SEARCHES = ["secret", "secret/door", "#", "+", "+/door", "$SYS", "$SYS/#", "$share/g/secret/door",
            "$share/g/#", "z/../secret", "version", "$own"]


@pytest.mark.parametrize("browse, visible", [
    (["z/#", "room/+/t"], {"room/a/t"}), ("z/#", set()),
    (True, {"room/a/t", "room/a/t/x", "room/a/h", "secret/door", "zz/a"})])
def test_nothing_outside_browse_can_be_read(start_daemon, make_broker, browse, visible):
    broker = make_broker("allow_anonymous true\nsys_interval 1\nlog_type subscribe").start()
    site = Site(start_daemon, broker, {"hall": {"pages": {"p": {"topic": "secret/#"}}}},
                browse=browse)
    for topic in ("room/a/t", "room/a/t/x", "room/a/h", "secret/door", "zz/a", "$own/a"):
        site.client.publish(topic, "1", retain=True)
    assert set(heard(site)) == visible
    # With more than it can hold, each search leads to subscriptions of its own.
    retain_many(broker, ((f"z/{n}", "1") for n in range(1001)))
    wait_until(lambda: ask(site.daemon).json["truncated"])
    for start in range(0, len(SEARCHES), 3):
        searches, end = SEARCHES[start:start + 3], broker.log_path.stat().st_size
        for search in searches:
            values(site.daemon, search)
        wait_until(lambda: "glyphd:browse" in broker.log_path.read_text()[end:])
        heard(site)
        for search in searches:
            assert {topic for topic in values(site.daemon, search) if topic[:2] != "z/"} <= visible
    asked = [line.split(" 0 ", 1)[1] for line in broker.log_path.read_text().splitlines()
             if " glyphd:browse 0 " in line]
    assert asked and not [topic for topic in asked if topic[0] == "$"]
    assert browse is True or all(topic[:2] == "z/" or topic == "room/+/t" for topic in asked)


def test_the_brokers_own_topics_must_be_named(start_daemon, broker):
    daemon = start_daemon({"mqtt": {**broker.section, "browse": ["$SYS/broker/version"]}})
    wait_for(lambda: list(values(daemon.wait_healthy())), ["$SYS/broker/version"])


def test_a_reload_that_narrows_browse_takes_effect_at_once(start_daemon, broker):
    site = Site(start_daemon, broker, {}, browse=True)
    site.send("secret/door", "1", retain=True)
    assert list(heard(site)) == ["secret/door"]
    site.reload({}, browse="z/#")
    assert values(site.daemon) == {}
    site.send("secret/door", "2")
    assert heard(site) == {}
    site.reload({})
    assert ask(site.daemon).status == 403


def test_a_broker_that_refuses_browse_is_reported(start_daemon, make_broker, tmp_path):
    site = Site(start_daemon, make_broker(access_rules(tmp_path, "+/#")).start(), {}, browse="+/#")
    wait_until(lambda: "refused mqtt.browse" in ask(site.daemon).json.get("error", ""))
    site.sync()
    site.reload({}, browse=["+/#", "z/#"])
    assert heard(site) == {}


def test_on_a_broker_without_mqtt_5(start_daemon, tmp_path, cleanup):
    broker = Aedes(tmp_path)
    cleanup.callback(broker.stop)
    site = Site(start_daemon, broker.start(), {}, browse=True)
    site.send("z/a", "1", retain=True)
    assert heard(site) == {"z/a": [(None, "1")]}


def test_among_100_000_retained_topics_a_search_finds_any(start_daemon, broker):
    retain_many(broker, ((f"z/{n // 300}/s{n}x", f'{{"t": {n}}}') for n in range(100_000)))
    daemon = start_daemon({"mqtt": {**broker.section, "browse": True}}).wait_healthy()
    wait_until(lambda: ask(daemon).json["truncated"])
    assert len(values(daemon)) == 1000
    wait_for(lambda: values(daemon, "99999x"), {"z/333/s99999x": [("t", "99999")]})
    assert not ask(daemon, "99999x").json["truncated"]
    # A sensor that retains nothing still gets in.
    broker.pub("live", "-m", "1")
    wait_until(lambda: "live" in values(daemon))
    assert len(values(daemon)) == 1000


def test_a_whole_level_is_found_where_the_broker_cuts_its_replay_short(start_daemon, make_broker):
    broker = make_broker("allow_anonymous true\nmax_queued_messages 1000").start()
    retain_many(broker, ((f"z/{n // 100}/s{n}", f'{{"t": {n}, "x": "{"8" * 900}"}}')
                         for n in range(20_000)))
    daemon = start_daemon({"mqtt": {**broker.section, "browse": "z/#"}}).wait_healthy()
    for search, topic in (("s19999", "z/199/s19999"), ("z/199/s19998", "z/199/s19998")):
        wait_for(lambda: list(values(daemon, search)), [topic])


def test_large_payloads_are_held_to_a_mebibyte_and_200_values(start_daemon, broker):
    payload = json.dumps({f"k{n}": "8" * 150 for n in range(300)})
    retain_many(broker, ((f"z/{n}", payload) for n in range(100)))
    site = Site(start_daemon, broker, {}, browse=True)
    found = heard(site)
    assert len(found) == 2**20 // len(payload) and {len(each) for each in found.values()} == {200}
    assert ask(site.daemon).json["truncated"]
    wait_for(lambda: values(site.daemon, "z/99 k299"), {"z/99": [("k299", "8" * 150)]})
