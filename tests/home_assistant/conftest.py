"""One Home Assistant and one broker serve all tests. Each test has a daemon of its own."""
import re
import socket

import pytest

from home_assistant.hass import HomeAssistant
from home_assistant.house import House
from support.broker import Broker
from support.mqtt_site import retained
from support.waiting import wait_for

# What it says of a broker that is down, some of it seconds after the test that stopped it, and of
# its own tasks when it is stopped.
NOT_ABOUT_US = re.compile(
    "from MQTT server|not currently connected|_wait_for_mid_or_raise|delaying shutdown")


def assert_no_complaints(hass):
    complaints = [each for each in hass.take_complaints() if not NOT_ABOUT_US.search(each)]
    assert not complaints, "\n".join(complaints)


def clear_retained(broker, ending=""):
    for topic in retained(broker):
        if topic.endswith(ending):
            broker.pub(topic, "-q", "1", "-r", "-n")


@pytest.fixture(scope="session")
def broker(tmp_path_factory):
    broker = Broker(tmp_path_factory.mktemp("broker")).start()
    yield broker
    broker.stop()


@pytest.fixture(scope="session")
def hass(tmp_path_factory, broker):
    assert [name for _, name in socket.if_nameindex()] == ["lo"], "run ./dev test-home-assistant"
    hass = HomeAssistant(tmp_path_factory.mktemp("hass"))
    try:
        # Statestream does not load until the MQTT integration has been added.
        hass.start(sections=[])
        hass.add_mqtt(broker)
        hass.stop()
        hass.start()
        assert {"mqtt_statestream", "recorder"} <= set(hass.request("/api/config")["components"])
        # It has heard nothing of glyphd yet, so these come from how it is run here.
        hass.ignore(hass.take_complaints())
        yield hass
    finally:
        hass.stop()


@pytest.fixture
def house(hass, broker, wire, start_daemon):
    """Not started. Afterwards Home Assistant must have logged no warning and no error."""
    house = House(hass, broker, wire, start_daemon)
    yield house
    hass.remove_automations()
    house.daemon.stop()
    clear_retained(broker, "/config")
    wait_for(lambda: (hass.devices, hass.entities), ({}, {}))
    clear_retained(broker)
    assert_no_complaints(hass)


@pytest.fixture
def hall(house):
    """A house with that one display."""
    return house.start({"hall": {}})
