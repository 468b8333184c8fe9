"""Each entity, used as Home Assistant would use it."""
import pytest

from support.home_assistant import HomeAssistant
from support.waiting import wait_for, wait_until


@pytest.fixture
def daemon(start_daemon, broker, wire):
    return start_daemon({
        "mqtt": {**broker.section, "prefix": "my house/ledés"},
        "buses": {"chain": {"type": "serial", "device": wire.path, "baud": 38400},
                  "trial": {"type": "virtual"}},
        "displays": {"hall": {"model": "sc4dlitea", "bus": "chain", "uid": 7},
                     "sign": {"model": "scdm168", "bus": "trial"}},
    })


@pytest.fixture
def home(broker, daemon):
    home = HomeAssistant(broker)
    wait_until(lambda: home["text.hall_text"].available and home["text.sign_text"].available)
    return home


@pytest.mark.parametrize("model, title, mode", [
    ("sc4dlitea", "SC4DliteA", "brightness"), ("scdm168", "SCDM168", "onoff"),
    ("mr400", "MR400", "onoff"), ("quartron", "QUARTRON", "onoff"), ("sled", "SLED", "onoff")])
def test_each_model_is_a_device_with_six_entities(start_daemon, broker, model, title, mode):
    uid = {"uid": 1} if model == "sc4dlitea" else {}
    start_daemon({"mqtt": broker.section, "buses": {"trial": {"type": "virtual"}},
                  "displays": {"Top-1": {"model": model, "bus": "trial", **uid}}})
    home = HomeAssistant(broker)
    light = home["light.top_1_display"]
    assert set(home.entities) == {
        "text.top_1_text", "notify.top_1_notify", "light.top_1_display", "sensor.top_1_showing",
        "button.top_1_dismiss", "button.top_1_identify"}
    assert home.devices == ["Top-1"]
    assert light.config["device"]["model"] == title
    assert light.config["supported_color_modes"] == [mode]
    wait_until(lambda: all(entity.available for entity in home.entities.values()))
    light.turn("OFF")
    wait_for(lambda: light.state, ("OFF", 255 if mode == "brightness" else None))


def test_text_reaches_the_wire_and_empty_text_removes_the_page(home, daemon, wire):
    text = home["text.hall_text"]
    wait_for(lambda: text.state, "")
    for value, shown in [("21.5", " 21.5"), ("007", " 007"), ("HELP", "HELP"), ("  Ho", "  Ho"),
                         ("", "    ")]:
        text.send(value)
        wait_for(lambda: wire.decoder.text(7), shown)
        wait_for(lambda: text.state, value.strip())
    assert daemon.get("hall")["pages"] == {}


def test_any_text_comes_back_as_it_was_typed(home):
    text = home["text.sign_text"]
    for value in ['{"number": 5}', "{", '"quoted"', "a\\n <b> & 'c'", "{{ 1 + 1 }}", "Grüße 🙂",
                  "x" * 255]:
        text.send(value)
        wait_for(lambda: text.state, value)


def test_no_state_is_longer_than_home_assistant_allows(home, daemon):
    # The daemon does not count an accent as a character, but Home Assistant does.
    long = "x\u0301" * 200
    daemon.post("sign", long)
    wait_for(lambda: home["text.sign_text"].state, long[:255])
    assert home["sensor.sign_showing"].state == long[:255]


def test_text_echoes_main_and_the_sensor_follows_the_rotation(home, daemon):
    text, showing = home["text.hall_text"], home["sensor.hall_showing"]
    text.send("HELP")
    wait_for(lambda: showing.state, "HELP")
    daemon.post("hall/pages/other", {"number": 3, "priority": 1})
    wait_for(lambda: showing.state, "3")
    assert text.state == "HELP"
    daemon.post("hall", {"number": 21.46, "decimals": 1, "unit": "°"})
    wait_for(lambda: text.state, "21.5°")
    daemon.post("hall", {"clock": True})
    wait_for(lambda: text.state, "")


def test_notify_takes_a_message_or_json_and_dismiss_clears_them_all(home, daemon, wire):
    home["text.hall_text"].send("1")
    home["notify.hall_notify"].send('{"text": "door", "duration": "1h", "ttl": "1h"}')
    home["notify.hall_notify"].send("Parcel")
    wait_for(lambda: [each["text"] for each in daemon.get("hall")["notifications"]],
             ["door", "Parcel"])
    wait_for(lambda: wire.decoder.text(7), "door")
    wait_for(lambda: home["sensor.hall_showing"].state, "door")
    home["button.hall_dismiss"].press()
    wait_for(lambda: wire.decoder.text(7), "   1")
    assert daemon.get("hall")["notifications"] == []


def test_identify_shows_the_uid(home, wire):
    home["button.hall_identify"].press()
    wait_for(lambda: wire.decoder.text(7), "   7")


def test_the_light_dims_and_switches(home, wire):
    light = home["light.hall_display"]
    home["text.hall_text"].send("8")
    wait_for(lambda: light.state, ("ON", 255))
    light.turn("ON", brightness=1, transition=2.5)
    wait_for(lambda: light.state, ("ON", 3))
    wait_until(lambda: wire.decoder.modules[7].dim)
    light.turn("OFF", transition=1)
    wait_for(lambda: light.state, ("OFF", 3))
    wait_for(lambda: wire.decoder.text(7), "    ")
    light.turn("ON", brightness=255, flash=10)
    wait_for(lambda: light.state, ("ON", 255))
    wait_for(lambda: (wire.decoder.text(7), wire.decoder.modules[7].dim), ("   8", False))


def test_a_lost_port_makes_only_its_own_displays_unavailable(home, wire):
    wire.unplug()
    wait_until(lambda: not home["text.hall_text"].available)
    assert home["text.sign_text"].available
    wire.plug()
    wait_until(lambda: home["text.hall_text"].available)


@pytest.mark.parametrize("end", ["stop", "kill"])
def test_a_dead_daemon_is_unavailable_also_to_a_later_start(home, daemon, broker, end):
    getattr(daemon, end)()
    wait_until(lambda: not any(entity.available for entity in home.entities.values()))
    later = HomeAssistant(broker)
    text = later["text.hall_text"]
    wait_until(lambda: all(later.client.last(each["topic"])
                           for each in text.config["availability"]))
    assert not text.available
    daemon.start()
    wait_until(lambda: text.available)
