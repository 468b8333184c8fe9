"""The page draws what went to the wire, on any screen."""
import pytest

from support.decoders.sc4dlitea import Chain
from support.waiting import wait_for, wait_until

pytest_plugins = ["support.browser"]

HALL = '.card[data-name="hall"]'


def test_a_typed_value_reaches_the_segments_and_the_wire(browser, house):
    browser.submit(text="21.5")
    wait_for(lambda: browser.digits("hall"), " 21.5")
    wait_for(lambda: house.chain.decoder.text(1), " 21.5")
    assert bytes.fromhex("01 61 00 D3 2A 75") in house.chain.received
    assert browser.find(f"{HALL} .picture").accessible_name == "hall: 21.5"


def test_modules_stand_left_to_right(browser, house):
    house.daemon.post("meter", "1234567.8")
    wait_for(lambda: browser.digits("meter"), "1234567.8")


def test_the_colon_and_the_apostrophe(browser, house):
    def marks():
        return browser.lit_at("desk", [(.5, .31), (.5, .69), (.75, .05)])

    wait_for(marks, [[True, True, False]])
    assert browser.digits("desk") == "1234"
    house.daemon.post("desk/pages/lap", {"text": "123'4", "priority": 1})
    wait_for(marks, [[False, False, True]])


def test_each_board_is_drawn_as_it_is_built(browser, start_daemon):
    def display(model, board, content, **keys):
        return {"model": model, "bus": "b", "board": board, "pages": {"p": content}, **keys}

    def outline(name):
        return browser.find(f'.card[data-name="{name}"] .ghost').get_attribute("d")

    daemon = start_daemon({"buses": {"b": {"type": "virtual"}}, "displays": {
        "clock": display("tm1637", "clock", {"text": "12:34"}),
        "points": display("tm1637", "points", {"text": "12.34"}),
        "letters": display("ht16k33", "alphanumeric", {"text": "XI-."}),
        "strip": display("max7219", "fc16", {"bitmap": ["." * 31 + "#"]}, chips=4)}})
    browser.open(daemon.url)
    wait_for(lambda: browser.digits("clock") + browser.digits("points"), "123412.34")
    assert browser.lit_at("clock", [(.5, .31), (.5, .69)]) == [[True, True]]
    # Each dot is two arcs: a colon has two dots, and four digits have four points.
    assert (outline("clock").count("a"), outline("points").count("a")) == (4, 8)

    # The upper left diagonal, the upper stem, the two halves of the bar, and the point.
    parts = [(.37, .27), (.5, .27), (.35, .5), (.65, .5), (.98, .95)]
    lit = browser.lit_at("letters", [((cell + x) / 4, y) for cell in range(3) for x, y in parts])
    assert "".join(".#"[on] for on in lit[0]) == "#...." ".#..." "..###"
    assert browser.lit_at("strip", [(7 / 8, 0), (0, 0)]) == [[False, False]] * 3 + [[True, False]]


def test_digits_scroll_as_on_the_wire(browser, house):
    house.daemon.post("hall", {"text": "123456", "scroll_step": "150ms"})
    for window in ("  12", "2345", "56  "):
        wait_for(lambda: browser.digits("hall"), window)


def test_the_page_keeps_time_for_a_module_that_scrolls_by_itself(browser, house):
    def lit_columns():
        return [x for x, column in enumerate(zip(*browser.dots("sign"))) if "#" in column]

    house.daemon.post("sign", {"text": "H  "})
    wait_for(house.sign.decoder.text, "H  ")
    sent = house.sign.received
    for _ in range(2):
        wait_until(lambda: min(lit_columns(), default=0) > 7, "it is on the right")
        wait_until(lambda: max(lit_columns(), default=16) < 8, "it is on the left")
        wait_for(lit_columns, [])
    assert house.sign.received == sent

    house.daemon.post("sign", {"bitmap": ["#"]})
    wait_for(lit_columns, [0])


def test_an_offline_display_says_why_and_returns(browser, house):
    house.daemon.post("hall", "1")
    house.chain.unplug()

    def says_the_reason():
        return browser.texts(f"{HALL} .doubt *") == ["Offline", house.daemon.get("hall")["reason"]]

    wait_until(says_the_reason)
    wait_for(lambda: browser.texts("#summary"), ["3 of 5 online"])
    wait_for(lambda: browser.texts("#buses .offline strong"), ["chain"])
    assert browser.digits("hall") == "    "
    house.chain.plug()
    wait_for(lambda: browser.digits("hall"), "   1")
    wait_for(lambda: browser.texts("#summary"), ["5 of 5 online"])


def test_a_takeover_is_named_and_only_a_known_picture_is_drawn(browser, house):
    house.daemon.post("hall", "HELP")
    wait_for(lambda: browser.digits("hall"), "HELP")
    house.daemon.post("hall/command", {"command": "bcd", "value": 7})
    wait_for(lambda: browser.texts(f"{HALL} .doubt *"), ["Taken over", "by the command bcd"])
    assert browser.digits("hall") == "    "
    house.daemon.post("hall/command", {"command": "identify"})
    wait_for(lambda: browser.digits("hall"), "   1")
    assert browser.texts(f"{HALL} .activity") == ["identify"]


def test_a_bus_shows_its_load_and_last_frames(browser, house):
    browser.find("#buses summary").click()
    house.daemon.post("hall", "21.5")
    wait_for(lambda: house.chain.decoder.text(1), " 21.5")
    wait_until(lambda: browser.texts("#buses [open] pre") == [
        "\n".join(frame.hex(" ").upper() for frame in house.chain.decoder.frames)])
    house.daemon.post("meter", {"text": "0123456789" * 3, "scroll_step": "10ms"})
    wait_until(lambda: int(browser.texts("#buses [open] .load")[0].split("%")[0]) > 0)


def test_markup_stays_text(browser, house):
    markup = '<img src=x onerror="alert(1)"><b>&amp;'
    browser.submit(text=markup)
    wait_for(lambda: browser.texts(".pages .text"), [markup])
    house.daemon.post("hall/notify", {"text": markup, "id": "<i>"})
    wait_for(lambda: browser.texts(".pages strong"), ["<i>", "main"])
    browser.submit(text='{"<b>": 1}')
    wait_until(lambda: "<b>" in "".join(browser.texts(".tab .error")))
    assert browser.run("return document.querySelectorAll('img, b, i').length") == 0


def test_the_policy_stops_a_script_that_is_not_the_pages_own(browser, house):
    browser.run("document.body.append(Object.assign(document.createElement('script'),"
                " {textContent: 'document.title = 1'}))")
    assert browser.driver.title == "glyphd"
    wait_until(lambda: "Content Security Policy" in "".join(browser.complaints()))


@pytest.mark.parametrize("scheme, is_light", [("light", True), ("dark", False)])
def test_the_theme_follows_the_system(browser, start_house, scheme, is_light):
    body = browser.open(start_house().daemon.url, scheme=scheme).find("body")
    paper, ink = (int(body.value_of_css_property(name)[5:].split(",")[0])
                  for name in ("background-color", "color"))
    assert (paper > 200 > 50 > ink) if is_light else (ink > 200 > 50 > paper)


def test_nothing_overflows_a_phone(browser, start_house):
    daemon = start_house().daemon
    daemon.post(f"sign/pages/{'W' * 32}", "W" * 255)
    browser.open(daemon.url, width=340, height=700).find("#buses summary").click()
    for tab in ("Text", "Sensor", "Notify", "Countdown", "Draw", "Command"):
        browser.choose("sign", tab)
        assert browser.overflow() == 0, tab
    browser.choose("hall", "Text")
    browser.submit(text="W" * 255)
    wait_for(lambda: browser.texts(".pages strong"), ["main"])
    assert browser.overflow() == 0
    card, panel = browser.find(HALL).rect, browser.find("#controls").rect
    assert 0 <= panel["y"] - card["y"] - card["height"] < 30


def test_a_full_chain(browser, start_daemon, make_wire):
    wire = make_wire(Chain())
    uids = [uid for uid in range(1, 256) if uid != 30]
    daemon = start_daemon({
        "buses": {"chain": {"type": "serial", "device": wire.path, "baud": 38400}},
        "displays": {f"d{uid}": {"model": "sc4dlitea", "bus": "chain", "uid": uid} for uid in uids},
    }).wait_healthy()
    browser.open(daemon.url).find(".card")
    for uid in uids:
        daemon.post(f"d{uid}", str(uid))
    assert browser.texts(".caption strong") == [f"d{uid}" for uid in uids]
    for uid in uids:
        wait_for(lambda: browser.digits(f"d{uid}"), f"{uid:4}")

    browser.find("#filter").send_keys("D25")
    assert browser.texts(".caption strong") == ["d25"] + [f"d25{n}" for n in range(6)]
    browser.choose("d255")
    browser.submit(text="End")
    wait_for(lambda: wire.decoder.text(255), "End ")


def test_searching_on_a_phone(browser, start_daemon):
    daemon = start_daemon({"buses": {"b": {"type": "virtual"}},
                           "displays": {f"d{n}": {"model": "sled", "bus": "b"} for n in range(12)}})
    browser.open(daemon.url, width=340, height=700).choose("d1")
    browser.find("#controls .close").click()
    assert not browser.visible("#controls")
    browser.choose("d1")
    browser.find("#controls")

    browser.find("#filter").send_keys("d7")
    assert (browser.texts(".caption strong"), browser.visible("#controls")) == (["d7"], [])
    assert not browser.texts("#no-match")
    browser.find("#filter").send_keys("x")
    assert browser.texts("#no-match") == ["No display, model or bus matches “d7x”."]
