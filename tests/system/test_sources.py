"""Dashes explain themselves: in the state, in the log and in glyphd check."""
import datetime

import pytest

from support.access_rules import access_rules
from support.daemon import run_glyphd
from support.mqtt_site import DASHES, Site, site_config
from support.waiting import wait_for, wait_until

LEAK = {"text": "LEAk", "show_if": {"topic": "sink", "path": "water_leak", "is": True}}


def hall(**pages):
    return {"hall": {"pages": pages}}


def problem(daemon, page):
    state = daemon.get("hall")
    text = state["sources"][page]["problem"]
    assert text is None or f"page {page}: {text}" in state["warnings"]
    return text


def test_a_mistyped_topic_is_named_and_logged_once(start_daemon, broker):
    site = Site(start_daemon, broker, hall(warmth={"topic": "hal"}, leak=LEAK, fixed={"text": "a"}))
    wait_for(lambda: site.state("hall").get("sources"), {
        "warmth": {"topic": "hal", "received": None, "problem": "nothing has arrived on hal"},
        "leak": {"topic": "sink", "received": None,
                 "problem": "show_if: nothing has arrived on sink"}})
    line = "display hall: page warmth: nothing has arrived on hal"
    wait_until(lambda: line in site.daemon.log)
    site.reload(hall(warmth={"topic": "hal", "decimals": 1}))
    assert site.daemon.log.count(line) == 1


def test_without_a_broker_check_warns_and_the_page_says_so(start_daemon, broker):
    config = site_config(broker, hall(warmth={"topic": "t"}, leak=LEAK))
    daemon = start_daemon(config).wait_healthy()
    assert run_glyphd("check", "-c", daemon.config_path).stderr == ""
    del config["mqtt"]
    assert daemon.reload(config)
    assert "no broker is configured" in problem(daemon, "warmth")
    result = run_glyphd("check", "-c", daemon.config_path)
    assert (result.returncode, result.stderr.count("no broker is configured")) == (0, 2)


def test_a_lost_broker_is_a_problem_until_it_is_back(start_daemon, broker):
    site = Site(start_daemon, broker, hall(p={"topic": "t"}))
    site.send("t", "1")
    broker.stop()
    wait_for(lambda: problem(site.daemon, "p"), "the broker is not connected")
    broker.start()
    wait_for(lambda: problem(site.daemon, "p"), None)
    assert site.texts("hall") == {"p": "1"}


def test_a_refused_topic_shows_on_the_page_that_it_starves(start_daemon, make_broker, tmp_path):
    broker = make_broker(access_rules(tmp_path, "room/t", "sink")).start()
    site = Site(start_daemon, broker, hall(p={"topic": "room/t"}, q={"topic": "room/h"}, leak=LEAK))
    wait_until(lambda: "refused the subscription to room/t" in problem(site.daemon, "p"))
    assert "show_if: the broker refused the subscription to sink" in problem(site.daemon, "leak")
    assert problem(site.daemon, "q") == "nothing has arrived on room/h"


def test_the_time_of_a_value_alone_publishes_no_state(start_daemon, broker):
    def received():
        text = site.daemon.get("hall")["sources"]["p"]["received"]
        return datetime.datetime.fromisoformat(text).timestamp()

    site = Site(start_daemon, broker, hall(p={"topic": "t"}))
    site.send("t", "1")
    site.send("glyphd/hall/set", {"text": "same", "priority": 1})
    wait_for(lambda: site.state("hall")["texts"], {"p": "1", "main": "same"})
    first, count = received(), len(site.client.texts("glyphd/hall/state"))
    assert abs(first - datetime.datetime.now().timestamp()) < 60
    wait_until(lambda: site.send("t", "1") or received() > first)
    site.send("glyphd/hall/set", {"text": "same", "priority": 1})
    site.send("t", "2")
    wait_for(lambda: site.state("hall")["texts"]["p"], "2")
    assert len(site.client.texts("glyphd/hall/state")) == count + 1


# Mosquitto 2.1 itself takes no more than 2 MB.
@pytest.mark.parametrize("size", [64 * 1024 + 1, 1536 * 1024])
def test_a_payload_that_is_too_large_ends_the_old_value(start_daemon, broker, size):
    site = Site(start_daemon, broker, hall(p={"topic": "t", "path": "a"}))
    site.send("t", {"a": 1})
    site.send("t", '{"a": 2}'.ljust(size))
    assert site.texts("hall") == {"p": DASHES}
    assert "larger than 64 KiB" in problem(site.daemon, "p")


def test_verbose_logs_what_each_page_takes_and_passes_over(start_daemon, broker):
    site = Site(start_daemon, broker, hall(
        **{f"p{n}": {"topic": "t", "path": "v", "where": {"id": n}} for n in (1, 2)}))
    site.daemon.stop()
    site.daemon.start("-v")
    site.sync()
    for value in (7, 8):
        site.send("t", {"id": 1, "v": value})
    assert "page p1: topic takes t: 8" in site.daemon.log
    assert site.daemon.log.count("page p2: topic passes over t: ") == 2


def test_an_alarm_and_a_withdrawn_value_outlive_a_kill(start_daemon, broker):
    site = Site(start_daemon, broker, hall(
        leak=LEAK, solar={"topic": "power", "valid_if": {"topic": "up", "is": 1}}))
    state = site.daemon.folder / "state.json"
    for topic, payload in [("power", "100"), ("up", "0"), ("up", "1")]:
        site.send(topic, payload, retain=True)
    site.send("sink", {"water_leak": True})
    wait_until(lambda: state.exists() and '"show_if"' in state.read_text())
    site.daemon.kill()
    site.daemon.start()
    site.sync()
    assert site.texts("hall") == {"leak": "LEAk", "solar": DASHES}
    site.send("power", "100", retain=True)
    assert site.texts("hall")["solar"] == "100"


def test_a_condition_that_changed_while_the_connection_was_down_is_followed(start_daemon, broker):
    site = Site(start_daemon, broker, hall(leak=LEAK))
    for wet, texts in [(True, {"leak": "LEAk"}), (False, {})]:
        with site.disconnected():
            site.client.publish("sink", {"water_leak": wet}, retain=True)
        assert site.texts("hall") == texts
