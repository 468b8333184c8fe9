"""A TCP bus, through a real ser2net in front of a pty."""
import contextlib
import fcntl
import os
import shutil
import socket
import subprocess
import termios

import pytest

from support.decoders.sc4dlitea import Chain
from support.decoders.scdm168 import Scdm168
from support.ports import free_port
from support.waiting import wait_for, wait_until


class Ser2net:
    def __init__(self, folder, wire, device=None, kick=True):
        self.folder, self.wire, self.port, self.process = folder, wire, free_port(), None
        self.bus = {"type": "tcp", "host": "127.0.0.1", "port": self.port}
        (folder / "ser2net.yaml").write_text(
            f"connection: &display\n  accepter: tcp,127.0.0.1,{self.port}\n"
            f"  connector: serialdev,{device or wire.device},9600n81,local\n"
            f"  options:\n    kickolduser: {str(kick).lower()}\n")

    def start(self):
        program = shutil.which("ser2net", path=os.environ["PATH"] + ":/usr/sbin")
        assert program, "ser2net is not installed"
        self.process = subprocess.Popen([program, "-n", "-u", "-c", self.folder / "ser2net.yaml",
                                         "-P", self.folder / "ser2net.pid"])

    def try_connecting(self):
        with contextlib.suppress(ConnectionRefusedError):
            return socket.create_connection(("127.0.0.1", self.port))

    def ended_connections(self):
        """The server closes first, so the kernel remembers each for a minute."""
        with open("/proc/net/tcp") as table:
            return {row[2] for row in map(str.split, table)
                    if row[1] == f"0100007F:{self.port:04X}" and row[3] == "06"}

    def stop(self, how="kill"):
        if self.process:
            getattr(self.process, how)()
            self.process.wait()
            # A real port forgets exclusive use with its last user, but the wire keeps the pty open.
            fcntl.ioctl(self.wire.slave, termios.TIOCNXCL)


@pytest.fixture
def make_server(tmp_path, make_wire, cleanup):
    def make(decoder):
        server = Ser2net(tmp_path, make_wire(decoder))
        cleanup.callback(server.stop)
        return server
    return make


def one_display(server, model):
    return {"buses": {"shed": server.bus}, "displays": {"d": {"model": model, "bus": "shed"}}}


@pytest.mark.parametrize("how", ["terminate", "kill"])
def test_a_server_that_starts_late_and_restarts_midway(make_server, start_daemon, how):
    server = make_server(Chain())
    chain = server.wire.decoder
    daemon = start_daemon(one_display(server, "sc4dlitea"))
    wait_for(lambda: daemon.get("d")["reason"], "connection refused")
    daemon.post("d", "1")
    daemon.post("d/light", {"brightness": 50})
    server.start()
    wait_until(lambda: chain.text(255) == "   1" and chain.modules[255].dim)

    # An idle bus notices too.
    server.stop(how)
    wait_for(lambda: daemon.request("GET", "/healthz").status, 503)
    assert daemon.request("POST", "/v1/displays/d/command", "toggle_dim").status == 503
    daemon.post("d", "2")
    sent = len(chain.frames)
    server.start()
    wait_for(lambda: chain.text(255), "   2")
    assert daemon.get("d")["online"]
    daemon.stop()
    assert chain.frames[sent:sent + 2] == [b"\xffc\0", b"\xffa\0\0\0\xd3"]


@pytest.mark.parametrize("fault", ["missing", "busy"])
def test_a_server_without_its_device_stays_offline_and_is_quoted(tmp_path, make_wire, cleanup,
                                                                 start_daemon, fault):
    wire, link = make_wire(Chain()), tmp_path / "adapter"
    server = Ser2net(tmp_path, wire, link, kick=False)
    cleanup.callback(server.stop)
    if fault == "busy":
        link.symlink_to(wire.device)
    server.start()
    other = cleanup.enter_context(wait_until(server.try_connecting))
    if fault == "busy":
        other.sendall(b"\xffc\0")
        wait_until(lambda: wire.received)
    daemon = start_daemon(one_display(server, "sc4dlitea"))
    said = "Device open failure" if fault == "missing" else "Port already in use"
    wait_until(lambda: f'disconnects, saying "{said}' in (daemon.get("d").get("reason") or ""),
               lambda: daemon.log)

    wait_until(lambda: said in daemon.log)
    lines, ended = daemon.log, server.ended_connections()
    wait_until(lambda: len(server.ended_connections() - ended) >= 2)
    assert daemon.log == lines and not daemon.get("d")["online"]

    other.close()
    if fault == "missing":
        link.symlink_to(wire.device)
    daemon.post("d", "7")
    wait_for(lambda: wire.decoder.text(255), "   7")


def test_bytes_pass_unescaped_and_replies_are_ignored(make_server, start_daemon):
    server = make_server(Scdm168())
    server.start()
    daemon = start_daemon(one_display(server, "scdm168")).wait_healthy()
    wait_for(server.wire.decoder.text, "  ")
    os.write(server.wire.master, b"\xff\xfd\x01noise")
    # A dark row is FF, which telnet would double, and this row is a line feed.
    rows = ["####.#.#" + "." * 8] + ["." * 16] * 7
    daemon.post("d", {"bitmap": rows})
    wait_for(server.wire.decoder.rows, rows)


def test_the_connection_has_keepalive(make_server, start_daemon):
    server = make_server(Chain())
    server.start()
    daemon = start_daemon(one_display(server, "sc4dlitea")).wait_healthy()

    def timers():
        with open(f"/proc/{daemon.process.pid}/net/tcp") as table:
            return [row[5][:2] for row in map(str.split, table)
                    if row[2] == f"0100007F:{server.port:04X}" and row[3] == "01"]

    # The kernel's timer 2 is the keepalive.
    wait_for(timers, ["02"])
