"""Each control of the page does its job, and so do the lines that it offers for a shell."""
import os
import subprocess

import pytest
from selenium.webdriver import ActionChains
from selenium.webdriver.common.keys import Keys

from support.browser import LAN_NAME
from support.waiting import PATIENCE, wait_for, wait_until

pytest_plugins = ["support.browser"]

BLANK_ROW = "." * 16


def note_beside(browser, name):
    return "".join(browser.texts(f'.field:has([name="{name}"]) .note'))


def test_notifications_are_sent_and_dismissed(browser, house):
    house.daemon.post("hall", "1")
    browser.choose("hall", "Notify")
    browser.submit(text="bELL", duration="5m")
    wait_for(lambda: house.chain.decoder.text(1), "bELL")
    house.daemon.post("hall/notify", {"text": "door", "id": "front door?", "duration": "5m"})
    browser.find('[aria-label="Dismiss: front door?"]').click()
    wait_for(lambda: browser.texts(".pages strong"), ["notification", "main"])
    browser.find('[aria-label^="Dismiss all"]').click()
    wait_for(lambda: house.chain.decoder.text(1), "   1")


def test_an_id_of_dots_does_not_remove_the_main_page(browser, house):
    house.daemon.post("hall", "1")
    house.daemon.post("hall/notify", {"text": "door", "id": "..", "duration": "5m"})
    browser.find('[aria-label^="Dismiss"]').click()
    wait_for(lambda: browser.texts(".pages strong"), ["main"])


def test_a_countdown_runs_on_its_own_page(browser, house):
    browser.choose("hall", "Countdown")
    browser.submit(countdown="2s", page="egg")
    wait_for(lambda: browser.digits("hall"), "00.00")
    assert house.daemon.get("hall")["pages"] == {"egg": {"countdown": "2s"}}


def test_pages_are_listed_and_removed(browser, house):
    house.daemon.post("desk/pages/constructor", {"clock": True, "priority": 1})
    browser.choose("desk")
    wait_for(lambda: browser.texts(".pages .text"), ["12:34", "clock true, priority 1"])
    assert browser.texts('.pages [aria-current="true"] strong') == ["constructor"]
    [remove] = browser.visible('[aria-label^="Remove"]')
    remove.click()
    wait_for(lambda: browser.texts(".pages strong"), ["time"])
    assert list(house.daemon.get("desk")["pages"]) == ["time"]


def test_the_light_dims_and_switches(browser, house):
    house.daemon.post("hall", "8")
    lit = browser.find('.card[data-name="hall"] .lit')
    browser.find('[type="range"]').send_keys(Keys.LEFT)
    wait_until(lambda: house.chain.decoder.modules[1].dim)
    wait_for(lambda: lit.value_of_css_property("opacity"), "0.5")
    browser.find('[role="switch"]').click()
    wait_for(lambda: browser.digits("hall"), "    ")
    assert house.daemon.get("hall/light") == {"state": "OFF", "brightness": 50}

    house.daemon.post("hall/light", {"state": "ON", "brightness": 100})
    wait_for(lambda: browser.texts(".light output"), ["100%"])
    assert browser.find('[role="switch"]').is_selected()
    browser.choose("sign")
    assert not browser.visible('[type="range"]')


def test_a_bitmap_is_drawn_by_click_drag_and_key(browser, house):
    browser.choose("sign", "Draw")
    dots = browser.visible(".dots button")
    dots[40].click()
    browser.find(".bitmap .quiet").click()
    ActionChains(browser.driver, duration=0).click_and_hold(dots[0]).move_to_element(dots[1]) \
        .move_to_element(dots[2]).release().move_to_element(dots[3]).perform()
    dots[1].click()
    dots[127].click()
    browser.press(Keys.UP, Keys.LEFT, Keys.SPACE)
    browser.submit()
    rows = ["#.#............."] + [BLANK_ROW] * 5 + ["..............#.", "...............#"]
    wait_for(lambda: browser.dots("sign"), rows)
    wait_for(lambda: house.sign.decoder.halves,
             [[row[:8] for row in rows], [row[8:] for row in rows]])


def test_every_command_of_the_catalogue_has_its_form(browser, house):
    models = {model["name"]: model for model in house.daemon.request("GET", "/v1/models").json}
    for display in ("hall", "sign", "desk", "bench"):
        browser.choose(display, "Command")
        for command in models[house.daemon.get(display)["model"]]["commands"]:
            browser.fill(command=command["name"])
            assert browser.texts(".tab form label strong") == [
                argument["name"] for argument in command["arguments"]]


def test_commands_take_each_type_of_argument(browser, house):
    browser.choose("meter", "Command")
    browser.submit(command="signed", value="-2", module="1")
    wait_until(lambda: b"\x03g\xff\xfe" in house.chain.decoder.frames)
    assert house.chain.decoder.text(2) == "    "

    sign = house.sign.decoder
    browser.choose("sign")
    browser.submit(command="characters", codes="72, 105")
    wait_for(sign.text, "Hi")
    browser.submit(command="animation", direction="left", location="1")
    wait_for(lambda: sign.halves, ["H", "left"])
    browser.submit(command="scroll", text="Hello")
    wait_for(sign.text, "Hello")
    browser.fill(command="save_glyph", slot="4")
    browser.visible(".dots button")[1].click()
    browser.submit()
    wait_for(lambda: sign.glyphs, {4: [".#......"] + ["." * 8] * 7})
    wait_for(lambda: browser.texts(".tab small"), ["Sent"])

    browser.choose("bench")
    browser.submit(command="flash", on="yes")
    wait_for(lambda: house.daemon.get("bench")["takeover"], "flash")
    browser.submit(command="resume")
    wait_for(lambda: house.daemon.get("bench")["takeover"], None)


@pytest.mark.parametrize("display, tab, values, field, words", [
    ("hall", "Text", {"text": "1,234"}, "text", "ambiguous"),
    ("hall", "Text", {"text": "1", "page": "no/good"}, "page", "not a page name"),
    ("hall", "Text", {"text": "1", "page": ".."}, "page", "not a page name"),
    ("desk", "Text", {"text": "1", "page": "time"}, "page", "configuration file"),
    ("hall", "Notify", {"text": "1", "duration": "soon"}, "duration", "duration"),
    ("hall", "Command", {"command": "bcd", "value": "10000"}, "value", "9999"),
])
def test_an_error_stands_beside_its_field(browser, house, display, tab, values, field, words):
    before = house.daemon.get(display)
    browser.choose(display, tab)
    browser.submit(**values)
    wait_until(lambda: words in note_beside(browser, field), lambda: browser.texts(".note"))
    assert browser.find('[aria-invalid="true"]').get_attribute("name") == field
    assert house.daemon.get(display) == before


@pytest.mark.parametrize("tab", ["Text", "Notify"])
def test_a_warning_stands_beside_its_field_until_the_next_try(browser, house, tab):
    browser.choose("hall", tab)
    browser.submit(text="1☃")
    wait_until(lambda: "☃" in note_beside(browser, "text"))
    assert not browser.visible('[aria-invalid="true"]')
    house.daemon.delete("hall/notify")
    browser.submit(text="1")
    wait_for(lambda: note_beside(browser, "text"), "")


def test_the_keyboard_is_enough(browser, house):
    browser.press(Keys.TAB, Keys.RIGHT)
    assert browser.texts("#controls h2") == ["meter"]
    browser.press(Keys.TAB, Keys.TAB, Keys.TAB, "42", Keys.ENTER)
    wait_for(lambda: house.chain.decoder.text(2, 3), "      42")
    remove = browser.find('[aria-label="Remove: main"]')
    wait_until(lambda: browser.press(Keys.TAB) or browser.driver.switch_to.active_element == remove)
    browser.press(Keys.ENTER)
    wait_for(lambda: house.chain.decoder.text(2, 3), " " * 8)
    wait_for(lambda: browser.texts(":focus"), ["Pages"])


def copy_line(browser, form, program):
    """Copies with the page's button, and reads the clipboard by pasting it."""
    if not browser.visible(f"{form} .shell"):
        browser.find(f"{form} .prompt").click()
    button = browser.find(f"{form} .{program} button")
    button.click()
    wait_for(lambda: button.text, "Copied")
    scratch = browser.run("return document.body.appendChild(document.createElement('textarea'))")
    scratch.send_keys(Keys.CONTROL, "v")
    return browser.run("arguments[0].remove(); return arguments[0].value", scratch)


def run_line(line, **env):
    subprocess.run(["sh", "-c", line], env={"PATH": os.environ["PATH"], **env}, check=True,
                   timeout=PATIENCE)


@pytest.mark.parametrize("program", ["curl", "mosquitto_pub"])
def test_copied_lines_work_in_a_shell(browser, start_house, broker, program):
    token = "s3cret+token"
    daemon = start_house(mqtt={**broker.section, "prefix": "my home/led"},
                         http={"token": token}).daemon
    browser.open(f"{daemon.url}/#token={token}")

    def check(form, key, expected):
        line = copy_line(browser, form, program)
        assert token not in line and daemon.get("hall")[key] != expected
        run_line(line, GLYPHD_TOKEN=token)
        wait_for(lambda: daemon.get("hall")[key], expected)

    for text in ("it's \"$HOME\" `id` \\ 5°!", "@home", "-n"):
        browser.fill(text=text, page="note")
        check(".tab", "pages", {"note": {"text": text}})
    wait_for(lambda: browser.texts(".pages .text"), ["-n"])
    check(".pages", "pages", {})

    browser.choose("hall", "Notify")
    browser.fill(text="o'clock", duration="5m")
    check(".tab", "notifications", [{"text": "o'clock", "duration": "5m"}])
    browser.find(".pages .prompt")
    check(".pages", "notifications", [])

    browser.choose("hall", "Command")
    browser.fill(command="bcd", value="7")
    check(".tab", "takeover", "bcd")

    browser.find('[role="switch"]').click()
    wait_for(lambda: browser.texts(".light output"), ["off"])
    line = copy_line(browser, ".light", program)
    daemon.post("hall/light", "ON")
    run_line(line, GLYPHD_TOKEN=token)
    wait_for(lambda: daemon.get("hall/light")["state"], "OFF")


def test_copying_needs_no_clipboard_api(browser, start_house):
    daemon = start_house(http={"hosts": [LAN_NAME]}).daemon
    url = f"http://{LAN_NAME}:{daemon.port}"
    browser.open(url).fill(text="a  b")
    assert browser.run("return navigator.clipboard") is None
    assert copy_line(browser, ".tab", "curl") == f"curl {url}/v1/displays/hall -d 'a  b'"
    assert not browser.visible(".mosquitto_pub")
