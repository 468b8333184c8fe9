"""Each recipe's file is loaded, and driven with the lines that the manual gives for it."""
import re
import time

import pytest
import yaml

from support import ROOT
from support.decoders.sc4dlitea import Chain
from support.manual import code_blocks, read_page, run_lines
from support.waiting import wait_for, wait_until

CLOCK = r"[012]\d\.\d\d"
# The uid of a module as it leaves the factory.
NEW = 255


@pytest.fixture
def chain(make_wire):
    return make_wire(Chain())


@pytest.fixture
def recipe(start_daemon, broker, chain):
    """Returns the daemon, and a function that runs the recipe's lines."""
    def start(name, **options):
        text = (ROOT / "config" / "examples" / f"{name}.yaml").read_text()
        section = next(part for part in read_page("recipes").split("\n## ") if text in part)
        config = yaml.load(text, yaml.BaseLoader)
        for bus in config["buses"].values():
            assert "baud" not in bus or "glyphd program" in text
            bus["device"] = chain.path
        if "mqtt" in config:
            config["mqtt"] = broker.section
        daemon = start_daemon(config, **options).wait_healthy()
        return daemon, lambda: run_lines(code_blocks(section, "sh")[0], daemon, broker)
    return start


def test_every_example_is_a_recipe():
    files = {path.read_text() for path in (ROOT / "config" / "examples").iterdir()}
    assert files == set(code_blocks(read_page("recipes"), "yaml"))


@pytest.mark.parametrize("name, shown", [("room-temperature", "21.5°"), ("power-meter", " 2.68")])
def test_a_sensor(recipe, chain, name, shown):
    _, drive = recipe(name)
    wait_for(lambda: chain.decoder.text(NEW), "----")
    drive()
    wait_for(lambda: chain.decoder.text(NEW), shown)


def shows(chain, pattern):
    wait_until(lambda: re.fullmatch(pattern, chain.decoder.text(NEW) or ""),
               lambda: chain.decoder.text(NEW))


def test_inside_and_outside(recipe, chain):
    daemon, drive = recipe("inside-outside")
    drive()
    shows(chain, "21.5°")
    history = chain.decoder.modules[NEW].history
    wait_until(lambda: re.search(r".n  \|21.5°\|out \|-3.2°", "|".join(history)), lambda: history)
    assert daemon.get("hall")["warnings"] == []


@pytest.mark.parametrize("name, shown, topic, end", [
    ("leak-alarm", "LEA.", "zigbee2mqtt/sink", '{"water_leak": false}'),
    ("charger", "  7.4", "evse/power", "50 W"),
    ("washer", r"4(5\.00|4\.\d\d)", "washer/state", '{"status": "idle", "minutes_left": 45}')])
def test_a_page_that_comes_and_goes(recipe, broker, chain, name, shown, topic, end):
    daemon, drive = recipe(name)
    [display] = daemon.config["displays"]
    shows(chain, CLOCK)
    assert list(daemon.get(display)["pages"]) == ["time"]
    drive()
    shows(chain, shown)
    broker.pub(topic, "-m", end)
    wait_for(lambda: list(daemon.get(display)["pages"]), ["time"])
    shows(chain, CLOCK)


def test_inverter(recipe, broker, chain):
    daemon, drive = recipe("inverter")
    drive()
    shows(chain, " 413")
    broker.pub("inverter/reachable", "-m", "0")
    shows(chain, "----")
    broker.pub("inverter/reachable", "-m", "1")
    wait_until(lambda: "no new value" in str(daemon.get("solar")["warnings"]))
    shows(chain, "----")
    broker.pub("inverter/power", "-m", "7")
    shows(chain, "   7")


def test_kitchen_timer(recipe, broker, chain):
    daemon, drive = recipe("kitchen-timer")
    client = broker.client("glyphd/kitchen/event")
    wait_until(lambda: re.fullmatch(r"\d\d\.\d\d", chain.decoder.text(NEW) or ""))
    drive()
    wait_until(lambda: "05.00" in chain.decoder.modules[NEW].history)
    daemon.post("kitchen/pages/tea", {"countdown": "10ms", "priority": 10, "ttl": "20ms"})
    wait_for(lambda: client.texts("glyphd/kitchen/event"),
             ['{"event":"countdown_done","page":"tea"}', '{"event":"page_done","page":"tea"}'])
    assert daemon.get("kitchen")["page"] == "time"


def test_doorbell(recipe, broker, chain):
    _, drive = recipe("doorbell")
    broker.pub("zigbee2mqtt/door", "-m", '{"contact": false}')
    wait_for(lambda: chain.decoder.text(NEW), "0PEn")
    drive()
    wait_until(lambda: "door|    |door" in "|".join(chain.decoder.modules[NEW].history))
    broker.pub("zigbee2mqtt/door", "-m", '{"contact": true}')
    broker.pub("glyphd/hall/dismiss", "-m", "bell")
    wait_for(lambda: chain.decoder.text(NEW), "5hut")


def test_night_clock(recipe, chain):
    # A zone in which it is now between two and three in the morning.
    daemon, drive = recipe("night-clock", env={"TZ": f"NIGHT{(time.gmtime().tm_hour - 2):+d}"})
    wait_until(lambda: chain.decoder.modules[NEW].dim)
    assert chain.decoder.text(NEW)[:3] in ("02.", "03.")
    drive()
    wait_until(lambda: not chain.decoder.modules[NEW].dim)
    daemon.stop()
    wait_for(lambda: chain.decoder.text(NEW), "----")


def test_scoreboard(recipe, chain):
    _, drive = recipe("scoreboard")
    drive()
    wait_for(lambda: chain.decoder.text(*range(1, 21)), " 180 12345.60" + " " * 60 + "HEAt 2  ")
