"""The other ways to get a value onto a serial line. Each has its process, its line, and send()."""
import getpass
import glob
import os
import select
import socket
import sys
from collections import namedtuple
from pathlib import Path

from bench.publisher import message
from support.ports import free_port, is_listening
from support.waiting import wait_until

Peer = namedtuple("Peer", "process line send")


def subscriber(lab, process, line, topic):
    peer = Peer(process, line, lambda value: lab.mqtt.sendall(message(topic, value)))
    wait_until(lambda: peer.send(1) or select.select([line.master], [], [], 0.2)[0])
    line.await_silence()
    return peer


def floor(lab, topic="floor", sample=None):
    """A topic with a wildcard needs a sample that matches it."""
    line = lab.line()
    return subscriber(lab, lab.run("mosquitto_sub", "-h", "127.0.0.1", "-p", lab.broker.port,
                                   "-N", "-t", topic, stdout=line.slave), line, sample or topic)


def script(lab, topic="script"):
    line = lab.line()
    return subscriber(lab, lab.run(sys.executable, Path(__file__).with_name("bridge.py"),
                                   lab.broker.port, topic, line.device), line, topic)


def glyphd(lab, baud=9600):
    """Returns the daemon too."""
    line = lab.line()
    daemon = lab.chains([line], baud, modules=1)
    return subscriber(lab, daemon.process, line, "glyphd/d0_1/set"), daemon


def lcdd(lab):
    """It speaks no MQTT, so it gets its values straight from a client of its own protocol."""
    line, port, config = lab.line(), free_port(), lab.path()
    drivers = os.path.dirname(glob.glob("/usr/lib/*/lcdproc/MtxOrb.so")[0])
    config.write_text(f"[server]\nDriverPath={drivers}/\nDriver=MtxOrb\nBind=127.0.0.1\n"
                      f"Port={port}\nUser={getpass.getuser()}\nForeground=yes\nReportLevel=0\n"
                      "ServerScreen=no\nHeartbeat=off\n"
                      f"[MtxOrb]\nDevice={line.device}\nSize=20x4\nSpeed=19200\nType=lcd\n")
    with open(os.devnull, "w") as nowhere:
        process = lab.run("LCDd", "-c", config, stdout=nowhere, stderr=nowhere)
    wait_until(lambda: is_listening(port), "LCDd listens")
    client = lab.enter_context(socket.create_connection(("127.0.0.1", port)))
    client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    client.sendall(b"hello\nscreen_add s\nscreen_set s -priority foreground\n"
                   b"widget_add s w string\nwidget_set s w 1 1 ready\n")
    line.await_bytes(b"ready")
    return Peer(process, line,
                lambda value: client.sendall(f"widget_set s w 1 1 {value}\n".encode()))
