"""The actions of the manual's automations, carried out by the stand-in."""
import json

import pytest
import yaml

from support.manual import example
from support.home_assistant import HomeAssistant, render
from support.mqtt_site import DASHES, Site
from support.waiting import wait_until


def automation(heading):
    return yaml.safe_load(example("home-assistant", heading, "yaml"))


@pytest.fixture
def site(start_daemon, broker):
    return Site(start_daemon, broker, {"hall": {}})


@pytest.fixture
def run(site, broker):
    """Takes a heading and the new state of its trigger. Returns the display's state."""
    home = HomeAssistant(broker)

    def run(heading, state=None):
        [trigger], [action] = (automation(heading)[key] for key in ("triggers", "actions"))
        states = {trigger.get("entity_id"): state}

        def field(key):
            return render(action["data"][key], states=states.__getitem__,
                          is_state=lambda entity, value: states[entity] == value)

        if action["action"] == "mqtt.publish":
            home.client.publish(field("topic"), field("payload"), "retain" in action["data"])
        else:
            key = {"text.set_value": "value", "notify.send_message": "message"}[action["action"]]
            home[action["target"]["entity_id"]].send(field(key))
        site.sync()
        assert not site.client.texts("glyphd/hall/error")
        return site.daemon.get("hall")
    return run


@pytest.mark.parametrize("heading, texts", [
    ("Show a sensor", {"-3.5": "-3.5", "unavailable": DASHES}),
    ("Add a page to the rotation", {"2345.0": "2.35", "unknown": DASHES}),
    ("Doorbell", {"on": "door"}),
    ("Keep a warning up while it holds", {"on": "OPEn", "off": ""})])
def test_what_each_state_shows(run, heading, texts):
    assert {state: run(heading, state)["text"] for state in texts} == texts


def test_the_end_of_the_timer_triggers_the_other_automation(run, site):
    page = run("Start a timer")["pages"]["tea"]
    assert page["countdown"] == "3m"
    site.daemon.post("hall/pages/tea", {**page, "countdown": "10ms"})
    [trigger] = automation("Act when the timer ends")["triggers"]
    event = json.loads(wait_until(lambda: site.client.last(trigger["topic"])))
    assert render(trigger["value_template"], value_json=event) == trigger["payload"]
    assert run("Act when the timer ends")["text"] == "tEA"
