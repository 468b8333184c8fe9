"""Picking a sensor by clicking, and seeing why one shows dashes."""
import json
import re

import pytest
import yaml

from support.waiting import wait_for, wait_until

pytest_plugins = ["support.browser"]

HALL = {"temperature": 21.46, "humidity": 48}


@pytest.fixture
def home(browser, start_house, broker):
    house = start_house(mqtt={**broker.section, "browse": ["home/#"]})
    browser.open(house.daemon.url).choose("hall", "Sensor")
    return house


def pick(browser, search, value):
    browser.fill(search=search)
    wait_for(lambda: browser.texts(".readings strong"), [value])
    browser.find(".readings label").click()


def test_from_a_search_to_the_wire(browser, broker, home):
    client = broker.client()
    client.publish("home/hall", HALL, retain=True)
    client.publish("home/shed/temperature", "3", retain=True)
    client.publish("private/temperature", "99", retain=True)
    wait_for(lambda: browser.texts(".readings strong"), ["21.46", "48", "3"])

    pick(browser, "hall temp", "21.46")
    browser.submit(decimals="1", unit="°")
    wait_for(lambda: home.chain.decoder.text(1), "21.5°")
    assert bytes.fromhex("01 61 D3 2A 75 17") in home.chain.received
    assert browser.texts(".yaml code") == [
        'hall-temperature: {topic: home/hall, path: temperature, decimals: 1, unit: "°"}']
    assert not browser.visible(".tab .mosquitto_pub")

    client.publish("home/hall", {**HALL, "temperature": 19})
    wait_for(lambda: home.chain.decoder.text(1), "19.0°")
    wait_for(lambda: browser.texts(".readings strong"), ["19"])
    browser.find('[aria-label="Remove: hall-temperature"]').click()
    wait_for(lambda: home.chain.decoder.text(1), "    ")


def test_other_peoples_text_stays_text(browser, broker, home):
    topic = 'home/<img src=x onerror="alert(1)">\'}, ttl: 1, x: {\u2028\u202e\\ *a &b !c'
    key, value = "<b>a.b</b>\n: [", "<i>7"
    broker.client().publish(topic, json.dumps({key: value}), retain=True)
    pick(browser, "img", value)
    browser.submit(label="null")
    wait_until(lambda: browser.texts(".pages .source"))
    assert browser.run("return document.querySelectorAll('img, b, i').length") == 0

    [line] = browser.texts(".yaml code")
    [(name, page)] = yaml.safe_load(line).items()
    assert line.isprintable() and page == {"topic": topic, "path": [key], "label": "null"}
    assert home.daemon.get("hall")["pages"] == {name: page}

    # The daemon reads the line as PyYAML does.
    home.daemon.delete(f"hall/pages/{name}")
    text = yaml.safe_dump({**home.daemon.config, "displays": {
        "hall": {"model": "sled", "bus": "trial", "pages": "LINE"}}})
    assert home.daemon.reload(text.replace("LINE", "\n      " + line))
    wait_for(lambda: home.daemon.get("hall")["text"], value)


def test_without_browse_the_tab_says_what_to_set(browser, start_house, broker):
    browser.open(start_house(mqtt=broker.section).daemon.url).choose("hall", "Sensor")
    wait_until(lambda: "browse" in "".join(browser.texts(".sensors .error")))


def test_a_bound_page_shows_its_topic_age_and_problem(browser, start_daemon, broker):
    daemon = start_daemon({
        "mqtt": broker.section, "buses": {"b": {"type": "virtual"}},
        "displays": {"d": {"model": "sled", "bus": "b", "pages": {
            "warmth": {"topic": "home/hall", "path": "temperature"},
            "leak": {"text": "LEAk", "show_if": {"topic": "home/sink", "is": True}}}}}})
    browser.open(daemon.wait_healthy().url)
    wait_for(lambda: browser.texts(".pages .source"),
             ["home/hall · no value yet", "home/sink · no value yet"])
    assert "nothing has arrived on home/hall" in browser.texts(".pages li .warning")[0]
    assert browser.texts(".pages .text") == ["----", "not showing now"]

    def age():
        found = re.fullmatch(r"home/hall · (\d+) s ago", browser.texts(".pages .source")[0])
        return int(found[1]) if found else -1

    client = broker.client()
    client.publish("home/hall", HALL)
    wait_until(lambda: age() >= 3)

    def renewed():
        client.publish("home/hall", HALL)
        return age() < 3

    # The same value makes no event, and is younger all the same.
    wait_until(renewed)

    client.publish("home/hall", '{"temperature": 2')
    wait_until(lambda: browser.texts(".pages li:first-child .warning")
               == [daemon.get("d")["sources"]["warmth"]["problem"]])


def test_the_header_turns_red_without_the_broker(browser, start_house, broker):
    def redness():
        colour = browser.find("header").value_of_css_property("border-top-color")
        red, green = map(int, re.findall(r"\d+", colour)[:2])
        return red - green > 100

    daemon = start_house(mqtt=broker.section).daemon
    browser.open(daemon.url, height=200).find(".card")
    assert not browser.texts("#broker") and not redness()
    broker.stop()

    def says_why():
        reason = daemon.request("GET", "/v1/status").json["broker"]["reason"]
        return reason and reason in "".join(browser.texts("#broker"))

    wait_until(says_why)
    assert redness()
    broker.start()
    wait_for(lambda: browser.texts("#broker"), [])
