"""The package's life, from installing to purging."""
import json
from pathlib import Path

from kernel.devices import run
from kernel.unit import CONFIG_FOLDER, STATE_FILE, install_package, show
from support.ports import is_listening
from support.waiting import wait_for

URL = "http://127.0.0.1:8480/v1/displays/example"
CONFIG = CONFIG_FOLDER / "glyphd.yaml"


def test_install_upgrade_remove_and_purge():
    run("dpkg", "--purge", "glyphd")
    install_package()
    wait_for(lambda: show("StatusText"), "1 of 1 displays online")
    assert show("UnitFileState") == "enabled"
    assert [show(name, "glyphd.socket") for name in ("UnitFileState", "ActiveState")] == [
        "disabled", "inactive"]
    assert json.loads(run("curl", "-sS", URL))["page"] == "time"
    assert json.loads(run("curl", "-sS", "-d", "21.5", f"{URL}/notify"))["text"] == "21.5"
    for page in ("man8/glyphd.8.gz", "man5/glyphd.yaml.5.gz"):
        assert Path("/usr/share/man", page).exists()

    # An upgrade restarts the daemon, and keeps the configuration, the pages and the socket.
    run("systemctl", "stop", "glyphd")
    run("systemctl", "enable", "--now", "glyphd.socket")
    run("curl", "-sSf", "-d", "7", URL)
    pid = show("MainPID")
    CONFIG.write_text(CONFIG.read_text() + "# mine\n")
    install_package()
    assert show("MainPID") not in ("0", pid) and CONFIG.read_text().endswith("# mine\n")
    assert json.loads(run("curl", "-sS", URL))["pages"]["main"] == {"number": 7}
    assert show("ActiveState", "glyphd.socket") == "active"

    run("dpkg", "--remove", "glyphd")
    assert show("ActiveState") == "inactive" and not is_listening(8480)
    assert not Path("/usr/bin/glyphd").exists() and CONFIG.exists() and STATE_FILE.exists()

    run("dpkg", "--purge", "glyphd")
    assert not CONFIG_FOLDER.exists() and not STATE_FILE.parent.exists()
    assert not list(Path("/etc/systemd").rglob("glyphd*"))
