"""The SLED's own ways."""
import termios

import pytest

from support.waiting import wait_for, wait_until

pytest_plugins = ["support.rig"]

SET_UP = b"\x00\x13\x04"


@pytest.mark.parametrize("baud", [9600, 2400])
def test_both_rates_are_raw_8n1(make_rig, baud):
    rig = make_rig("sled", baud, settle=False)
    rig.expect(SET_UP + b"\x0e\x0200000000")
    rig.show("-1.5", " -1.5")
    rig.expect(b"\x020040866D")
    inputs, outputs, control, _, _, speed, _ = termios.tcgetattr(rig.wire.slave)
    assert speed == getattr(termios, f"B{baud}")
    # 11 and 13 are commands here, and 0D must stay one byte.
    assert not inputs & (termios.IXON | termios.IXOFF) and not outputs & termios.OPOST
    assert control & (termios.CSIZE | termios.PARENB | termios.CSTOPB) == termios.CS8


def test_a_page_stops_the_flashing_and_hides_the_cursor(make_rig):
    rig = make_rig("sled")
    rig.command("flash", on=True)
    rig.command("cursor", style="invert")
    rig.expect("12 06")
    rig.show("1", "   1")
    assert (rig.decoder.flashing, rig.decoder.cursor) == (False, "hidden")


def test_a_refresh_repeats_the_power_state(make_rig):
    rig = make_rig("sled", refresh="50ms")
    rig.light("OFF")
    wait_until(lambda: rig.fresh().endswith((SET_UP + b"\x0f\x0200000000") * 3))


def test_a_number_that_cannot_fit_scrolls_whole(make_rig):
    rig = make_rig("sled")
    cells = [" "] * 4 + ["-", "1", "2", "3", "4.", "5"] + [" "] * 4
    windows = {"".join(cells[start:start + 4]) for start in range(len(cells) - 3)}
    rig.daemon.post("d", {"number": -1234.5, "scroll_step": "50ms"})
    wait_for(lambda: set(rig.decoder.history), windows)
