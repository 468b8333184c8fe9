"""libserialport on a real UART driver and a real USB serial driver."""
import fcntl
import os
import stat
import termios

import pytest

from kernel.benches import SCROLLING, configure, serial, serial_text
from kernel.devices import UART, Capture, Ftdi
from support.daemon import run_glyphd
from support.decoders.sc4dlitea import Chain
from support.waiting import wait_for, wait_until

PORTS = [pytest.param(UART, "uart", id="16550"), pytest.param(Ftdi(1).link, "VM1", id="ftdi")]


@pytest.fixture
def open_port(cleanup):
    def open_it(device):
        fd = os.open(device, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
        cleanup.callback(os.close, fd)
        return fd
    return open_it


def leave_in_disorder(fd):
    cflag = termios.CS7 | termios.PARENB | termios.CSTOPB | termios.CRTSCTS | termios.CREAD
    termios.tcsetattr(fd, termios.TCSANOW, [
        termios.IXON | termios.IXOFF, termios.OPOST | termios.ONLCR | termios.OLCUC, cflag,
        termios.ECHO | termios.ICANON, termios.B1200, termios.B1200, termios.tcgetattr(fd)[6]])


def assert_raw_8n1(fd, speed):
    iflag, oflag, cflag, lflag, _, out_speed, _ = termios.tcgetattr(fd)
    assert out_speed == speed
    assert cflag & (termios.CSIZE | termios.PARENB | termios.CSTOPB | termios.CRTSCTS
                    | termios.CLOCAL) == termios.CS8 | termios.CLOCAL
    assert not iflag & (termios.IXON | termios.IXOFF)
    assert not oflag & termios.OPOST
    assert not lflag & (termios.ECHO | termios.ICANON)


@pytest.mark.parametrize("device, name", PORTS)
def test_a_port_is_set_up_whatever_its_last_user_left(start_daemon, open_port, device, name):
    capture, fd = Capture(name), open_port(device)
    leave_in_disorder(fd)
    # 10 is a line feed, which a port that is not raw would send as two bytes.
    daemon = start_daemon(configure(d=serial(device, 19200, uid=10))).wait_healthy()
    daemon.post("d", "21.5")
    wait_for(lambda: capture.decode(Chain()).text(10), " 21.5")
    assert_raw_8n1(fd, termios.B19200)

    assert daemon.reload(configure(d=serial(device, 38400, uid=10)))
    wait_for(lambda: termios.tcgetattr(fd)[5], termios.B38400)
    daemon.post("d", "22")
    wait_for(lambda: capture.decode(Chain()).text(10), "  22")
    daemon.stop()
    assert capture.decode(Chain()).text(10) == "    "


@pytest.mark.parametrize("device, name", PORTS)
def test_a_port_is_locked_and_a_locked_one_is_left_alone(start_daemon, open_port, device, name):
    fd = open_port(device)
    fcntl.flock(fd, fcntl.LOCK_EX)
    leave_in_disorder(fd)
    theirs = termios.tcgetattr(fd)
    daemon = start_daemon(configure(d=serial(device)))
    wait_for(lambda: daemon.get("d")["reason"], "in use by another program")
    assert termios.tcgetattr(fd) == theirs

    fcntl.flock(fd, fcntl.LOCK_UN)
    daemon.wait_healthy()
    with pytest.raises(BlockingIOError):
        fcntl.flock(fd, fcntl.LOCK_EX | fcntl.LOCK_NB)
    refused = run_glyphd("program", device, "--uid", 7)
    assert refused.returncode == 69 and "in use by another program" in refused.stderr
    assert_raw_8n1(fd, termios.B38400)


@pytest.mark.parametrize("device, name", PORTS)
def test_a_node_under_another_name_works(start_daemon, open_port, cleanup, device, name):
    node, capture, fd = "/dev/display", Capture(name), open_port(device)
    os.mknod(node, stat.S_IFCHR | 0o600, os.stat(device).st_rdev)
    cleanup.callback(os.unlink, node)
    leave_in_disorder(fd)
    daemon = start_daemon(configure(d=serial(node, 19200))).wait_healthy()
    daemon.post("d", "21.5")
    wait_for(lambda: serial_text(capture), " 21.5")
    assert_raw_8n1(fd, termios.B19200)


@pytest.mark.parametrize("device", ["/dev/null", "/dev/i2c-0", "/dev/ttyS3"])
def test_another_kind_of_device_or_an_empty_socket_is_named_as_such(start_daemon, device):
    daemon = start_daemon(configure(d=serial(device)))
    wait_for(lambda: daemon.get("d")["reason"], "not a serial port")


@pytest.mark.parametrize("pages", [{}, SCROLLING], ids=["idle", "busy"])
@pytest.mark.parametrize("renamed", [False, True], ids=["same name", "another name"])
def test_an_adapter_is_unplugged_and_returns(start_daemon, cleanup, ftdi, pages, renamed):
    usb, uart, other = Capture("VM1"), Capture("uart"), Ftdi(2)
    daemon = start_daemon(configure(usb=serial(ftdi.link, pages=pages), uart=serial(UART)))
    daemon.wait_healthy()
    wait_until(lambda: serial_text(usb))
    before = ftdi.device

    ftdi.unplug()
    wait_for(lambda: daemon.status_line, "1 of 2 displays online (usb: no such device)")
    daemon.post("usb", {"number": 2, "priority": 1})
    daemon.post("uart", "3")
    wait_for(lambda: serial_text(uart), "   3")

    if renamed:
        cleanup.callback(other.unplug)
        other.plug()
    usb, stranger = Capture("VM1"), Capture("VM2")
    ftdi.plug()
    wait_for(lambda: serial_text(usb), "   2")
    assert (ftdi.device != before) == renamed
    assert usb.received.startswith(b"\x01c\0") and not stranger.received
    assert daemon.log.count("bus usb: cannot use") <= 3, daemon.log


def test_usb_gets_a_margin_on_top_of_the_gap(start_daemon, ftdi, trace):
    config = configure(d=serial(ftdi.link, 38400, pages=SCROLLING))
    config["displays"].update({f"d{uid}": {**config["displays"]["d"], "uid": uid}
                               for uid in range(2, 9)})
    daemon = start_daemon(config).wait_healthy()
    trace.watch_writes(daemon.process.pid)
    capture = Capture("VM1")
    wait_until(lambda: len(capture.received) > 6 * 300)
    daemon.stop()
    pauses = trace.pauses(6)
    wire_time, gap, margin = 6 * 10e6 / 38400, 3000, 2000
    assert len(pauses) > 250 and min(pauses) >= wire_time + gap + margin


def test_ports_lists_usb_names_and_stable_paths(ftdi):
    listed = run_glyphd("ports")
    lines = listed.stdout.splitlines()
    assert listed.returncode == 0 and UART in lines and "/dev/ttyS3" not in lines
    at = lines.index(f"{ftdi.device}  USB 0403:6001 QEMU QEMU USB SERIAL VM1")
    assert lines[at + 1] == f"  {ftdi.link}"
    assert lines[at + 2].startswith("  /dev/serial/by-path/")


@pytest.mark.parametrize("device, name", PORTS)
def test_program_sends_its_frame_at_the_old_rate(open_port, device, name):
    capture, fd = Capture(name), open_port(device)
    done = run_glyphd("program", device, "--uid", 7, "--from-baud", 19200, "--baud", 38400,
                      "--dots", "1,3")
    assert done.returncode == 0, done.stderr
    assert capture.received == bytes.fromhex("1e 1e 09 07 08 00 08 00")
    assert_raw_8n1(fd, termios.B19200)
