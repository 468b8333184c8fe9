"""Follows docs/first-sensor.md, with the commands and the configuration of the page itself."""
import json
import re
import shutil
from pathlib import Path

import pytest

from kernel.benches import decode
from kernel.devices import run
from kernel.unit import CONFIG_FOLDER, show
from support import ROOT
from support.decoders.tm1637 import Tm1637
from support.manual import code_blocks, example, read_page, section
from support.waiting import wait_for, wait_until

PAGE = read_page("first-sensor")
STEPS = re.findall(r"^## (.*)", PAGE, re.M)
PASSWORD = "open $esame \\'"
# The guest's only user is root, and what is typed into the editor comes from standard input.
STAND_INS = 'sudo() { "$@"; }; nano() { cat >"$1"; }\n'


def commands(step):
    return code_blocks(section("first-sensor", STEPS[step - 1]), "sh")


def shell(lines, typed=""):
    return run("bash", "-e", "-o", "pipefail", "-c", STAND_INS + lines, input=typed, cwd=ROOT)


def laptop(path, token, *options):
    """As the web page asks. A daemon that listens on 127.0.0.1 does not answer on this address."""
    origin, host = re.search(r"<(http://(.*?))/>", PAGE).groups()
    return run("curl", "-sS", "--fail-with-body", "--resolve", f"{host}:127.0.0.2", origin + path,
               "-H", f"Origin: {origin}", "-H", f"Authorization: Bearer {token}", *options)


def purge():
    run("dpkg", "--purge", "glyphd")
    shutil.rmtree(CONFIG_FOLDER, ignore_errors=True)


@pytest.fixture
def new_machine(cleanup):
    purge()
    cleanup.callback(purge)
    for folder in ("/etc/apt/apt.conf.d", "/etc/apt/preferences.d", "/var/log/apt",
                   "/var/lib/apt/lists/partial", "/var/cache/apt/archives/partial"):
        Path(folder).mkdir(parents=True, exist_ok=True)


@pytest.fixture
def house(make_broker, tmp_path):
    """A broker that wants a password."""
    passwords = tmp_path / "passwords"
    run("mosquitto_passwd", "-b", "-c", passwords, "glyphd", PASSWORD)
    return make_broker(f"password_file {passwords}").start()


def report(broker, temperature, *options):
    broker.pub("zigbee2mqtt/hall", "-u", "glyphd", "-P", PASSWORD, *options,
               "-m", json.dumps({"battery": 80, "temperature": temperature}))


def test_from_the_package_to_a_sensor_on_the_module(new_machine, house, tm1637):
    def wait_to_see(board, pattern):
        def seen():
            return (decode(Tm1637(board), tm1637.frames()).text() or "").strip()
        wait_until(lambda: re.fullmatch(pattern, seen()), seen)

    assert len(STEPS) == 6
    # The guest has no network. These two ran before it started.
    clone, build, install = commands(1)[0].splitlines()
    assert clone.startswith("git clone ") and build == "./dev deb"
    shell(install)

    wiring = dict(re.findall(r"^\| (CLK|DIO) \| \d+ \| (\w+)", PAGE, re.M))
    assert wiring == {"CLK": tm1637.LINES["clock"], "DIO": tm1637.LINES["data"]}

    shell(commands(3)[0], typed=PASSWORD + "\n")
    assert [path.stat().st_mode & 0o077 for path in CONFIG_FOLDER.glob("*-*")] == [0, 0]

    edit, start = commands(4)
    shell(edit, typed=example("first-sensor", STEPS[3], "yaml",
                              {"homeassistant.local": f"127.0.0.1\n  port: {house.port}"}))
    shell(start)
    wait_for(lambda: show("StatusText"), re.search("the status says `(.*?)`", PAGE)[1])
    wait_to_see("clock", r"\d\d:\d\d")

    # The same bytes are judged as each of the two boards would show them.
    shell(commands(5)[0])
    patterns = re.findall(r"^\| `(12.34)` \|", PAGE, re.M)
    for board, pattern in zip(("clock", "points"), patterns, strict=True):
        wait_to_see(board, re.escape(pattern))

    token = shell(commands(6)[0]).strip()
    assert "<html" in laptop("/", "")
    with pytest.raises(AssertionError, match="401"):
        laptop("/v1/displays", "wrong")
    search = "/v1/topics?search=" + re.search("such as `(.*?)`", PAGE)[1].replace(" ", "%20")

    def listed():
        # As Zigbee2MQTT does by default: not retained. No report follows the click.
        report(house, 21.5)
        return json.loads(laptop(search, token))["topics"]

    [found] = wait_until(listed)
    [value] = found["values"]
    laptop("/v1/displays/hall/pages/hall-temperature", token, "-X", "PUT",
           "-d", json.dumps({"topic": found["topic"], "path": value["path"]}))
    wait_to_see("clock", "22")
    wait_to_see("clock", r"\d\d:\d\d")

    # The owner of a board with points, who wants the sensor alone.
    config = CONFIG_FOLDER / "glyphd.yaml"
    old, new, reload = re.search("Change `(.*?)` to `(.*?)`, and run `(.*?)`", PAGE).groups()
    config.write_text("".join(config.read_text().replace(old, new).splitlines(True)[:-2]))
    shell(reload)
    wait_to_see("points", r"21\.5")

    shell(start)
    report(house, -3.2, "-r")
    wait_to_see("points", r"-3\.2")
    assert list(json.loads(laptop("/v1/displays/hall", token))["pages"]) == ["hall-temperature"]
