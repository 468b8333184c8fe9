"""The hardened unit under real systemd."""
import json
import os
import re
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest

from kernel.benches import configure, gpio, gpio_text, i2c, i2c_text, serial, serial_text
from kernel.devices import I2C_PLAIN, I2C_SMBUS_ONLY, UART, Capture, GpioChip, run
from kernel.unit import CONFIG_FOLDER, STATE_FILE, show
from support.decoders.sc4dlitea import Chain
from support.waiting import PATIENCE, wait_for, wait_until

ONE_DISPLAY = configure(d=serial(UART))
BAD = "buses:\n  chain: {type: serail}\n"
# RestartSec, and time to spare: long enough to see that nothing happens.
QUIET = 8


def test_every_kind_of_port_is_driven_even_if_it_appears_later(make_unit, broker, ftdi,
                                                               absent_chip, trace, cleanup):
    ftdi.unplug()
    uart, usb, far = Capture("uart"), Capture("VM1"), Chain()
    server = cleanup.enter_context(socket.create_server(("127.0.0.1", 0)))
    server.settimeout(PATIENCE)
    tcp = {"type": "tcp", "host": "localhost", "port": server.getsockname()[1]}, serial("")[1]
    config = configure(uart=serial(UART), usb=serial(ftdi.link), tcp=tcp, plain=i2c(I2C_PLAIN),
                       smbus=i2c(I2C_SMBUS_ONLY), panel=gpio(GpioChip.LABEL))
    unit = make_unit({**config, "mqtt": broker.section}).start()
    wait_for(lambda: unit.status_line,
             "4 of 6 displays online (usb: no such device; panel: no GPIO chip has the label "
             "test-chip); MQTT connected")
    assert f'Status: "{unit.status_line}"' in run("systemctl", "status", "--full", "glyphd")

    ftdi.plug()
    chip = absent_chip.plug()
    wait_for(lambda: unit.status_line, "6 of 6 displays online; MQTT connected")
    for number, name in enumerate(config["displays"], 1):
        broker.pub(f"glyphd/{name}/set", "-m", str(number))
    connection = cleanup.enter_context(server.accept()[0])
    connection.settimeout(PATIENCE)
    wait_until(lambda: far.feed(connection.recv(4096)) or far.text(1) == "   3")
    wait_for(lambda: [serial_text(uart), serial_text(usb), i2c_text(trace, I2C_PLAIN),
                      i2c_text(trace, I2C_SMBUS_ONLY), gpio_text(trace, chip)],
             ["   1", "   2", "   4", "   5", "   6"])
    unit.stop()
    assert serial_text(uart) == "    " and show("Result") == "success"


def test_it_runs_unprivileged_and_scores_well(make_unit):
    unit = make_unit(ONE_DISPLAY).start()
    unit.post("d", "1")
    pid = int(show("MainPID"))
    status = Path(f"/proc/{pid}/status").read_text()
    assert run("ps", "-o", "user=,ni=", str(pid)).split() == ["glyphd", "-5"]
    assert re.search(r"CapBnd:\s0+\n", status) and "Seccomp:\t2\n" in status
    report = run("systemd-analyze", "security", "glyphd")
    assert float(re.search(r"exposure level for glyphd.service: ([\d.]+)", report)[1]) <= 2.0
    # The sandbox must not hide what tells a restart from a reboot.
    unit.stop()
    assert Path("/proc/sys/kernel/random/boot_id").read_text().strip() in STATE_FILE.read_text()


def test_root_only_secrets_work_at_a_start_and_a_reload(make_unit, make_broker, write_secret,
                                                        tmp_path):
    passwords, certificate = tmp_path / "passwords", CONFIG_FOLDER / "test.crt"
    run("mosquitto_passwd", "-b", "-c", passwords, "glyphd", "open sesame")
    write_secret("mqtt-password", "open sesame\n")
    write_secret("http-token", "a-token\n")
    write_secret("mqtt-key", "")
    key = CONFIG_FOLDER / "mqtt-key"
    write_secret(certificate.name, "")
    # The guest has no /etc/ssl, and so no configuration for openssl.
    run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
        "-config", "/dev/null", "-addext", "basicConstraints=critical,CA:TRUE",
        "-subj", "/CN=localhost", "-keyout", key, "-out", certificate)
    certificate.chmod(0o644)
    broker = make_broker(f"password_file {passwords}\ncafile {certificate}\nkeyfile {key}\n"
                         f"certfile {certificate}\nrequire_certificate true").start()
    config = {**ONE_DISPLAY, "http": {"token_file": "http-token"}, "mqtt": {
        "port": broker.port, "username": "glyphd", "password_file": "mqtt-password",
        "tls": {"ca_file": "test.crt", "cert_file": "test.crt", "key_file": "mqtt-key"}}}
    unit = make_unit(config).start()
    wait_for(lambda: unit.status_line, "1 of 1 displays online; MQTT connected")

    config["mqtt"]["prefix"] = "reloaded"
    assert unit.reload(config), unit.log
    wait_until(lambda: re.search(r"as glyphd:reloaded .*u'glyphd'", broker.log_path.read_text()))
    assert unit.request("GET", "/v1/status").status == 401
    unit.token = "a-token"
    assert unit.get("d")["online"]
    assert "sesame" not in unit.log and "a-token" not in unit.log
    assert {path.stat().st_mode & 0o077 for path in CONFIG_FOLDER.glob("*-*")} == {0}


def test_a_secret_that_is_missing_or_new_is_named(make_unit, write_secret):
    unit = make_unit(ONE_DISPLAY).start()
    config = {**ONE_DISPLAY, "http": {"token_file": "http-token"}}
    assert not unit.reload(config)
    wait_until(lambda: "cannot read /etc/glyphd/http-token: No such file" in unit.log)
    write_secret("http-token", "a-token\n")
    assert not unit.reload(config)
    wait_until(lambda: "cannot read /etc/glyphd/http-token: Permission denied" in unit.log)
    assert unit.start().request("GET", "/v1/status").status == 401


def test_a_good_reload_applies_and_a_bad_one_fails_visibly(make_unit):
    capture, unit = Capture("uart"), make_unit(ONE_DISPLAY).start()
    pid = show("MainPID")
    assert unit.reload(configure(d=serial(UART, pages={"p": {"text": "HELP"}})))
    wait_for(lambda: serial_text(capture), "HELP")

    assert not unit.reload(BAD)
    wait_until(lambda: re.search(r"glyphd.yaml:2:\d+: .*serial", unit.log), lambda: unit.log)
    assert (show("ActiveState"), show("MainPID")) == ("active", pid)
    unit.post("d", {"number": 5, "priority": 1})
    wait_for(lambda: serial_text(capture), "   5")


def test_a_bad_configuration_is_not_restarted(make_unit):
    unit = make_unit(BAD)
    assert subprocess.run(["systemctl", "start", "glyphd"]).returncode != 0
    time.sleep(QUIET)
    assert (show("ActiveState"), show("ExecMainStatus")) == ("failed", "78")
    assert unit.log.count("glyphd.yaml:2:") == 1
    unit.write_config(ONE_DISPLAY)
    unit.start().wait_healthy()


def test_an_address_in_use_is_tried_until_it_is_free(make_unit):
    unit = make_unit(ONE_DISPLAY)
    with socket.create_server(("127.0.0.1", unit.port)):
        assert subprocess.run(["systemctl", "start", "glyphd"]).returncode != 0
        wait_until(lambda: unit.log.count("cannot listen") >= 2, lambda: unit.log)
    wait_for(lambda: show("ActiveState"), "active")
    unit.wait_healthy()


def test_the_watchdog_restarts_a_frozen_daemon_with_its_pages(make_unit):
    unit = make_unit(ONE_DISPLAY).start()
    unit.post("d/pages/kept", "12.5")
    wait_until(lambda: STATE_FILE.exists() and "kept" in STATE_FILE.read_text())
    pinged = show("WatchdogTimestampMonotonic")
    wait_until(lambda: show("WatchdogTimestampMonotonic") != pinged, "a ping")
    assert show("NRestarts") == "0"

    os.kill(int(show("MainPID")), signal.SIGSTOP)
    capture = Capture("uart")
    wait_for(lambda: serial_text(capture), " 12.5", timeout=3 * PATIENCE)
    assert "Watchdog timeout" in unit.log and show("NRestarts") == "1"
    assert unit.get("d")["pages"] == {"kept": {"number": 12.5}}


@pytest.fixture
def socket_unit(make_unit):
    unit = make_unit(ONE_DISPLAY)
    run("systemctl", "start", "glyphd.socket")
    return unit


def test_the_socket_unit_starts_the_daemon_and_replaces_listen(socket_unit):
    capture = Capture("uart")
    url = "http://127.0.0.1:8480/v1/displays/d"
    assert show("ActiveState") == "inactive"
    assert json.loads(run("curl", "-sS", "-d", "7", url))["text"] == "7"
    wait_for(lambda: serial_text(capture), "   7")
    with pytest.raises(ConnectionRefusedError):
        socket_unit.get("d")
    assert socket_unit.reload(ONE_DISPLAY)
    socket_unit.start()
    assert json.loads(run("curl", "-sS", url))["text"] == "7"


def test_a_waiting_client_does_not_restart_a_bad_configuration(socket_unit):
    socket_unit.write_config(BAD)
    with socket.create_connection(("127.0.0.1", 8480)):
        wait_until(lambda: "status=78" in socket_unit.log)
        time.sleep(QUIET)
    assert socket_unit.log.count("glyphd.yaml:2:") == 1
    assert show("ActiveState", "glyphd.socket") == "active"
