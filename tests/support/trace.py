"""
The daemon's own write calls, as strace stamps them. A reader that wakes late would see short gaps
that never happened. strace stamps a call before it runs, so a gap here is never too kind.
"""
import re
from collections import namedtuple

Write = namedtuple("Write", "time device data")
LINE = re.compile(r'(\d+)\.(\d{6}) write\(\d+<([^>]*)>, "([^"]*)", \d+(?:\) += (-?\d+)| <unf)')


def traced(path):
    """Options for Daemon. Each start appends to the file."""
    return {
        "wrapper": ["strace", "-D", "-f", "--seccomp-bpf", "-qq", "-ttt", "-y", "-xx", "-s", "64",
                    "-e", "trace=write", "-e", "signal=none", "-A", "-o", str(path)],
        # The leak checker needs ptrace for itself.
        "env": {"ASAN_OPTIONS": "detect_leaks=0"},
    }


def _bytes(escaped):
    return bytes.fromhex(escaped.replace("\\x", ""))


def read_writes(path, *devices):
    """The writes to these devices that took any bytes, with their times in microseconds."""
    writes = []
    for seconds, micros, device, data, taken in LINE.findall(path.read_text()):
        name = _bytes(device).decode().removesuffix(" (deleted)")
        if name in devices and int(taken or 1) > 0:
            writes.append(Write(int(seconds + micros), name, _bytes(data)[:int(taken or 64)]))
    return writes


def spare_times(writes, baud, gap):
    """For each gap, the microseconds by which it was longer than needed. gap is in those too."""
    return [after.time - before.time - len(before.data) * 10e6 / baud - gap
            for before, after in zip(writes, writes[1:])]
