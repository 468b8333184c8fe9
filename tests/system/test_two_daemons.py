"""Daemons that share a broker, and even their displays' names, leave each other alone."""
import pytest

from support.discovery import announced, announcements
from support.mqtt_site import Site, retained, site_config
from support.waiting import wait_for, wait_until

DISPLAYS = {"hall": {}, "shed": {}}


@pytest.fixture(params=[
    ("glyphd", "attic"), ("glyphd", "glyphd2"), ("glyphd", "Glyphd"), ("led/a", "led_a"),
    ("led a", "led-a"), ("glyphd", "glyphd/attic"), ("glyphd/attic", "glyphd"),
    ("glyphd", "glyphd/hall"), ("glyphd/hall", "glyphd")], ids=" and ".join)
def sites(request, start_daemon, broker):
    return [Site(start_daemon, broker, DISPLAYS, prefix=prefix) for prefix in request.param]


def held_by(site):
    """What the site retains for its two displays, with their discovery."""
    stems = tuple(f"{site.prefix}/{name}/{leaf}" for name in DISPLAYS
                  for leaf in ("state", "light/state", "availability"))
    return {topic: text for topic, text in retained(site.broker).items()
            if topic in stems or f'"{site.prefix}/status"' in text and "_sync/" not in topic}


def assert_undisturbed(site):
    site.sync()
    metrics = site.daemon.request("GET", "/metrics").text.splitlines()
    assert "glyphd_mqtt_reconnects_total 0" in metrics
    assert 'glyphd_refusals_total{door="mqtt"} 0' in metrics


def test_each_has_its_own_devices_and_hears_its_own_commands(sites, broker):
    wait_for(lambda: announced(broker), sorted(["hall", "shed", "sync"] * 2))
    texts = [message["components"]["text"] for message in announcements(broker)]
    assert len({text["unique_id"] for text in texts}) == 6
    first, second = sites
    for topic in (text["command_topic"] for text in texts):
        if topic.endswith("/hall/set"):
            first.client.publish(topic, topic)
    second.send(f"{second.prefix}/shed/light/set", "OFF")
    second.send(f"{second.prefix}/shed/notify", {"text": "ring", "duration": "1h"})
    second.send(f"{second.prefix}/shed/pages/extra/set", "1")
    for site in sites:
        assert_undisturbed(site)
        assert site.texts("hall") == {"main": f"{site.prefix}/hall/set"}
    assert second.daemon.get("shed")["text"] == "ring"
    shed = first.daemon.get("shed")
    assert (shed["light"]["state"], shed["notifications"], shed["pages"]) == ("ON", [], {})


def test_one_shrinks_and_dies_while_the_other_stays(sites, broker):
    first, second = sites
    before = held_by(second)
    assert len(before) == 8
    first.reload({"hall": {}})
    with first.stopped():
        first.daemon.write_config(site_config(broker, {}, prefix=first.prefix))
    wait_for(lambda: announced(broker), ["hall", "shed", "sync", "sync"])
    first.daemon.kill()
    wait_for(lambda: [second.client.last(f"{site.prefix}/status") for site in sites],
             ["offline", "online"])
    assert_undisturbed(second)
    assert held_by(second) == before


def test_one_can_follow_what_the_other_shows(start_daemon, broker):
    mirror = {"pages": {"copy": {"topic": "glyphd/attic/hall/state", "path": "text"}}}
    outer = Site(start_daemon, broker, {"hall": mirror})
    inner = Site(start_daemon, broker, DISPLAYS, prefix="glyphd/attic")
    inner.daemon.post("hall", "42")
    wait_for(lambda: outer.texts("hall"), {"copy": "42"})


def test_twins_with_one_prefix_push_each_other_off(start_daemon, broker):
    twins = [start_daemon(site_config(broker, DISPLAYS)) for _ in range(2)]
    wait_until(lambda: all(twin.log.count("MQTT: connected") >= 2 for twin in twins))
