"""The demo, in a real terminal, driven with the lines that it prints."""
import json
import os
import re
import subprocess
import urllib.request

import pytest

from support import ROOT
from support.daemon import GLYPHD
from support.ports import free_port
from support.waiting import wait_for, wait_until

TITLES = ("SC4DliteA", "HT16K33", "MAX7219", "TM1637", "QUARTRON", "MR400", "SLED", "SCDM168")
SEVEN_21_5 = ("     _       _ ", "     _|   | |_ ", "    |_    |. _|")
FOURTEEN_OPEN = (" ───   ───   ───", "│   │ │   │ │     │\\  │", "       ─ ─   ─",
                 "│   │ │     │     │  \\│", " ───         ───")


class Window:
    """The demo in a tmux of its own."""

    def __init__(self, folder, columns, lines, *flags):
        self.socket, self.port = folder / "tmux", free_port()
        self.tmux("new-session", "-d", "-x", str(columns), "-y", str(lines),
                  "sh", "-c", 'trap : INT; "$@"; echo "exit $?"; read -r _', "sh",
                  str(GLYPHD), "demo", "--listen", f"127.0.0.1:{self.port}", *flags)

    def tmux(self, *arguments):
        env = {**os.environ, "LC_ALL": "C.UTF-8", "STATE_DIRECTORY": str(self.socket.parent)}
        return subprocess.run(["tmux", "-f", os.devnull, "-S", self.socket, *arguments], env=env,
                              check=True, capture_output=True, encoding="utf-8").stdout

    def screen(self):
        return self.tmux("capture-pane", "-p")

    def history(self):
        return self.tmux("capture-pane", "-p", "-S", "-")

    def shows(self, rows):
        return re.search(r".*\n.*".join(map(re.escape, rows)), self.screen())

    def get(self, path):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(f"http://127.0.0.1:{self.port}/v1/{path}") as reply:
            return json.load(reply)


@pytest.fixture
def make_window(broker, cleanup, tmp_path):
    def make(columns, lines):
        window = Window(tmp_path, columns, lines, "--mqtt", f"127.0.0.1:{broker.port}")
        cleanup.callback(window.tmux, "kill-server")
        wait_until(lambda: re.search("MQTT: connected.*Ctrl-C", window.history(), re.DOTALL),
                   window.history)
        return window
    return make


def test_the_printed_lines_change_what_the_terminal_shows(make_window, tmp_path):
    window = make_window(80, 24)
    wait_until(lambda: all(f"({title})" in window.screen() for title in TITLES), window.screen)
    for display in window.get("displays"):
        assert display["text"].strip(), display

    lines = re.findall(r"^  ((?:curl|mosquitto_pub) .*)", window.screen(), re.MULTILINE)
    assert len(lines) == 2
    for line, rows in zip(lines, (SEVEN_21_5, FOURTEEN_OPEN)):
        assert not window.shows(rows)
        subprocess.run(line, shell=True, check=True, capture_output=True, env={"no_proxy": "*"})
        wait_until(lambda: window.shows(rows), window.screen)
    wait_until(lambda: "█" in window.screen().partition("(SCDM168)")[2], "the matrix scrolls")

    window.tmux("send-keys", "C-c")
    wait_until(lambda: "exit 0" in window.screen(), window.screen)
    assert not (tmp_path / "state.json").exists()


def test_a_small_window_repeats_nothing(make_window):
    window = make_window(50, 15)
    line = re.search(r"curl .*\n.*", window.screen()).group().replace("\n", "")
    subprocess.run(line, shell=True, check=True, capture_output=True, env={"no_proxy": "*"})
    wait_until(lambda: window.shows(SEVEN_21_5) and "shows 6 more" in window.screen(),
               window.screen)
    assert [window.history().count(text) for text in ("Open http", "(SC4DliteA)")] == [1, 1]


def test_it_shows_and_offers_the_pretend_sensors_only(broker, make_window, cleanup):
    broker.client().publish("private/room", "21", retain=True)
    sensors = subprocess.Popen([ROOT / "tools/pretend-sensors", str(broker.port)])
    cleanup.callback(sensors.wait)
    cleanup.callback(sensors.terminate)
    window = make_window(80, 24)
    wait_for(lambda: sorted(entry["topic"] for entry in window.get("topics")["topics"]),
             [f"glyphd-demo-sensor/{name}"
              for name in ("door", "garden/temperature", "meter", "room", "washer")])
    wait_until(lambda: window.get("displays/line")["text"].isdigit()
               and window.get("displays/bench")["text"].startswith("21."))
