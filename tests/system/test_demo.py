"""The demo, on a terminal, driven with the lines that it prints."""
import os
import re
import signal
import subprocess

from support.daemon import GLYPHD
from support.ports import free_port
from support.waiting import PATIENCE, wait_until

SEGMENTS_21_5 = ("     _       _  ", "     _|   | |_  ", "    |_    |. _| ")
SEGMENTS_42 = ("             _  ", "        |_|  _| ", "          | |_  ")


def test_the_printed_lines_change_what_the_terminal_shows(broker, make_wire, cleanup, tmp_path):
    terminal = make_wire()
    demo = subprocess.Popen(
        [GLYPHD, "demo", "--listen", f"127.0.0.1:{free_port()}",
         "--mqtt", f"127.0.0.1:{broker.port}"],
        stdout=terminal.slave, stderr=terminal.slave,
        env={**os.environ, "STATE_DIRECTORY": str(tmp_path), "no_proxy": "*"})
    cleanup.callback(demo.kill)

    def screen():
        return terminal.received.decode(errors="ignore")

    def shows(rows):
        return re.search(r".*\n.*".join(map(re.escape, rows)), screen())

    wait_until(lambda: "MQTT: connected" in screen() and "Ctrl-C" in screen(), screen)
    lines = re.findall(r"^  ((?:curl|mosquitto_pub) .*)", screen(), re.MULTILINE)
    assert len(lines) == 2 and not shows(SEGMENTS_21_5) and not shows(SEGMENTS_42)
    for line, rows in zip(lines, (SEGMENTS_21_5, SEGMENTS_42)):
        subprocess.run(line, shell=True, check=True, capture_output=True, env={"no_proxy": "*"})
        wait_until(lambda: shows(rows), screen)
    for title in ("SC4DliteA", "SCDM168", "QUARTRON", "SLED", "MR400"):
        assert f"({title})" in screen()
    wait_until(lambda: "█" in screen(), "the matrix scrolls")

    demo.send_signal(signal.SIGINT)
    assert demo.wait(PATIENCE) == 0
    assert not (tmp_path / "state.json").exists()
