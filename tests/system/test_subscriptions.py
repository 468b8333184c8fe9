"""What the daemon subscribes to, and what it does when filters overlap or a broker refuses one."""
import re
import socket

import pytest

from support.access_rules import access_rules, allow
from support.daemon import run_glyphd
from support.mqtt_site import Site, site_config
from support.waiting import wait_for, wait_until

OPEN = "allow_anonymous true\n"
INPUTS = {f"glyphd/+/{end}" for end in
          ("set", "pages/+/set", "light/set", "notify", "dismiss", "command")}
ADVICE = {"glyphd/+", "glyphd/+/light", "glyphd/+/pages/+"}


def pages(*topics):
    return {"hall": {"pages": {f"p{n}": {"topic": topic} for n, topic in enumerate(topics)}}}


def subscribed(broker):
    """By the log of a broker with log_type subscribe and unsubscribe."""
    filters = set()
    for qos, topic in re.findall(r"^\d+: glyphd (0 )?(\S+)$", broker.log_path.read_text(), re.M):
        (filters.add if qos else filters.discard)(topic)
    return filters


def taken(site):
    """How many messages the daemon has taken."""
    metrics = site.daemon.request("GET", "/metrics").text
    return int(re.search(r'^glyphd_requests_total{door="mqtt"} (\d+)', metrics, re.M)[1])


def test_it_subscribes_to_what_was_asked_for_and_no_more(start_daemon, make_broker):
    broker = make_broker(OPEN + "log_type subscribe\nlog_type unsubscribe").start()
    site = Site(start_daemon, broker, pages("z/+/t", "z/hall/+", "z/hall/t", "+/hall/x/#"),
                discovery=False)
    assert subscribed(broker) == INPUTS | ADVICE | {"z/+/t", "z/hall/+", "+/hall/x/#"}
    for topics, expected in ((["z/hall/t", "y"], {"z/hall/t", "y"}),
                             (["z/hall/t", "z/#"], {"z/#"})):
        site.reload(pages(*topics), discovery=False)
        wait_for(lambda: subscribed(broker), INPUTS | ADVICE | expected)


@pytest.mark.parametrize("version, duplicates", [("5", "true"), ("5", "false"), ("3.1.1", "true")])
def test_overlapping_filters_bring_a_message_once(start_daemon, make_broker, version, duplicates):
    broker = make_broker(f"{OPEN}allow_duplicate_messages {duplicates}").start()
    site = Site(start_daemon, broker, pages("z/+/t", "z/hall/+", "+/hall/#"), version=version)
    before = taken(site)
    for topic, payloads in {"z/hall/t": b"1\n1\n2\n1\n3\n", "glyphd/hall/notify": b"a\nb\nb\n",
                            "glyphd/hall/command": b"no_such_command\n" * 2}.items():
        broker.pub(topic, "-q", "1", "-l", stdin=payloads)
    site.sync()
    assert taken(site) - before == 5 + 3 + 2 + 1
    assert len(site.client.texts("glyphd/hall/error")) == 2
    state = site.daemon.get("hall")
    assert (state["texts"]["p0"], state["texts"]["p1"]) == ("3", "3")


@pytest.mark.parametrize("version", ["5", "3.1.1"])
def test_overlapping_filters_keep_the_rules_for_retained(start_daemon, broker, version):
    client = broker.client()
    for topic, payload in {"z/hall/t": "1", "glyphd/hall/notify": "ring",
                           "glyphd/hall/set": "2"}.items():
        client.publish(topic, payload, retain=True)
    site = Site(start_daemon, broker, pages("z/+/t", "+/hall/#"), version=version)
    assert (site.texts("hall")["p0"], site.texts("hall")["main"]) == ("1", "2")
    site.daemon.post("hall", "9")
    site.reload(pages("z/+/t", "+/hall/#", "z/hall/t", "glyphd/#"), version=version)
    assert (site.texts("hall")["p2"], site.texts("hall")["main"]) == ("1", "9")
    assert site.daemon.get("hall")["notifications"] == []


def test_thirty_retained_sensors_come_in_one_burst(start_daemon, broker):
    client, topics = broker.client(), [f"room/{n}" for n in range(30)]
    for n, topic in enumerate(topics):
        client.publish(topic, str(n), retain=True)
    site = Site(start_daemon, broker, pages(*topics, "room/+"))
    assert [site.texts("hall")[f"p{n}"] for n in range(30)] == [str(n) for n in range(30)]
    assert "warning" not in site.daemon.log


@pytest.mark.parametrize("others", [[], ["room/+"], ["$share/h/room/t"]])
def test_a_shared_subscription(start_daemon, broker, others):
    site = Site(start_daemon, broker, pages("$share/g/room/t", *others))
    before = taken(site)
    site.send("room/t", "21.5")
    assert set(site.texts("hall").values()) == {"21.5"} and taken(site) - before == 2


def test_a_shared_subscription_does_not_stand_in_for_a_plain_one(start_daemon, broker):
    broker.client("$share/g/room/+")
    site = Site(start_daemon, broker, pages("$share/g/room/+", "room/t"))
    for value in "1234":
        site.send("room/t", value)
        assert site.texts("hall")["p1"] == value


def test_a_shared_subscription_without_a_topic_is_refused(tmp_path):
    path = tmp_path / "glyphd.yaml"
    path.write_text("buses: {b: {type: virtual}}\n"
                    "displays: {d: {model: sled, bus: b, pages: {p: {topic: $share/g}}}}")
    assert "not a valid topic" in run_glyphd("check", "-c", path).stderr


@pytest.mark.parametrize("version", ["5", "3.1.1"])
def test_a_refused_filter_starves_only_its_own_page(start_daemon, make_broker, tmp_path, version):
    broker = make_broker(access_rules(tmp_path, "+/#", *ADVICE)).start()
    broker.client().publish("room/t", "7", retain=True)
    daemon = start_daemon(site_config(broker, pages("+/#", "room/t"), version=version))
    wait_for(lambda: daemon.get("hall")["texts"]["p1"], "7")
    broker.pub("glyphd/hall/set", "-r", "-m", "8")
    wait_for(lambda: daemon.get("hall")["texts"].get("main"), "8")
    assert daemon.reload()
    broker.pub("room/t", "-m", "9")
    wait_for(lambda: daemon.get("hall")["texts"]["p1"], "9")
    assert re.findall("MQTT: the broker refused the subscription to (.*):", daemon.log) == ["+/#"]
    assert daemon.request("GET", "/healthz").status == 200


def test_it_is_not_healthy_while_one_of_its_own_is_refused(start_daemon, make_broker, tmp_path):
    broker = make_broker(access_rules(tmp_path, "glyphd/+/notify")).start()
    daemon = start_daemon(site_config(broker, {"hall": {}}))
    words = "refused the subscription to glyphd/+/notify"
    wait_until(lambda: words in daemon.status_line, lambda: daemon.log)
    status = daemon.request("GET", "/v1/status").json
    assert words in daemon.log and words in status["broker"]["reason"]
    assert status["broker"]["connected"] and daemon.request("GET", "/healthz").status == 503
    allow(broker, "glyphd/+/notify")
    assert daemon.reload()
    assert "now allows" in daemon.wait_healthy().log


def test_a_prefix_with_a_slash_gives_a_client_id_without(start_daemon, make_broker, tmp_path):
    broker = make_broker(access_rules(tmp_path)).start()
    Site(start_daemon, broker, {}, prefix="glyphd/house")
    assert " as glyphd:glyphd:house " in broker.log_path.read_text()


def errors(site):
    return [message.topic for message in site.client.messages if message.topic.endswith("/error")]


@pytest.mark.parametrize("topic", ["glyphd/hall", "glyphd/hall/light", "glyphd/hall/pages/tea"])
def test_a_value_without_set_gets_an_error_with_the_right_topic(start_daemon, broker, topic):
    site = Site(start_daemon, broker, {"hall": {}})
    site.send(topic, "")
    site.send(topic, "21.5")
    assert errors(site) == ["glyphd/hall/error"] and site.texts("hall") == {}
    assert site.client.last_json("glyphd/hall/error") == {
        "error": f"nothing listens on this topic; publish to {topic}/set", "topic": topic}
    assert f"{topic}/set" in site.daemon.log


def test_no_such_error_for_a_bound_topic_the_status_or_another_daemon(start_daemon, broker):
    outer = Site(start_daemon, broker, {**pages("glyphd/hall"), "status": {}, "house": {}})
    inner = Site(start_daemon, broker, {"hall": {}}, prefix="glyphd/house")
    outer.send("glyphd/hall", "21.5")
    outer.send("glyphd/house/set", "1")
    inner.sync()
    assert errors(outer) == [] and outer.texts("hall") == {"p0": "21.5"}


def test_it_is_not_healthy_before_its_subscriptions_are_answered(start_daemon):
    with socket.create_server(("127.0.0.1", 0)) as server:
        daemon = start_daemon({
            "mqtt": {"host": "127.0.0.1", "port": server.getsockname()[1], "version": "3.1.1"},
            "buses": {"b": {"type": "virtual"}},
            "displays": {"hall": {"model": "sled", "bus": "b"}}})
        with server.accept()[0] as connection:
            connection.recv(4096)
            connection.sendall(b"\x20\2\0\0")
            wait_until(lambda: "MQTT: connected" in daemon.log)
            assert daemon.request("GET", "/healthz").status == 503
