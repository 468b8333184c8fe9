"""The kernel's own record, in order and with its times, of GPIO levels, I2C bytes and writes."""
import re
from collections import namedtuple
from pathlib import Path

TRACING = Path("/sys/kernel/tracing")
Event = namedtuple("Event", "time name text")
Edge = namedtuple("Edge", "time line level")


class Trace:
    def __init__(self):
        (TRACING / "trace_clock").write_text("mono")
        (TRACING / "buffer_size_kb").write_text("8192")
        self._select("gpio:gpio_value i2c:i2c_write i2c:i2c_result "
                     "smbus:smbus_write smbus:smbus_result")

    def watch_writes(self, pid):
        """Records the write calls of this thread instead."""
        self._select("syscalls:sys_enter_write syscalls:sys_exit_write", pid)

    def stop(self):
        self._select("")

    def _select(self, events, pid=""):
        (TRACING / "set_event_pid").write_text(f"{pid}\n")
        (TRACING / "set_event").write_text(f"{events}\n")
        self.clear()

    def clear(self):
        (TRACING / "trace").write_text("")

    def events(self):
        """Times are in microseconds."""
        assert "\noverrun: 0\n" in (TRACING / "per_cpu/cpu0/stats").read_text()
        found = re.findall(r"(?m) (\d+)\.(\d{6}): (\w+)(.*)$", (TRACING / "trace").read_text())
        return [Event(int(seconds + micros), name, text) for seconds, micros, name, text in found]

    def i2c_transfers(self, device, address=0x0c):
        """The bytes of each transfer that the chip at this address acknowledged."""
        adapter = f" {Path(device).name} "
        events = [event for event in self.events() if adapter in event.text]
        transfers = []
        for write, result in zip(events, events[1:]):
            if (write.name in ("i2c_write", "smbus_write") and f" a={address:03x} " in write.text
                    and re.search(r"ret=1$|res=0$", result.text)):
                data = bytes.fromhex(re.search(r"\[(.*)\]", write.text)[1].replace("-", " "))
                if match := re.search(r" c=(\w+) (\w+) ", write.text):
                    # The trace shows a block's length before it, which the wire does not carry.
                    data = bytes([int(match[1], 16)]) + data[match[2] == "I2C_BLOCK_DATA":]
                transfers.append(data)
        return transfers

    def gpio_edges(self, chip, lines, inverted=()):
        """
        lines maps names to offsets. Levels are those behind a level shifter that inverts the lines
        named in inverted. A line's first edge is the level at which it was claimed.
        """
        names = {chip.base + offset: name for name, offset in lines.items()}
        levels, edges = {}, []
        for event in self.events():
            if event.name == "gpio_value":
                number, level = map(int, re.findall(r"\d+", event.text))
                if number not in names:
                    continue
                line = names[number]
                level ^= line in inverted
                if levels.get(line) != level:
                    levels[line] = level
                    edges.append(Edge(event.time, line, level))
        return edges

    def pauses(self, length):
        """The microseconds from the end of each write of this length to the start of the next."""
        events = self.events()
        calls = [(start.time, end.time) for start, end in zip(events, events[1:])
                 if start.text.endswith(f"count: {length:x})") and end.text == f" -> {length:#x}"]
        return [after[0] - before[1] for before, after in zip(calls, calls[1:])]
