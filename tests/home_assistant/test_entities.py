"""Each entity does its job."""
import json
import socket
import subprocess

import pytest

from home_assistant.house import BLANK, entities_of
from support.daemon import run_glyphd
from support.ports import free_port
from support.waiting import wait_for, wait_until

PROBLEM = "binary_sensor.hall_problem"
SIGN = {"model": "scdm168", "bus": "trial"}


def expect_reason(hass, *parts):
    def reason():
        return hass.attribute(PROBLEM, "reason") or ""
    wait_until(lambda: all(part in reason() for part in parts), reason)
    hass.expect(PROBLEM, "on")


def test_each_model_is_a_device_with_every_entity(house, hass):
    models = house.start({"hall": {}}).daemon.request("GET", "/v1/models").json
    assert len(models) >= 5
    config = house.config({})
    config["buses"] = {model["name"]: {"type": "virtual"} for model in models}
    config["displays"] = {
        model["name"]: {"model": model["name"], "bus": model["name"],
                        **({"board": model["boards"][-1]["name"]} if model["boards"] else {})}
        for model in models}
    assert house.daemon.reload(config), house.daemon.log
    house.await_entities(*config["displays"])
    wait_for(lambda: set(hass.entities), entities_of(*config["displays"]))
    version = run_glyphd("--version").stdout.split()[1]
    for model in models:
        device, light = hass.devices[model["name"]], f"light.{model['name']}_display"
        assert (device["model"], device["sw_version"]) == (model["title"], version)
        dims = model["brightness_levels"] > 1
        assert hass.attribute(light, "supported_color_modes") == ["brightness" if dims else "onoff"]
        hass.act("light.turn_on", light, brightness_pct=40)
        wait_for(lambda: hass.attribute(light, "brightness"), 102 if dims else None)
        hass.act("light.turn_off", light)
        hass.expect(light, "off")


def test_the_device_links_to_the_web_page_unless_that_is_on_loopback(hall, hass):
    assert hass.devices["hall"]["configuration_url"] is None
    port, name = free_port(), socket.gethostname().split(".")[0]
    hall.reload({"hall": {}}, http={"listen": f"0.0.0.0:{port}", "allow_anonymous": True})
    url = f"http://{name}.local:{port}/"
    wait_for(lambda: hass.devices["hall"]["configuration_url"], url)
    subprocess.run(["curl", "-fsS", "--noproxy", "*", "--connect-to", "::127.0.0.1:", url],
                   check=True, stdout=subprocess.DEVNULL)


def test_text_reaches_the_wire_and_empty_text_removes_the_page(house, hass):
    house.start({"hall": {}}, prefix="my house/ledés")
    for value, shown in [("21.5", " 21.5"), ("007", " 007"), ("HELP", "HELP"), ("  Ho", "  Ho"),
                         ("", BLANK)]:
        hass.act("text.set_value", "text.hall_text", value=value)
        house.expect(shown)
        hass.expect("text.hall_text", value.strip())
    assert house.daemon.get("hall")["pages"] == {}


def test_any_text_comes_back_as_it_was_typed(house, hass):
    house.start({"sign": SIGN})
    for value in ['{"number": 5}', "{", '"quoted"', "a\\n <b> & 'c'", "{{ 1 + 1 }}", "Grüße 🙂",
                  "[1, 2]", "1.50", "x" * 255]:
        hass.act("text.set_value", "text.sign_text", value=value)
        hass.expect("text.sign_text", value)
        hass.expect("sensor.sign_showing", value)


def test_no_state_is_longer_than_home_assistant_allows(house, hass):
    # The daemon does not count an accent as a character, but Home Assistant does.
    long = "x\u0301" * 200
    house.start({"sign": SIGN}).daemon.post("sign", long)
    hass.expect("text.sign_text", long[:255])
    hass.expect("sensor.sign_showing", long[:255])


def test_text_echoes_main_and_the_sensor_follows_the_rotation(hall, hass):
    hass.act("text.set_value", "text.hall_text", value="HELP")
    hass.expect("sensor.hall_showing", "HELP")
    hall.daemon.post("hall/pages/other", {"number": 3, "priority": 1})
    hall.expect("   3")
    hass.expect("sensor.hall_showing", "3")
    assert hass.state("text.hall_text") == "HELP"
    hall.daemon.post("hall", {"number": 21.46, "decimals": 1, "unit": "°"})
    hass.expect("text.hall_text", "21.5°")
    hall.daemon.post("hall", {"clock": True})
    hass.expect("text.hall_text", "")


def test_notify_takes_a_message_or_json_and_dismiss_clears_them_all(hall, hass):
    hass.act("text.set_value", "text.hall_text", value="1")
    for message in '{"text": "door", "duration": "1h", "ttl": "1h"}', "Parcel":
        hass.act("notify.send_message", "notify.hall_notify", message=message)
    wait_for(lambda: [each["text"] for each in hall.daemon.get("hall")["notifications"]],
             ["door", "Parcel"])
    hall.expect("door")
    hass.act("button.press", "button.hall_dismiss")
    hall.expect("   1")
    assert hall.daemon.get("hall")["notifications"] == []


def test_identify_shows_the_uid(hall, hass):
    hass.act("button.press", "button.hall_identify")
    hall.expect_seen("   7")


def test_the_light_dims_and_switches(hall, hass):
    light, module = "light.hall_display", hall.wire.decoder.modules[7]
    hass.act("text.set_value", "text.hall_text", value="8")
    hass.act("light.turn_on", light, brightness=1, transition=2.5)
    wait_until(lambda: module.dim)
    wait_for(lambda: hass.attribute(light, "brightness"), 3)
    hass.act("light.turn_off", light, transition=1)
    hall.expect(BLANK)
    hass.expect(light, "off")
    hass.act("light.turn_on", light, brightness_pct=100, flash="short")
    hall.expect("   8")
    wait_until(lambda: not module.dim)
    wait_for(lambda: hass.attribute(light, "brightness"), 255)


def test_the_timer_counts_down_until_it_is_set_to_zero(hall, hass):
    timer = "number.hall_timer"
    hall.daemon.post("hall", "1")
    hass.expect(timer, "0")
    for minutes, shown in [(5, "05.00"), (2.5, "02.30"), (1440, " 24h")]:
        hass.act("number.set_value", timer, value=minutes)
        hall.expect_seen(shown)
        hass.expect(timer, str(minutes))
    hass.act("number.set_value", timer, value=0)
    hall.expect("   1")
    hass.expect(timer, "0")


@pytest.mark.parametrize("content", [{"countdown": "3m"}, {"countdown": 90000}, {"text": "hi"}])
def test_the_timer_is_unknown_while_its_page_holds_something_else(hall, hass, content):
    hass.expect("number.hall_timer", "0")
    hall.daemon.post("hall/pages/timer", content)
    hass.expect("number.hall_timer", "unknown")


def test_events_arrive_with_their_page(hall, hass):
    def event():
        return [hass.attribute("event.hall_event", key)
                for key in ("event_type", "page", "notification")]
    hall.daemon.post("hall/pages/tea", {"countdown": "10ms"})
    wait_for(event, ["countdown_done", "tea", False])
    hall.daemon.post("hall/notify", {"text": "door", "id": 'the "front"', "duration": "100ms"})
    wait_for(event, ["page_done", 'the "front"', True])


def test_a_refusal_is_a_problem_until_its_topic_takes_a_message(hall, hass):
    hass.expect(PROBLEM, "off")
    hass.act("text.set_value", "text.hall_text", value="1,234")
    expect_reason(hass, "glyphd/hall/set", "ambiguous")
    hass.act("notify.send_message", "notify.hall_notify", message='{"text": "A", "duration": 0.3}')
    wait_until(lambda: hass.attribute("event.hall_event", "event_type"))
    assert hass.state(PROBLEM) == "on"
    hass.act("text.set_value", "text.hall_text", value="1234")
    hall.expect("1234")
    hass.expect(PROBLEM, "off")
    wait_for(lambda: hass.attribute(PROBLEM, "reason"), None)


def test_dismiss_clears_a_refusal_but_no_warning(hall, hass):
    hass.act("notify.send_message", "notify.hall_notify", message=json.dumps({"txet": "door"}))
    hass.act("text.set_value", "text.hall_text", value="🙂")
    expect_reason(hass, "txet", "page main: ")
    hass.act("button.press", "button.hall_dismiss")
    wait_for(lambda: [hass.attribute(PROBLEM, "reason")], hall.daemon.get("hall")["warnings"])


def test_a_bound_page_that_finds_nothing_is_a_problem(house, hass):
    house.start({"hall": {"pages": {"warmth": {"topic": "room", "path": "temperature"}}}})
    hass.act("mqtt.publish", topic="room", payload='{"humidity": 40}', retain=True)
    expect_reason(hass, "page warmth: ", "temperature")
    hass.act("mqtt.publish", topic="room", payload='{"temperature": 21}')
    house.expect("  21")
    hass.expect(PROBLEM, "off")


def test_a_lost_port_is_a_problem_of_its_own_displays(house, hass):
    house.start({"hall": {}, "sign": SIGN})
    house.wire.unplug()
    wait_for(lambda: {entity for entity in hass.entities if hass.state(entity) == "unavailable"},
             entities_of("hall") - {PROBLEM, "event.hall_event"})
    expect_reason(hass, "offline on the bus chain: ")
    house.wire.plug()
    house.await_entities("hall")
    hass.expect(PROBLEM, "off")


@pytest.mark.parametrize("end", ["stop", "kill"])
def test_a_dead_daemon_is_unavailable(hall, hass, end):
    getattr(hall.daemon, end)()
    wait_for(lambda: {hass.state(entity) for entity in entities_of("hall")}, {"unavailable"})
    hall.daemon.start()
    hall.await_entities("hall")
