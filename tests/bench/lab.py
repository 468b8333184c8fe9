"""A private broker, ptys, and the daemon on them. Leaving the lab ends everything in it."""
import contextlib
import itertools
import os
import re
import select
import subprocess
import sys
import tempfile
import time
from collections import namedtuple
from pathlib import Path

from bench import publisher
from support.broker import Broker
from support.daemon import Daemon
from support.wire import Wire

# met is None where there is no target.
Row = namedtuple("Row", "what measured target met", defaults=("", None))

GAPS_US = {9600: 10000, 19200: 5000, 38400: 3000}
UIDS = [uid for uid in range(1, 256) if uid != 30]
FRAME_BYTES = 6


def frame_time(baud):
    return FRAME_BYTES * 10 / baud + GAPS_US[baud] / 1e6


class Line(Wire):
    """A pty that is read by whoever times it, and not by a thread."""

    def resume(self):
        os.set_blocking(self.master, False)

    def drain(self):
        data = b""
        with contextlib.suppress(BlockingIOError):
            while True:
                data += os.read(self.master, 65536)
        return data

    def await_bytes(self, wanted=b"", timeout=60):
        """Returns the time at which these bytes, or else any, had arrived."""
        data = b""
        while not data or wanted not in data:
            assert select.select([self.master], [], [], timeout)[0], f"{wanted} never came"
            arrived = time.perf_counter()
            data += self.drain()
        return arrived

    def await_silence(self):
        while select.select([self.master], [], [], 0.3)[0]:
            self.drain()


class Lab(contextlib.ExitStack):
    def __enter__(self):
        super().__enter__()
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory()))
        self._numbers = itertools.count()
        self.broker = Broker(self.folder).start()
        self.callback(self.broker.stop)
        self.mqtt = self.enter_context(publisher.connect(self.broker.port))
        return self

    def path(self):
        return self.folder / str(next(self._numbers))

    def line(self):
        line = Line(self.path())
        self.callback(line.unplug)
        return line

    def run(self, *command, **options):
        process = subprocess.Popen([str(word) for word in command], **options)
        self.callback(process.wait)
        self.callback(process.kill)
        return process

    def daemon(self, config, **options):
        daemon = Daemon(self.path(), {"mqtt": self.broker.section, **config}, **options)
        self.callback(daemon.stop)
        started = time.monotonic()
        daemon.start()
        daemon.ready_after = time.monotonic() - started
        return daemon.wait_healthy()

    def chains(self, lines, baud, modules=254, **options):
        """Displays are named by line and uid, as in d0_17. Their first pictures are awaited."""
        daemon = self.daemon({
            "buses": {f"b{n}": {"type": "serial", "device": line.path, "baud": baud}
                      for n, line in enumerate(lines)},
            # Every frame is then a picture, and as long as the limits assume.
            "displays": {f"d{n}_{uid}": {"model": "sc4dlitea", "bus": f"b{n}", "uid": uid,
                                         "refresh": 0, "on_stop": "keep"}
                         for uid in UIDS[:modules] for n in range(len(lines))},
        }, **options)
        for line in lines:
            line.await_silence()
        return daemon

    def feed(self, daemon, rate):
        return self.run(sys.executable, publisher.__file__, self.broker.port, rate,
                        *daemon.config["displays"])


def metric(daemon, name):
    text = daemon.request("GET", "/metrics").text
    return float(re.search(rf"^glyphd_{re.escape(name)} (.*)", text, re.MULTILINE)[1])


def messages_received(daemon):
    return metric(daemon, 'requests_total{door="mqtt"}')


def _threads(process, name):
    return [path.read_text() for path in Path(f"/proc/{process.pid}/task").glob(f"*/{name}")]


def cpu_seconds(process):
    return sum(int(text.split()[0]) for text in _threads(process, "schedstat")) / 1e9


def wake_ups(process):
    return sum(int(re.search(r"^voluntary_ctxt_switches:\s*(\d+)", text, re.MULTILINE)[1])
               for text in _threads(process, "status"))


def anonymous_kib(process):
    text = Path(f"/proc/{process.pid}/smaps_rollup").read_text()
    return int(re.search(r"^Anonymous:\s*(\d+)", text, re.MULTILINE)[1])
