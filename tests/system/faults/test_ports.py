"""Ports that are absent, unplugged, taken or stuck."""
import os
import socket
import termios
import threading

import pytest

from support.bystander import chain, module
from support.decoders.sc4dlitea import Chain
from support.waiting import PATIENCE, wait_for, wait_until

STUCK = "it has stopped taking data"
BUSY = {"p": {"text": "8 1 8 1", "scroll_step": "10ms"}}


def victim(bus, busy=False):
    """Busy, it has a second module that always has something to send."""
    displays = {"victim": module("victim")}
    if busy:
        displays["busy"] = module("victim", 2, pages=BUSY)
    return {"buses": {"victim": bus}, "displays": displays}


def wait_for_reason(daemon, reason):
    wait_for(lambda: daemon.get("victim")["reason"], reason)


def show(daemon, decoder, value):
    daemon.post("victim", value)
    wait_for(lambda: decoder.text(1), value.rjust(4))


def post_while_offline(daemon):
    for value in ("2", "3", "4"):
        assert not daemon.post("victim", value)["online"]
    assert daemon.request("POST", "/v1/displays/victim/command", "identify").status == 503
    assert daemon.request("GET", "/healthz").status == 503


def test_absent_at_the_start(bystander, make_wire):
    wire = make_wire(Chain(), plugged=False)
    daemon = bystander.start(victim(chain(wire)))
    post_while_offline(daemon)
    bystander.check()
    bystander.scroll_on(20)
    wire.plug()
    bystander.watch(wire)
    wait_for(lambda: wire.decoder.text(1), "   4")
    assert wire.decoder.modules[1].history == ["   4"]
    assert daemon.log.count("will keep trying") == 1
    daemon.wait_healthy()


@pytest.mark.parametrize("busy", [False, True], ids=["idle", "busy"])
def test_unplugged_and_back_under_another_name(bystander, wire, broker, cleanup, busy):
    listener = broker.client("glyphd/victim/availability")
    daemon = bystander.start({**victim(chain(wire), busy), "mqtt": broker.section}).wait_healthy()
    bystander.watch(wire)
    show(daemon, wire.decoder, "1")
    wait_for(lambda: listener.last("glyphd/victim/availability"), "online")
    descriptors = f"/proc/{daemon.process.pid}/fd"
    held = next(f"{descriptors}/{fd}" for fd in os.listdir(descriptors)
                if os.path.realpath(f"{descriptors}/{fd}") == wire.device)
    # Holding the old pty keeps its name taken.
    cleanup.callback(os.close, os.dup(wire.slave))
    old_name = wire.device
    wire.unplug()
    wait_for(lambda: listener.last("glyphd/victim/availability"), "offline")
    assert not os.path.realpath(held).startswith(old_name)
    post_while_offline(daemon)
    bystander.check()

    wire.decoder = Chain()
    wire.plug()
    bystander.watch(wire)
    assert wire.device != old_name
    wait_for(lambda: wire.decoder.text(1), "   4")
    assert [frame for frame in wire.decoder.frames if frame[0] == 1][0] == b"\x01c\0"
    assert wire.decoder.modules[1].history == ["   4"]
    wait_for(lambda: listener.last("glyphd/victim/availability"), "online")


def test_a_port_inherits_no_speed_or_flow_control(bystander, wire):
    settings = termios.tcgetattr(wire.slave)
    settings[0] |= termios.IXON | termios.IXOFF
    settings[1] |= termios.OPOST | termios.ONLCR
    settings[2] |= termios.CRTSCTS | termios.CSTOPB
    settings[4] = settings[5] = termios.B300
    termios.tcsetattr(wire.slave, termios.TCSANOW, settings)
    bystander.start(victim(chain(wire))).wait_healthy()
    inputs, outputs, control, _, _, speed, _ = termios.tcgetattr(wire.slave)
    assert not inputs & (termios.IXON | termios.IXOFF) and not outputs & termios.OPOST
    assert not control & (termios.CRTSCTS | termios.CSTOPB) and speed == termios.B38400


def test_a_module_that_talks_back_is_ignored(bystander, wire):
    daemon = bystander.start(victim(chain(wire))).wait_healthy()
    os.write(wire.master, bytes(range(256)) * 8 + b"\x13")
    bystander.check()
    show(daemon, wire.decoder, "1")


def test_a_second_daemon_waits_for_the_first_to_let_go(bystander, start_daemon, wire):
    first = start_daemon(victim(chain(wire)))
    show(first, wire.decoder, "1")
    second = bystander.start(victim(chain(wire, 9600)))
    post_while_offline(second)
    assert "in use" in second.get("victim")["reason"]
    bystander.check()
    assert termios.tcgetattr(wire.slave)[5] == termios.B38400
    assert wire.decoder.text(1) == "   1"
    first.stop()
    wait_for(lambda: wire.decoder.text(1), "   4")
    assert second.log.count("will keep trying") == 1


@pytest.fixture
def stuck(bystander, wire):
    """A daemon whose port has shown 1, and now takes nothing."""
    daemon = bystander.start(victim(chain(wire), busy=True))
    bystander.watch(wire)
    show(daemon, wire.decoder, "1")
    termios.tcflow(wire.slave, termios.TCOOFF)
    wait_for_reason(daemon, STUCK)
    return daemon


def test_not_draining(bystander, stuck, wire):
    post_while_offline(stuck)
    bystander.check()
    termios.tcflow(wire.slave, termios.TCOON)
    wait_for(lambda: wire.decoder.text(1), "   4")
    assert wire.decoder.modules[1].history[-2:] == ["   1", "   4"]
    assert stuck.wait_healthy().log.count("will keep trying") == 1


def test_not_draining_at_a_stop(bystander, stuck):
    bystander.stop()


def test_not_draining_and_then_unplugged(bystander, stuck, wire):
    wire.unplug()
    wait_for_reason(stuck, "no such device")
    post_while_offline(stuck)
    bystander.check()
    wire.plug()
    wait_for(lambda: wire.decoder.text(1), "   4")


def test_not_draining_at_a_reload_that_changes_its_speed(bystander, stuck, wire):
    assert bystander.reload(victim(chain(wire, 9600)))
    wait_for(lambda: termios.tcgetattr(wire.slave)[5], termios.B9600)
    stuck.post("victim", "4")
    bystander.check()
    termios.tcflow(wire.slave, termios.TCOON)
    wait_for(lambda: wire.decoder.text(1), "   4")
    stuck.wait_healthy()


def test_not_draining_at_a_reload_that_moves_its_display(bystander, stuck, make_wire):
    before = bystander.descriptors()
    other = make_wire(Chain())
    assert bystander.reload(victim(chain(other)))
    wait_for(lambda: other.decoder.text(1), "   1")
    stuck.wait_healthy()
    wait_until(lambda: bystander.descriptors() <= before, "the stuck port is closed")
    bystander.check()


class DeviceServer:
    """Takes one connection at a time, and has the smallest buffer that the kernel allows."""

    def __init__(self):
        self.listener = socket.socket()
        self.listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1)
        self.listener.bind(("127.0.0.1", 0))
        self.listener.listen()
        self.listener.settimeout(PATIENCE)
        self.bus = {"type": "tcp", "host": "localhost", "port": self.listener.getsockname()[1],
                    "baud": 38400}

    def read(self):
        """Accepts the daemon, and returns the chain that its bytes go to from now on."""
        connection, _ = self.listener.accept()
        decoder = Chain()

        def pump():
            with connection:
                while data := connection.recv(4096):
                    decoder.feed(data)
        threading.Thread(target=pump, daemon=True).start()
        return decoder


@pytest.fixture
def server(cleanup):
    made = DeviceServer()
    cleanup.enter_context(made.listener)
    return made


def test_a_device_server_that_stops_reading(bystander, server):
    config = victim(server.bus, busy=True)
    config["displays"].update({f"busy{uid}": module("victim", uid, pages=BUSY) for uid in (3, 4)})
    daemon = bystander.start(config)
    wait_for_reason(daemon, STUCK)
    post_while_offline(daemon)
    bystander.check()
    decoder = server.read()
    wait_for(lambda: decoder.text(1), "   4")
    assert set(decoder.modules[1].history) == {"    ", "   4"}


def test_a_device_server_that_hangs_up_at_once(bystander, server):
    daemon = bystander.start(victim(server.bus))
    for value in range(3):
        server.listener.accept()[0].close()
        daemon.post("victim", str(value))
        bystander.check()
    decoder = server.read()
    wait_for(lambda: decoder.text(1), "   2")


@pytest.mark.parametrize("lookup", ["lookup-hangs", "lookup-fails"])
def test_a_device_servers_name_cannot_be_looked_up(bystander, server, fault, lookup):
    with fault(lookup) as lookups:
        daemon = bystander.start(victim(server.bus))
        wait_until(lookups)
        post_while_offline(daemon)
        assert bystander.reload(victim(server.bus))
        bystander.check()
        assert bystander.status("Threads") <= 2
    decoder = server.read()
    wait_for(lambda: decoder.text(1), "   4")


def test_a_lookup_that_hangs_holds_up_neither_a_reload_nor_a_stop(bystander, server, fault):
    with fault("lookup-hangs") as lookups:
        daemon = bystander.start(victim(server.bus))
        wait_until(lookups)
        assert bystander.reload(victim({**server.bus, "host": "127.0.0.1"}))
        show(daemon, server.read(), "1")
        assert bystander.reload(victim(server.bus))
        wait_for(lookups, 2)
        bystander.stop()
