"""Whoever restarts, each of the manual's ways to show a sensor ends on the right value."""
import pytest
import yaml

from home_assistant.house import BLANK, DASHES, UIDS
from support.manual import code_blocks, section

OUTSIDE = "sensor.outside_temperature"


def pages_under(heading):
    return yaml.safe_load(code_blocks(section("home-assistant", heading), "yaml")[-1])


def expect(house, degrees):
    house.expect(f" {degrees}.0°", "porch")
    house.expect(f" {degrees}.0°", "attic")
    house.expect(f"   {degrees}", "shed")
    house.expect(f" {degrees}.00", "hall")


@pytest.fixture
def street(house, hass):
    """One sensor, on a display for each way."""
    house.start({"hall": {}, "shed": {}, "porch": pages_under("With statestream"),
                 "attic": pages_under("While Home Assistant is down")})
    hass.command("config/entity_registry/update", entity_id=OUTSIDE, options_domain="sensor",
                 options={"display_precision": 0})
    house.add_from_blueprint(OUTSIDE, "shed", with_unit=False)
    house.add_from_manual("With an automation", {"sensor.house_power": OUTSIDE, "0.001": 1})
    house.add_from_manual("After a restart")
    for degrees in 0, 1:
        hass.set_state(OUTSIDE, str(degrees))
    expect(house, 1)
    return house


@pytest.mark.parametrize("changes", [False, True], ids=["steady", "changed"])
def test_glyphd_restarts(street, hass, changes):
    street.daemon.stop()
    for display in UIDS:
        street.expect(BLANK, display)
    hass.expect("text.hall_text", "unavailable")
    if changes:
        hass.set_state(OUTSIDE, "2")
    street.daemon.start()
    expect(street, 2 if changes else 1)


def test_the_broker_restarts_with_nothing_kept(street, hass, broker):
    broker.stop()
    hass.expect("text.hall_text", "unavailable")
    hass.set_state(OUTSIDE, "3")
    broker.start()
    expect(street, 3)
    street.await_entities(*UIDS)
    hass.expect("sensor.shed_showing", "3")
    hass.act("light.turn_off", "light.shed_display")
    street.expect(BLANK, "shed")


def test_home_assistant_restarts(street, hass):
    before = {name: entity["id"] for name, entity in hass.entities.items()}
    hass.stop()
    street.expect(DASHES, "attic")
    hass.start(outside="4")
    expect(street, 4)
    street.await_entities(*UIDS)
    hass.expect("sensor.shed_showing", "4")
    assert {name: entity["id"] for name, entity in hass.entities.items()} == before
    hass.act("light.turn_off", "light.shed_display")
    street.expect(BLANK, "shed")
