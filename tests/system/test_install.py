"""What meson install puts in place, from fresh sources. The package is tested in the guest."""
import json
import os
import re
import subprocess

import yaml

from support import ROOT
from support.decoders.sc4dlitea import Chain
from support.daemon import run_glyphd
from support.ports import free_port
from support.waiting import wait_for, wait_until


def run(*command, **options):
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          **options)
    assert done.returncode == 0, done.stdout
    return done.stdout


def check_the_main_job(prefix, broker, wire, cleanup):
    """On the installed configuration, with a chain and a broker added as a user would."""
    path, address = prefix / "etc/glyphd/glyphd.yaml", f"127.0.0.1:{free_port()}"
    config = yaml.safe_load(path.read_text())
    config.update(mqtt=broker.section, http={"listen": address})
    config["buses"]["chain"] = {"type": "serial", "device": wire.path}
    config["displays"].update({name: {"model": "sc4dlitea", "bus": "chain", "uid": uid}
                               for uid, name in enumerate(["hall", "door"], 1)})
    path.write_text(yaml.safe_dump(config))
    client = broker.client("glyphd/status")
    daemon = subprocess.Popen([prefix / "bin/glyphd", "-c", path], cwd="/")
    cleanup.callback(daemon.wait)
    cleanup.callback(daemon.terminate)
    wait_until(lambda: client.last("glyphd/status") == "online")

    def curl(url, *arguments):
        return run("curl", "-sSf", "--noproxy", "*", f"http://{address}{url}", *arguments)

    curl("/v1/displays/hall", "-d", "21.5")
    broker.pub("glyphd/door/set", "-r", "-m", "HELP")
    wait_for(lambda: wire.decoder.text(1, 2), " 21.5HELP")
    assert re.fullmatch(r"\d\d:\d\d", json.loads(curl("/v1/displays/example"))["text"])
    assert "<html" in curl("/")


def check_the_units(prefix):
    units = sorted((prefix / "lib/systemd/system").iterdir())
    assert [unit.name for unit in units] == ["glyphd.service", "glyphd.socket"]
    # A line that systemd does not understand is only a warning.
    complaints = run("systemd-analyze", "verify", "--man=no", *units)
    assert "glyphd" not in complaints
    assert f"ExecStart={prefix}/bin/glyphd -c {prefix}/etc/glyphd/" in units[0].read_text()
    run("systemd-analyze", "security", "--offline=true", "--threshold=20", units[0])


def check_the_man_page(prefix, page, source):
    """Every word of the manual's page, less the tables' headings, must reach the reader."""
    shown = subprocess.run(["man", "--warnings", "-l", prefix / "share/man" / page], text=True,
                           env={**os.environ, "MANWIDTH": "1000", "LC_ALL": "C.UTF-8"},
                           capture_output=True, check=True)
    assert not shown.stderr and not re.search(r"\| ---|```|\]\(", shown.stdout)
    manual = (prefix / "share/doc/glyphd" / source).read_text().partition("\n")[2]
    manual = re.sub(r"(?m)^\|.*\n\| ---.*|^```\w+|\]\(.*?\)|\[\w+\.md", "", manual)
    assert set(re.findall(r"\w+", manual.lower())) <= set(re.findall(r"\w+", shown.stdout.lower()))


def test_a_clone_installs_and_runs_without_the_checkout(tmp_path, broker, make_wire, cleanup):
    clone, prefix, stage = tmp_path / "clone", tmp_path / "prefix", tmp_path / "stage"
    clone.mkdir()
    run("xargs", "-0", "cp", "--parents", "-t", clone, cwd=ROOT,
        input=run(ROOT / "tools/source-files"))
    # Without optimization it builds sooner.
    run("meson", "setup", "build", "--buildtype=plain", f"--prefix={prefix}", cwd=clone)
    run("meson", "install", "-C", "build", cwd=clone)

    config = prefix / "etc/glyphd/glyphd.yaml"
    edited = config.read_text() + "# mine\n"
    config.write_text(edited)
    run("meson", "install", "-C", "build", cwd=clone)
    assert config.read_text() == edited

    # Under the default prefix, the configuration goes where the daemon looks for it.
    run("meson", "configure", "build", "--prefix=/usr/local", "-Dman=disabled", cwd=clone)
    run("meson", "install", "-C", "build", "--destdir", stage, cwd=clone)
    assert (stage / "etc/glyphd/glyphd.yaml").exists() and (stage / "usr/local/bin/glyphd").exists()
    assert not (stage / "usr/local/share/man").exists()

    clone.rename(tmp_path / "gone")
    check_the_main_job(prefix, broker, make_wire(Chain()), cleanup)
    check_the_units(prefix)
    check_the_man_page(prefix, "man8/glyphd.8", "operation.md")
    check_the_man_page(prefix, "man5/glyphd.yaml.5", "configuration.md")


def test_the_default_configuration_is_right_with_its_examples_switched_on(tmp_path):
    path = tmp_path / "glyphd.yaml"
    path.write_text(re.sub(r"(?m)^( *)#(?=\w|  )", r"\1",
                           (ROOT / "config/glyphd.yaml").read_text()))
    for secret in ("mqtt-password", "http-token"):
        (tmp_path / secret).write_text("secret\n")
    checked = run_glyphd("check", "-c", path)
    assert "7 displays on 7 buses" in checked.stdout, checked.stderr
