"""The installed package, and its daemon under systemd."""
import subprocess
from pathlib import Path

from kernel.devices import run
from support import ROOT
from support.daemon import Daemon

CONFIG_FOLDER = Path("/etc/glyphd")
STATE_FILE = Path("/var/lib/glyphd/state.json")


def install_package():
    run("dpkg", "--install", *ROOT.glob("build/deb/glyphd_*.deb"))


def show(name, unit="glyphd.service"):
    return run("systemctl", "show", "--value", "--property", name, unit).strip()


class Unit(Daemon):
    """Talks to the service as Daemon does to a child."""

    def __init__(self, config):
        self._cursor = run("journalctl", "-n0", "-q", "--show-cursor").split()[-1]
        super().__init__(CONFIG_FOLDER, config)

    def start(self):
        output = run("systemctl", "restart", "glyphd", check=False)
        assert not output, output + self.log
        return self

    def stop(self):
        run("systemctl", "stop", "glyphd.socket", "glyphd.service")

    def reload(self, config):
        """Returns whether systemctl reported success."""
        self.write_config(config)
        return subprocess.run(["systemctl", "reload", "glyphd"]).returncode == 0

    @property
    def log(self):
        run("journalctl", "--sync")
        return run("journalctl", "-u", "glyphd", "-o", "cat", "--after-cursor", self._cursor)

    @property
    def status_line(self):
        return show("StatusText")
