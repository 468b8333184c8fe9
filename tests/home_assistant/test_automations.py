"""The manual's automations and the blueprint, fired by their own triggers."""
import re
from pathlib import Path

from home_assistant.house import BLANK, DASHES
from support.manual import read_page, run_lines, code_blocks, section
from support.waiting import wait_for, wait_until

POWER = "sensor.house_power"
# Nobody can wait for minutes. With these the page goes stale between any two repeats.
HURRY = {"minutes: /5": "seconds: /2", "15m": "500ms"}


def test_every_automation_of_the_manual_is_tested():
    headings = re.findall(r"^#+ (.*)\n(?:(?!#).*\n)*?alias: ", read_page("home-assistant"), re.M)
    source = "".join(path.read_text() for path in Path(__file__).parent.glob("test_*.py"))
    assert len(headings) == read_page("home-assistant").count("\ntriggers:") > 0
    assert [each for each in headings if f'add_from_manual("{each}"' not in source] == []


def test_watts_show_as_kilowatts(hall, hass):
    hall.add_from_manual("With an automation")
    for state, shown in [("2345.0", " 2.35"), ("unavailable", DASHES), ("-80", "-0.08")]:
        hass.set_state(POWER, state)
        hall.expect(shown)


def expect_repeats(house, shown):
    history = house.wire.decoder.modules[7].history
    wait_until(lambda: f"{shown}|{DASHES}|{shown}" in "|".join(history), lambda: history)


def test_the_automation_repeats_a_value_that_holds_steady(hall, hass):
    hass.set_state(POWER, "1500")
    hall.add_from_manual("With an automation", HURRY)
    expect_repeats(hall, " 1.50")


def test_the_doorbell_rings(hall, hass):
    hass.set_state("binary_sensor.doorbell", "off")
    hall.add_from_manual("Doorbell")
    hass.set_state("binary_sensor.doorbell", "on")
    hall.expect_seen("door")


def test_the_warning_holds_while_the_garage_is_open(hall, hass):
    door = "binary_sensor.garage_door"
    hass.set_state(door, "off")
    hall.daemon.post("hall", "1")
    hall.add_from_manual("Keep a warning up while it holds")
    for state, shown in [("on", "0PEn"), ("off", "   1"), ("on", "0PEn")]:
        hass.set_state(door, state)
        hall.expect(shown)
    hall.daemon.stop()
    hall.expect(BLANK)
    hass.set_state(door, "off")
    hall.daemon.start()
    hall.expect("   1")


def test_the_button_starts_the_timer(hall, hass):
    hall.add_from_manual("Start a timer")
    hass.act("input_button.press", "input_button.tea")
    hall.expect_seen("03.00")


def test_the_end_of_the_timer_is_told_once(hall, hass):
    heard = hall.broker.client("glyphd/hall/notify")
    hall.add_from_manual("Act when the timer ends")
    hall.daemon.post("hall/pages/egg", {"countdown": "10ms"})
    wait_for(lambda: hass.attribute("event.hall_event", "page"), "egg")
    hass.act("number.set_value", "number.hall_timer", value=1 / 60)
    hall.expect_seen("tEA ")
    hall.daemon.stop()
    hass.expect("event.hall_event", "unavailable")
    hall.daemon.start()
    hall.await_entities("hall")
    hass.act("notify.send_message", "notify.hall_notify", message="End")
    wait_for(lambda: heard.texts("glyphd/hall/notify"), ["tEA", "End"])


def test_a_problem_becomes_a_notification(hall, hass):
    hall.add_from_manual("Hear of a problem", {"minutes: 1": "seconds: 1"})
    hall.wire.unplug()
    [told] = wait_until(lambda: [each for each in hass.command("persistent_notification/get")
                                 if each["message"].startswith("Hall display: ")])
    assert told["message"].startswith("Hall display: offline on the bus chain: ")


def test_the_blueprint_shows_every_kind_of_state(house, hass):
    house.start({"hall": {}, "shed": {}}, prefix="my house/ledés")
    hass.command("config/device_registry/update", device_id=hass.devices["shed"]["id"],
                 name_by_user="Garden")
    house.add_from_blueprint("sensor.anything", "shed")
    for state, unit, shown in [
            ("21.5", "°", "21.5°"), ("8", "°C", " 8°C"), ("unavailable", "°C", DASHES),
            ("1.50", None, " 1.50"), ("1e-3", None, "0.001"), ("HELP", None, "HELP"),
            ("unknown", None, DASHES), ("-12", "A", "-12A"), ("", None, BLANK)]:
        hass.set_state("sensor.anything", state, **({"unit_of_measurement": unit} if unit else {}))
        house.expect(shown, "shed")
    assert list(house.daemon.get("shed")["pages"]) == ["anything"]
    assert house.daemon.get("hall")["pages"] == {}


def test_the_blueprint_takes_a_page_and_the_precision_and_can_drop_the_unit(hall, hass):
    outside = "sensor.outside_temperature"
    hass.command("config/entity_registry/update", entity_id=outside, options_domain="sensor",
                 options={"display_precision": 1})
    hall.add_from_blueprint(outside, page="main", with_unit=False)
    hass.set_state(outside, "3.987", unit_of_measurement="°C")
    hall.expect("  4.0")
    hass.expect("text.hall_text", "4.0")


def test_the_blueprint_repeats_a_value_that_holds_steady(hall, hass):
    text = hass.blueprint_path.read_text()
    for old, new in HURRY.items():
        assert old in text
        text = text.replace(old, new)
    hass.blueprint_path.with_name("hurried.yaml").write_text(text)
    hass.set_state(POWER, "1500")
    hall.add_from_blueprint(POWER, path="glyphd/hurried.yaml")
    expect_repeats(hall, "1500")


def test_the_page_of_a_blueprint_is_removed_as_the_manual_says(hall, hass):
    hall.add_from_blueprint(POWER)
    hass.set_state(POWER, "77")
    hall.expect("  77")
    hass.remove_automations()
    [lines] = code_blocks(section("home-assistant", "With the blueprint"), "sh")
    run_lines(lines, hall.daemon, hall.broker)
    hall.expect(BLANK)
