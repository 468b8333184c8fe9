"""Devices and entities come and go with the configuration."""
import json

import pytest

from home_assistant.house import House, entities_of
from support import ROOT
from support.mqtt_site import retained
from support.waiting import wait_for

BOTH = {"hall": {}, "shed": {}}


@pytest.fixture(params=[House.restart, House.reload])
def reconfigure(request):
    return request.param


def registered(hass):
    return {name: entity["id"] for name, entity in hass.entities.items()}


def test_the_entities_of_1_0_0_keep_their_ids(house, hass, broker):
    frozen = json.loads((ROOT / "tests/fixtures/1.0.0/discovery.json").read_text())
    [topic] = [topic for topic in frozen if topic.endswith("_bench/config")]
    broker.client().publish(topic, frozen[topic], retain=True)
    wait_for(lambda: len(hass.entities), 6)
    before = registered(hass)
    house.start({"bench": {"model": "sled", "bus": "trial"}})
    assert before.items() < registered(hass).items() and list(hass.devices) == ["bench"]


def test_a_removed_display_leaves_nothing_behind(house, hass, broker, reconfigure):
    before = registered(house.start(BOTH).hass)
    reconfigure(house, {"hall": {}})
    wait_for(lambda: list(hass.devices), ["hall"])
    wait_for(lambda: registered(hass), {name: before[name] for name in entities_of("hall")})
    wait_for(lambda: [name for name in [*hass.states, *retained(broker)] if "shed" in name], [])
    reconfigure(house, {"shed": {}, "hall": {}})
    house.await_entities("shed")
    assert set(hass.entities) == set(before)
    hass.act("text.set_value", "text.shed_text", value="5")
    house.expect("   5", "shed")


def test_an_entity_goes_while_its_page_belongs_to_the_file(hall, hass, reconfigure):
    for page, entity in ("main", "text.hall_text"), ("timer", "number.hall_timer"):
        reconfigure(hall, {"hall": {"pages": {page: {"text": page}}}})
        wait_for(lambda: set(hass.entities), entities_of("hall") - {entity})
        hass.expect(entity, None)
        hass.expect("sensor.hall_showing", page)


def test_a_new_prefix_replaces_the_devices(hall, hass):
    hall.reload({"hall": {}}, prefix="moved")
    wait_for(lambda: [device["serial_number"] for device in hass.devices.values()], ["moved/hall"])
    wait_for(lambda: set(hass.entities), entities_of("hall"))
    hall.await_entities("hall")
    hass.act("text.set_value", "text.hall_text", value="5")
    hall.expect("   5")


def test_discovery_turned_off_and_on_by_reloads(hall, hass):
    hall.reload({"hall": {}}, discovery=False)
    wait_for(lambda: (hass.devices, hass.entities), ({}, {}))
    hall.reload({"hall": {}})
    hall.await_entities("hall")
