"""The QUARTRON on the kernel's GPIO character device."""
from pathlib import Path

import pytest

from kernel.benches import LINES, configure, gpio, gpio_text, serial, serial_text, two_wire
from kernel.devices import UART, Capture, GpioChip, Tm1637Sink
from support.waiting import wait_for

NAMED = {"enable": 5, "clock": 6, "data": 7}


def split_frames(edges):
    """For each time that enable was low, the edges from its fall to its rise."""
    marks = [at for at, edge in enumerate(edges) if edge.line == "enable"][1:]
    return [edges[fall:rise + 1] for fall, rise in zip(marks[::2], marks[1::2])]


@pytest.mark.parametrize("by_name, inverted", [
    (False, []), (True, ["enable", "clock", "data"]), (False, ["clock"])],
    ids=["path and offsets", "label and names, inverted", "clock inverted"])
def test_a_value_is_clocked_out(start_daemon, chip, trace, by_name, inverted):
    lines = NAMED if by_name else LINES
    names = {line: GpioChip.NAMES[offset] for line, offset in NAMED.items()} if by_name else {}
    daemon = start_daemon(configure(d=gpio(GpioChip.LABEL if by_name else chip.path,
                                           invert=inverted, **names))).wait_healthy()
    for value in ("9870", "12.34"):
        daemon.post("d", value)
        wait_for(lambda: gpio_text(trace, chip, lines, inverted), value)
    daemon.stop()

    edges = trace.gpio_edges(chip, lines, inverted)
    assert {edge.line: edge.level for edge in edges[:3]} == {"enable": 1, "clock": 0, "data": 0}
    frames = split_frames(edges)
    assert len(frames) >= 3
    for frame in frames:
        assert sum(edge[1:] == ("clock", 0) for edge in frame) == 20
    times = [edge.time for edge in edges[3:] if edge.line != "data"]
    assert min(after - before for before, after in zip(times, times[1:])) >= 50


def test_a_busy_line_is_waited_for_while_others_go_on(start_daemon, chip, trace):
    uart, number = Capture("uart"), str(chip.base + LINES["data"])
    Path("/sys/class/gpio/export").write_text(number)
    try:
        daemon = start_daemon(configure(d=gpio(chip.path), uart=serial(UART)))
        wait_for(lambda: daemon.status_line,
                 "1 of 2 displays online (d: line 3 is busy: in use by sysfs)")
        daemon.post("d", "1")
        daemon.post("uart", "2")
        wait_for(lambda: serial_text(uart), "   2")
    finally:
        Path("/sys/class/gpio/unexport").write_text(number)
    wait_for(lambda: gpio_text(trace, chip), "   1")
    assert daemon.log.count("is busy") == 1


def test_a_reload_can_swap_lines_that_the_daemon_holds(start_daemon, chip, trace):
    daemon = start_daemon(configure(d=gpio(chip.path))).wait_healthy()
    daemon.post("d", "42")
    wait_for(lambda: gpio_text(trace, chip), "  42")
    swapped = {**LINES, "clock": LINES["data"], "data": LINES["clock"]}
    trace.clear()
    assert daemon.reload(configure(d=gpio(chip.path, **swapped)))
    wait_for(lambda: gpio_text(trace, chip, swapped), "  42")


def test_what_is_not_there_is_named(start_daemon, chip):
    daemon = start_daemon(configure(
        label=gpio("no-such-label"), kind=gpio("/dev/null"), offset=gpio(chip.path, data=8),
        name=gpio(chip.path, enable=5, clock=6, data="NOPE"),
        elsewhere=two_wire(chip=chip.path), twice=two_wire(data=0)))
    assert {state["name"]: state["reason"] for state in daemon.request("GET", "/v1/displays").json
            } == {"label": "no GPIO chip has the label no-such-label", "kind": "not a GPIO chip",
                  "offset": "the chip has no line 8", "name": "the chip has no line NOPE",
                  "elsewhere": "the chip has no line GPIO23; "
                               f"it is on {Tm1637Sink.CHIP} ({Tm1637Sink.LABEL})",
                  "twice": "line 0 is given twice, by its number and by its name"}
