"""glyphd program, on a pty."""
import termios

import pytest

from support.daemon import run_glyphd


def program(wire, arguments):
    result = run_glyphd("program", wire.path, *arguments.split())
    wire.pause()
    return result


@pytest.mark.parametrize("arguments, sent, speed", [
    ("--uid 1", "24 01 00 00 00 00", termios.B9600),
    ("--uid 255 --baud 38400 --dots 1,3", "09 FF 08 00 08 00", termios.B9600),
    ("--uid 10 --from-baud 19200 --dots 4", "12 0A 00 00 00 08", termios.B19200),
    ("--uid 31 --from-baud 38400 --baud 9600", "24 1F 00 00 00 00", termios.B38400),
])
def test_the_frame_and_the_advice(make_wire, arguments, sent, speed):
    wire = make_wire()
    result = program(wire, arguments)
    assert result.returncode == 0, result.stderr
    assert wire.received == bytes.fromhex("1E 1E " + sent)
    assert termios.tcgetattr(wire.slave)[5] == speed
    assert "every attached" in result.stdout and "power cycle" in result.stdout


@pytest.mark.parametrize("arguments, hint", [
    ("", "--uid"), ("--uid", "--uid"), ("--uid 0", "1 to 255"), ("--uid 256", "1 to 255"),
    ("--uid 30", "not 30"), ("--uid one", "1 to 255"),
    ("--uid 1 --baud 2400", "9600, 19200, 38400"), ("--uid 1 --from-baud 9600x", "--from-baud"),
    ("--uid 1 --dots 0", "1 to 4"), ("--uid 1 --dots 1,5", "1 to 4"),
    ("--uid 1 --colour red", "--colour"), ("--uid 1 extra", "glyphd"),
])
def test_wrong_usage_sends_nothing(make_wire, arguments, hint):
    wire = make_wire()
    result = program(wire, arguments)
    assert (result.returncode, wire.received) == (64, b"") and hint in result.stderr


def test_a_device_is_needed_and_must_be_a_serial_port(tmp_path):
    assert run_glyphd("program", "--uid", 1).returncode == 64
    (tmp_path / "file").touch()
    for name, reason in (("missing", "no such device"), ("file", "not a serial port")):
        result = run_glyphd("program", tmp_path / name, "--uid", 1)
        assert result.returncode == 69 and reason in result.stderr


def test_a_line_that_the_daemon_holds_is_left_alone(make_wire, start_daemon):
    wire = make_wire()
    daemon = start_daemon({"buses": {"b": {"type": "serial", "device": wire.path}},
                           "displays": {"d": {"model": "sc4dlitea", "bus": "b"}}}).wait_healthy()
    assert daemon.request("POST", "/v1/displays/d/command", "program").status == 422
    assert program(wire, "--uid 1").returncode == 69 and b"\x1e" not in wire.received
