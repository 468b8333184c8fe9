"""Devices come and go with the configuration, and come back after any loss."""
import json

import pytest

from support.home_assistant import HomeAssistant
from support.mqtt_site import Site, retained, site_config
from support.waiting import wait_for, wait_until

BOTH = {"hall": {}, "shed": {}}
OWN_MAIN = {"hall": {"pages": {"main": {"text": "FILE"}}}, "shed": {}}


@pytest.fixture
def site(start_daemon, broker):
    return Site(start_daemon, broker, BOTH)


@pytest.fixture
def home(broker, site):
    home = HomeAssistant(broker)
    wait_for(lambda: home.devices, ["hall", "shed", "sync"])
    return home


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
    for topic in topics_of(broker, "hall"):
        site.client.publish(topic, "", retain=True)
    home = HomeAssistant(broker)
    wait_for(lambda: home.devices, ["shed", "sync"])
    home.birth()
    wait_for(lambda: home["text.hall_text"].state, "42")
    assert home["text.hall_text"].available and home["light.hall_display"].state == ("ON", 255)
    order = [message.topic for message in home.client.messages if "hall" in message.topic]
    assert order[0].endswith("/config") and len(order) == 4


def test_a_broker_that_lost_everything_gets_it_back(site, home, broker):
    site.daemon.post("hall", "42")
    wait_for(lambda: home["text.hall_text"].state, "42")
    before = retained(broker)
    broker.stop()
    home = HomeAssistant(broker.start())
    wait_for(lambda: retained(broker), before)
    home["text.hall_text"].send("43")
    wait_for(lambda: home["sensor.hall_showing"].state, "43")


def test_ids_outlive_a_new_order_and_a_restart(site, home, reconfigure):
    ids = {name: entity.config["unique_id"] for name, entity in home.entities.items()}
    reconfigure(site, {"new": {}, "shed": {}, "hall": {}})
    wait_for(lambda: home.devices, ["hall", "new", "shed", "sync"])
    assert ids == {name: home[name].config["unique_id"] for name in ids}
    assert all(message.text for message in home.client.messages)


def test_a_display_that_is_gone_leaves_nothing_behind(site, home, broker, reconfigure):
    wait_for(lambda: len(topics_of(broker, "shed")), 4)
    reconfigure(site, {"hall": {}})
    wait_for(lambda: home.devices, ["hall", "sync"])
    wait_for(lambda: topics_of(broker, "shed"), [])
    assert len(topics_of(broker, "hall")) == 4
    reconfigure(site, BOTH)
    wait_until(lambda: home["text.shed_text"].available)


def test_a_display_removed_while_the_broker_was_out_of_reach_goes_too(site, home, broker):
    away = site_config(broker, {"hall": {}})
    assert site.daemon.reload({**away, "mqtt": False})
    assert site.daemon.reload(away)
    wait_for(lambda: home.devices, ["hall", "sync"])


def test_only_what_this_daemon_announced_is_removed(site, home, broker, reconfigure):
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


def test_text_goes_while_main_belongs_to_the_file(site, home, broker, reconfigure):
    others = set(home.entities) - {"text.hall_text"}
    reconfigure(site, OWN_MAIN)
    wait_for(lambda: set(home.entities), others)
    [topic] = topics_of(broker, "_hall/config")
    wait_until(lambda: "text" not in json.loads(retained(broker)[topic])["components"])
    wait_for(lambda: home["sensor.hall_showing"].state, "FILE")
    reconfigure(site, BOTH)
    home["text.hall_text"].send("1")
    wait_for(lambda: home["sensor.hall_showing"].state, "1")


def test_without_discovery_nothing_is_announced(start_daemon, broker):
    site = Site(start_daemon, broker, BOTH, discovery=False)
    assert site.state("hall")["online"]
    assert all(message.topic.startswith("glyphd/") for message in site.client.messages)


def test_discovery_turned_off_and_on_by_reloads(site, home, broker):
    site.reload(BOTH, discovery=False)
    wait_for(lambda: home.devices, [])
    assert not topics_of(broker, "homeassistant") and len(topics_of(broker, "hall")) == 3
    site.reload(BOTH)
    wait_for(lambda: home.devices, ["hall", "shed", "sync"])


def test_discovery_moved_by_a_reload(site, home, broker):
    other = HomeAssistant(broker, "ha/test")
    site.reload(BOTH, discovery="ha/test")
    wait_for(lambda: (home.devices, other.devices), ([], ["hall", "shed", "sync"]))
    [topic] = topics_of(broker, "_hall/config")
    other.client.publish(topic, "", retain=True)
    wait_for(lambda: other.devices, ["shed", "sync"])
    other.birth()
    wait_for(lambda: other.devices, ["hall", "shed", "sync"])


def test_a_new_prefix_replaces_the_devices(site, home, broker):
    site.reload(BOTH, prefix="moved")
    wait_for(lambda: home.devices, ["hall", "shed", "sync"])
    assert topics_of(broker, "glyphd/") == ["glyphd/status"]
    assert retained(broker)["glyphd/status"] == "offline"
    home["text.hall_text"].send("5")
    wait_for(lambda: site.state("hall").get("text"), "5")


def test_a_long_chain_is_announced_and_withdrawn(start_daemon, broker):
    displays = {f"d{uid}": {"uid": uid} for uid in range(31, 250)}
    site = Site(start_daemon, broker, displays)
    home = HomeAssistant(broker)
    wait_for(lambda: len(home.devices), len(displays) + 1)
    site.reload({}, prefix="moved")
    wait_for(lambda: home.devices, ["sync"])
    assert topics_of(broker, "glyphd/") == ["glyphd/status"]
