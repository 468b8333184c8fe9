"""A TCP bus, through a real ser2net in front of a pty."""
import fcntl
import os
import shutil
import subprocess
import termios

import pytest

from support.decoders.sc4dlitea import Chain
from support.decoders.scdm168 import Scdm168
from support.ports import free_port
from support.waiting import wait_for, wait_until


class Ser2net:
    def __init__(self, folder, wire):
        self.folder, self.wire, self.port, self.process = folder, wire, free_port(), None
        self.bus = {"type": "tcp", "host": "127.0.0.1", "port": self.port}
        (folder / "ser2net.yaml").write_text(
            f"connection: &display\n  accepter: tcp,127.0.0.1,{self.port}\n"
            f"  connector: serialdev,{wire.device},9600n81,local\n"
            "  options:\n    kickolduser: true\n")

    def start(self):
        program = shutil.which("ser2net", path=os.environ["PATH"] + ":/usr/sbin")
        assert program, "ser2net is not installed"
        self.process = subprocess.Popen([program, "-n", "-u", "-c", self.folder / "ser2net.yaml",
                                         "-P", self.folder / "ser2net.pid"])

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
