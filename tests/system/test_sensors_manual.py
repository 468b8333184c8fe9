"""The examples in docs/sensors.md do what it says."""
import re

import yaml

from support.manual import code_blocks, read_page, run_lines, section
from support.mqtt_site import DASHES, Site
from support.waiting import wait_for

PAGE = read_page("sensors")


def test_the_pages_show_what_it_says(start_daemon, broker):
    pages = yaml.load("".join(code_blocks(PAGE, "yaml")), yaml.BaseLoader)
    site = Site(start_daemon, broker, {"hall": {"pages": pages}})
    assert set(site.daemon.get("hall")["sources"]) == set(pages)
    for topic, payload in {
            "zigbee2mqtt/hall": {"temperature": 21.46}, "house/den/temperature": "3",
            "rtl_433/events": {"id": 146, "channel": 2, "temperature_C": 4.1},
            "zigbee2mqtt/door": {"contact": False}, "boiler/temperature": "-127.00",
            "car/charge": "0.5", "router/uptime": "7530", "bins/next": "2030-01-31T18:00:00",
            "gate/code": "007", "meter/power": "1500 W", "phone/caller": "0123",
            "zigbee2mqtt/sink": {"water_leak": True}, "evse/power": "50",
            "inverter/power": "9"}.items():
        site.client.publish(topic, payload)
    wait_for(lambda: site.texts("hall"), {
        "warmth": "21.5°", "latest": "3", "garden": "4.1", "door": "OPEn", "probe": "Err",
        "battery": "50%", "uptime": "2h05", "washer": DASHES, "bins": "31.01", "code": "007",
        "power": "1.50", "cellar": DASHES, "caller": "0123", "leak": "LEAk", "solar": "9",
        "boiler": DASHES})


def test_the_paths_and_the_request(start_daemon, broker):
    text = section("sensors", "path")
    rows = re.findall(r"^\| (`.*`) \| (?:(8)\.|2675|The same)", text, re.M)
    paths = [(yaml.safe_load(path), value or "2675")
             for cell, value in rows for path in re.findall("`(.*?)`", cell)]
    assert len(paths) == 5
    pages = {f"p{n}": {"topic": "t", "path": path} for n, (path, _) in enumerate(paths)}
    site = Site(start_daemon, broker, {"hall": {"pages": pages}}, browse=["zigbee2mqtt/#"])
    run_lines(code_blocks(PAGE, "sh")[0], site.daemon, broker)
    site.sync()
    site.send("t", re.search("payload `(.*?)`", text)[1])
    site.send("zigbee2mqtt/hall", {"temperature": 1.25})
    assert list(site.texts("hall").values()) == [value for _, value in paths] + ["1.3"]
