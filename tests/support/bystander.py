"""A healthy chain beside whatever a test breaks, and what must hold of the daemon meanwhile."""
import itertools
import os
import re
import signal
import time
from pathlib import Path

from support.daemon import Daemon
from support.trace import read_writes, spare_times, traced
from support.waiting import wait_for, wait_until

BAUD, GAP = 38400, 3000
SCROLLERS = (2, 3, 4)
# The scrollers take about 200 a second. A loop that spins takes thousands.
CALLS_PER_SECOND = 700
GROWTH_KIB = 20 * 1024
LOG_LINES = 25
# The quarantine would pass for growth. The shim is loaded ahead of the sanitizer.
ASAN_OPTIONS = ("quarantine_size_mb=1:thread_local_quarantine_size_kb=16:"
                "detect_stack_use_after_return=0:verify_asan_link_order=0")


def chain(wire, baud=BAUD):
    return {"type": "serial", "device": wire.path, "baud": baud}


def module(bus, uid=1, **keys):
    return {"model": "sc4dlitea", "bus": bus, "uid": uid, **keys}


class Bystander:
    """
    Runs a daemon under strace, with the bus "calm" added to its configuration. A test calls check()
    while its fault lasts. stop() then judges the whole run.
    """

    def __init__(self, folder, wire, env):
        self.folder, self.wire, self.env = folder, wire, {**env, "ASAN_OPTIONS": ASAN_OPTIONS}
        self.trace = folder / "trace"
        self.daemon = None
        self.log_lines, self.growth_kib = LOG_LINES, GROWTH_KIB
        self._devices = set()
        self._values = itertools.count(1)
        self.watch(wire)

    def watch(self, wire):
        """Has the gaps on the wire's present pty judged too."""
        self._devices.add(wire.device)

    def extend(self, config):
        # They step together, so their frames follow each other as closely as the gap allows.
        scroll = {"scroll": {"text": "8 1 8 1", "scroll_step": "100ms"}}
        displays = {f"calm{uid}": module("calm", uid, pages=scroll) for uid in SCROLLERS}
        return {**config, "buses": {**config.get("buses", {}), "calm": chain(self.wire)},
                "displays": {**config.get("displays", {}), "calm": module("calm"), **displays}}

    def start(self, config):
        # Without its filter strace sees every call, and can leave before the leak checker runs.
        wrapper = [word.replace("trace=write", "trace=all")
                   for word in traced(self.trace)["wrapper"] if word != "--seccomp-bpf"]
        self.daemon = Daemon(self.folder / "daemon", self.extend(config), self.env, wrapper).start()
        self._first_peak = self.status("VmHWM")
        self.scroll_on(1)
        return self.daemon

    def reload(self, config):
        return self.daemon.reload(self.extend(config))

    def status(self, field):
        """A number from the kernel's status of the process."""
        text = Path(f"/proc/{self.daemon.process.pid}/status").read_text()
        return int(re.search(rf"^{field}:\s+(\d+)", text, re.MULTILINE)[1])

    def descriptors(self):
        return len(os.listdir(f"/proc/{self.daemon.process.pid}/fd"))

    def wait_for_full_socket(self):
        blocked = re.compile(r"(write|sendto)(\(| resumed).*EAGAIN")
        with open(self.trace) as trace:
            wait_until(lambda: blocked.search(trace.read()), "a write finds no room")

    def scroll_on(self, steps=5):
        """Waits until the chain has scrolled that far, at ten steps a second."""
        frames = self.wire.decoder.frames
        goal = len(frames) + steps * len(SCROLLERS)
        wait_until(lambda: len(frames) >= goal, lambda: self.daemon.log)

    def _call_rate(self):
        with open(self.trace, "rb") as trace:
            began = time.monotonic()
            trace.seek(0, os.SEEK_END)
            self.scroll_on()
            return trace.read().count(b"\n") / (time.monotonic() - began)

    def check_rest(self):
        """The chain scrolls on, and no thread spins. A burst of real work may take a few tries."""
        assert any(self._call_rate() < CALLS_PER_SECOND for _ in range(6)), (
            f"{self._call_rate():.0f} system calls a second")

    def check(self):
        """As check_rest, and a request is served and shown."""
        self.check_rest()
        value = str(next(self._values))
        self.daemon.post("calm", value)
        wait_for(lambda: self.wire.decoder.text(1), value.rjust(4))

    def stop(self):
        if not (self.daemon and self.daemon.process):
            return
        try:
            assert self.daemon.process.poll() is None, self.daemon.log
            growth = self.status("VmHWM") - self._first_peak
            tracer = self.status("TracerPid")
            assert tracer
            os.kill(tracer, signal.SIGKILL)
            wait_for(lambda: self.status("TracerPid"), 0)
        finally:
            self.daemon.stop()
        wait_for(lambda: self.wire.decoder.text(1, *SCROLLERS), " " * 16)
        assert growth < self.growth_kib
        assert self.daemon.log.count("\n") <= self.log_lines, self.daemon.log
        for device in self._devices:
            assert min(spare_times(read_writes(self.trace, device), BAUD, GAP)) >= 0
