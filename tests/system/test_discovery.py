"""Announcements come and go with the configuration, and come back after any loss."""
import json

import pytest

from support.discovery import announced, announcements
from support.mqtt_site import Site, retained, site_config
from support.waiting import wait_for, wait_until

BOTH = {"hall": {}, "shed": {}}


@pytest.fixture
def site(start_daemon, broker):
    site = Site(start_daemon, broker, BOTH)
    wait_for(lambda: announced(broker), ["hall", "shed", "sync"])
    return site


def restart(site, displays):
    with site.stopped():
        site.daemon.write_config(site_config(site.broker, displays))


@pytest.fixture(params=[restart, Site.reload])
def reconfigure(request):
    return request.param


def topics_of(broker, word):
    return [topic for topic in retained(broker) if word in topic]


def test_a_birth_brings_discovery_and_then_state(site, broker):
    site.daemon.post("hall", "42")
    wait_for(lambda: site.state("hall").get("text"), "42")
    before = retained(broker)
    for topic in topics_of(broker, "hall"):
        site.client.publish(topic, "", retain=True)
    client = broker.client("#")
    client.publish("homeassistant/status", "online")
    wait_for(lambda: retained(broker), before)
    wait_until(lambda: client.last("glyphd/hall/state"))
    order = [message.topic for message in client.messages if "hall" in message.topic]
    assert order[0].endswith("/config") and len(order) == len(set(order))


def test_a_broker_that_lost_everything_gets_it_back(site, broker):
    before = retained(broker)
    broker.stop()
    broker.start()
    wait_for(lambda: retained(broker), before)


def test_a_removed_display_is_withdrawn_once(site, broker, reconfigure):
    topics = topics_of(broker, "shed")
    reconfigure(site, {"hall": {}})
    wait_for(lambda: topics_of(broker, "shed"), [])
    site.sync()
    assert {site.client.texts(topic).count("") for topic in topics} == {1}


def test_a_display_removed_while_the_broker_was_out_of_reach_goes_too(site, broker):
    away = site_config(broker, {"hall": {}})
    assert site.daemon.reload({**away, "mqtt": False})
    assert site.daemon.reload(away)
    wait_for(lambda: announced(broker), ["hall", "sync"])


def test_only_what_this_daemon_announced_is_removed(site, broker, reconfigure):
    [own] = topics_of(broker, "_shed/config")
    copy = retained(broker)[own]
    foreign = {
        "homeassistant/device/lamp/config": copy,
        "homeassistant/sensor/shed/config": copy,
        own.replace("shed", "twin"): copy.replace("glyphd/status", "other/status"),
        own.replace("shed", "junk"): "not JSON",
        own.replace("shed", "list"): json.dumps({"availability": [[]], "components": 1}),
        "glyphd/twin/state": "theirs",
        "glyphd/shed/set": "a user's own",
    }
    for topic, payload in foreign.items():
        site.client.publish(topic, payload, retain=True)
    reconfigure(site, {"hall": {}})
    wait_until(lambda: own not in retained(broker))
    site.sync()
    assert foreign.items() <= retained(broker).items()


def test_without_discovery_nothing_is_announced(start_daemon, broker):
    site = Site(start_daemon, broker, BOTH, discovery=False)
    assert site.state("hall")["online"]
    assert all(message.topic.startswith("glyphd/") for message in site.client.messages)


def test_discovery_moved_by_a_reload(site, broker):
    site.reload(BOTH, discovery="ha/test")
    wait_for(lambda: (announced(broker), announced(broker, "ha/test")),
             ([], ["hall", "shed", "sync"]))
    [topic] = topics_of(broker, "_hall/config")
    site.client.publish(topic, "", retain=True)
    assert announced(broker, "ha/test") == ["shed", "sync"]
    site.client.publish("ha/test/status", "online")
    wait_for(lambda: announced(broker, "ha/test"), ["hall", "shed", "sync"])


def test_a_long_chain_is_announced_and_withdrawn(start_daemon, broker):
    displays = {f"d{uid}": {"uid": uid} for uid in range(31, 250)}
    site = Site(start_daemon, broker, displays)
    wait_for(lambda: len(announcements(broker)), len(displays) + 1)
    site.reload({}, prefix="moved")
    wait_for(lambda: announced(broker), ["sync"])
    wait_for(lambda: topics_of(broker, "glyphd/"), ["glyphd/status"])
    assert retained(broker)["glyphd/status"] == "offline"
