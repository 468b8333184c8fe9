"""Pages that follow other people's topics."""
import pytest

from support.decoders.sc4dlitea import Chain
from support.mqtt_site import DASHES, Site
from support.waiting import wait_for, wait_until


@pytest.fixture
def bind(start_daemon, broker):
    """Starts a site whose display hall has these pages."""
    return lambda **pages: Site(start_daemon, broker, {"hall": {"pages": pages}})


def expect(site, topic, payload, **texts):
    site.send(topic, payload)
    shown = site.texts("hall")
    assert {page: shown[page] for page in texts} == texts


def warnings(site):
    return "\n".join(site.daemon.get("hall")["warnings"])


def test_a_value_reaches_the_wire(start_daemon, broker, make_wire):
    wire = make_wire(Chain())
    page = {"topic": "room", "path": "t", "decimals": 1, "unit": "°"}
    start_daemon({"mqtt": broker.section, "buses": {"b": {"type": "serial", "device": wire.path}},
                  "displays": {"hall": {"model": "sc4dlitea", "bus": "b", "uid": 1,
                                        "pages": {"warmth": page}}}})
    wait_for(lambda: wire.decoder.text(1), DASHES)
    broker.pub("room", "-r", "-m", '{"t": 21.46}')
    wait_for(lambda: wire.decoder.text(1), "21.5°")


def test_home_assistant_statestream(bind):
    state, mode = "ha/sensor/porch/state", "ha/climate/den/hvac_action"
    site = bind(value={"topic": state, "decimals": 1}, attribute={"topic": mode})
    expect(site, state, "-3.25", value="-3.3", attribute=DASHES)
    expect(site, state, "unavailable", value=DASHES)
    expect(site, state, "on", value="on")
    expect(site, state, "unknown", value=DASHES)
    expect(site, mode, '"idle"', attribute="idle")
    expect(site, mode, "null", attribute=DASHES)
    expect(site, mode, '"7.50"', attribute="7.5")


def test_zigbee2mqtt(bind):
    topic = "zigbee2mqtt/Back door"
    site = bind(door={"topic": topic, "path": "contact", "map": {True: "Shut", False: "OPEn"}},
                battery={"topic": topic, "path": "battery"},
                update={"topic": topic, "path": "update.state"})
    expect(site, topic, {"battery": 87, "contact": True, "update": {"state": "idle"}},
           door="Shut", battery="87", update="idle")
    expect(site, topic, {"battery": None, "contact": False, "update": None},
           door="OPEn", battery=DASHES, update="idle")


def test_tasmota(bind):
    topic = "tele/boiler/SENSOR"
    site = bind(probe={"topic": topic, "path": "DS18B20-2.Temperature"},
                dust={"topic": topic, "path": ["SDS0X1", "PM2.5"]},
                phase={"topic": topic, "path": "ENERGY.Power.1", "scale": 0.001, "decimals": 2})
    expect(site, topic, '{"Time":"2031-02-03T04:05:06","DS18B20-2":{"Temperature":"54.0"},'
           '"SDS0X1":{"PM2.5":8.4,"PM10":11.0},"ENERGY":{"Power":[12,2675,0]}}',
           probe="54", dust="8.4", phase="2.68")
    expect(site, topic, '{"DS18B20-2":{"Temperature":nan},"SDS0X1":{"PM2.5":9}}',
           probe=DASHES, dust="9", phase="2.68")


def test_shelly(bind):
    topic = "shellyplug-kettle/events/rpc"
    site = bind(power={"topic": topic, "path": "params.switch:0.apower", "decimals": 0,
                       "where": {"method": "NotifyStatus"}})
    expect(site, topic, {"method": "NotifyStatus", "params": {"switch:0": {"apower": 1840.5}}},
           power="1841")
    expect(site, topic, {"method": "NotifyStatus", "params": {"switch:0": {"voltage": 229}}},
           power="1841")
    expect(site, topic, {"method": "NotifyEvent", "params": {"switch:0": {"apower": 1}}},
           power="1841")
    assert warnings(site) == ""


def test_rtl_433(bind):
    topic = "rtl_433/loft/events"
    site = bind(garden={"topic": topic, "path": "temperature_C", "where": {"id": 91, "channel": 2}},
                rain={"topic": topic, "path": "rain_mm", "where": {"id": "0a3f"}})
    expect(site, topic, '{"id":91,"channel":2,"temperature_C":4.100}', garden="4.1", rain=DASHES)
    expect(site, topic, '{"id":91,"channel":3,"temperature_C":30}', garden="4.1")
    expect(site, topic, '{"temperature_C":31}', garden="4.1")
    expect(site, topic, '{"id":"91","channel":"2","temperature_C":-5e-1}', garden="-0.5")
    expect(site, topic, '{"id":"0a3f","rain_mm":1.25e+02}', garden="-0.5", rain="125")


def test_esphome(bind, broker):
    topic = "cellar/sensor/humidity/state"
    broker.pub(topic, "-r", "-q", "1", "-m", "63.20")
    site = bind(damp={"topic": topic})
    assert site.texts("hall") == {"damp": "63.2"}
    for word in ("nan", "None", ""):
        expect(site, topic, "64", damp="64")
        expect(site, topic, word, damp=DASHES)


def test_number_keys(bind):
    site = bind(fahrenheit={"topic": "n", "scale": 1.8, "offset": 32, "decimals": 0, "unit": "F"},
                padded={"topic": "n", "pad": True}, marked={"topic": "n", "overflow": "mark"})
    expect(site, "n", "21,5", fahrenheit="71F", padded="021.5", marked="21.5")
    expect(site, "n", "Err", fahrenheit="Err", padded="Err")
    site.send("n", "123456")
    assert not any(character.isdigit() for character in site.texts("hall")["marked"])


def test_map_comes_before_numbers_and_no_value_words(bind):
    site = bind(page={"topic": "m", "scale": 10,
                      "map": {"ON": "OPEn", 0: "idle", 1: "5", "unknown": "Err"}})
    for payload, text in [("ON", "OPEn"), ("0", "idle"), ("1", "5"), ("2", "20"),
                          ("unknown", "Err"), ("OFF", "OFF")]:
        expect(site, "m", payload, page=text)


def test_wildcards(bind):
    site = bind(level={"topic": "house/+/t"}, below={"topic": "house/attic/#"})
    expect(site, "house/den/t", "1", level="1", below=DASHES)
    expect(site, "house/attic/t", "2", level="2", below="2")
    expect(site, "house/attic/a/t", "3", level="2", below="3")
    expect(site, "house/attic", "4", level="2", below="4")
    expect(site, "house/den/h", "5", level="2", below="4")


def test_displays_share_a_topic(start_daemon, broker):
    site = Site(start_daemon, broker, {key: {"pages": {"p": {"topic": "t", "path": key}}}
                                       for key in "abc"})
    site.send("t", {"a": 1, "b": 2, "c": 3})
    assert [site.texts(key)["p"] for key in "abc"] == ["1", "2", "3"]


def test_overlapping_topics_apply_a_message_once(start_daemon, make_broker):
    broker = make_broker("allow_anonymous true\nallow_duplicate_messages true").start()
    topics = ["a/b/c", "a/+/c", "a/#", "+/b/+", "glyphd/+/command", "glyphd/hall/#"]
    witness = broker.client(*topics)
    pages = {f"p{index}": {"topic": topic} for index, topic in enumerate(topics)}
    site = Site(start_daemon, broker, {"hall": {"pages": pages}})

    def received():
        metrics = site.daemon.request("GET", "/metrics").text
        return int(metrics.split('\nglyphd_requests_total{door="mqtt"} ')[1].split()[0])

    before = received()
    site.client.publish("a/b/c", "1")
    site.send("glyphd/hall/command", "no_such_command")
    wait_for(lambda: len(witness.texts("a/b/c")), 4)
    assert received() - before == 3  # with the one that sync() sent
    assert len(site.client.texts("glyphd/hall/error")) == 1
    assert [site.texts("hall")[f"p{index}"] for index in range(4)] == ["1"] * 4


def test_own_output_never_feeds_a_page(bind):
    site = bind(all={"topic": "#", "path": "state"}, status={"topic": "glyphd/status"},
                online={"topic": "glyphd/+/availability"}, event={"topic": "#", "path": "event"},
                state={"topic": "glyphd/+/state", "path": "name"},
                error={"topic": "glyphd/#", "path": "error"},
                discovery={"topic": "homeassistant/#", "path": "origin.name"})
    site.send("glyphd/hall/set", {"countdown": 0})
    site.send("glyphd/nobody/set", "1")
    wait_until(lambda: site.client.last("glyphd/hall/event"))
    with site.disconnected():
        pass
    assert set(site.texts("hall").values()) == {DASHES}
    expect(site, "lamp", {"state": "ON"}, all="ON")


def test_a_stranger_under_the_prefix_is_not_own_output(bind):
    site = bind(door={"topic": "glyphd/door/state"})
    expect(site, "glyphd/door/state", "OPEn", door="OPEn")


def test_a_missing_path_is_a_warning_until_a_message_has_it(bind):
    site = bind(page={"topic": "t", "path": "a.b"})
    expect(site, "t", {"a": {"c": 1}}, page=DASHES)
    assert "a.b" in warnings(site)
    wait_until(lambda: "a.b" in str(site.state("hall")["warnings"]))
    expect(site, "t", {"a": {"b": 1}}, page="1")
    expect(site, "t", {"c": 2}, page="1")
    assert warnings(site) == ""


@pytest.mark.parametrize("keys, good, bad, word", [
    ({}, "1", "1,234", "ambiguous"), ({}, "1", {"a": 1}, "path"), ({}, "1", "x" * 256, "255"),
    ({"path": "a"}, {"a": 1}, {"a": [1]}, "list"),
    ({"path": "a"}, {"a": 1}, '{"a": 1, "a": 2}', "twice")],
    ids=["ambiguous", "no path", "too long", "no value", "repeated key"])
def test_an_unusable_value_shows_the_mark_and_says_why(bind, keys, good, bad, word):
    site = bind(page={"topic": "t", **keys})
    expect(site, "t", good, page="1")
    expect(site, "t", bad, page=DASHES)
    assert word in warnings(site)
    expect(site, "t", good, page="1")
    assert warnings(site) == ""


def test_a_payload_may_have_64_kib(bind):
    site = bind(page={"topic": "t", "path": "a"})
    expect(site, "t", '{"a": 1}'.ljust(64 * 1024), page="1")
    expect(site, "t", '{"a": 2}'.ljust(64 * 1024 + 1), page=DASHES)
    assert "64 KiB" in site.daemon.log


def test_a_silent_sensor_goes_stale_or_leaves_and_comes_back(bind):
    site = bind(stale={"topic": "t", "stale_after": "1s"}, gone={"topic": "t", "ttl": "1s"})
    for value in ("1", "2"):
        site.client.publish("t", value)
        wait_until(lambda: any(f'"stale":"{value}","gone":"{value}"' in state
                               for state in site.client.texts("glyphd/hall/state")))
        wait_for(lambda: site.texts("hall"), {"stale": DASHES})


def test_a_reload_follows_the_new_topics_and_keeps_the_values_of_the_old(bind):
    site = bind(kept={"topic": "a"}, moved={"topic": "b"})
    site.send("a", "1.25")
    site.send("b", "2")
    site.send("c", "3", retain=True)
    site.reload({"hall": {"pages": {"kept": {"topic": "a", "decimals": 1}, "moved": {"topic": "c"},
                                    "new": {"topic": "d"}}}})
    expect(site, "b", "9", kept="1.3", moved="3", new=DASHES)
    expect(site, "d", "4", new="4")
