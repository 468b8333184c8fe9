"""The kernel's clock is set, and the time zone changed, under the daemon in its hardened unit."""
import time
from pathlib import Path

from kernel.benches import configure, serial, serial_text
from kernel.devices import UART, Capture
from support.waiting import wait_for

LOCALTIME = Path("/etc/localtime")
# In January, Tokyo is 9 hours ahead and New York 5 behind.
MIDNIGHT = 1799971200


def set_clock(seconds):
    time.clock_settime(time.CLOCK_REALTIME, seconds)


def set_zone(name):
    """As timedatectl does it."""
    draft = LOCALTIME.with_name("localtime.new")
    draft.symlink_to(f"/usr/share/zoneinfo/{name}")
    draft.replace(LOCALTIME)


def test_a_clock_is_corrected_at_once_and_a_countdown_is_not_disturbed(make_unit, cleanup):
    offset = time.time() - time.monotonic()
    cleanup.callback(lambda: set_clock(offset + time.monotonic()))
    cleanup.callback(LOCALTIME.unlink, missing_ok=True)
    set_clock(MIDNIGHT + 3 * 3600)
    # Unless it is told, the daemon has no reason to wake before the minute ends.
    config = configure(clock=serial(UART, refresh=0, pages={"p": {"clock": "%H%M"}}))
    config["buses"]["trial"] = {"type": "virtual"}
    config["displays"]["egg"] = {"model": "sc4dlitea", "bus": "trial"}
    capture, unit = Capture("uart"), make_unit(config).start()
    wait_for(lambda: (serial_text(capture) or "")[:2], "03")
    before = time.monotonic()
    unit.post("egg", {"countdown": "90m"})
    after = time.monotonic()

    for hour, zone, shown in ((17, None, "1700"), (1, None, "0100"), (1, "Asia/Tokyo", "1000"),
                              (1, "America/New_York", "2000")):
        set_clock(MIDNIGHT + hour * 3600)
        if zone:
            # By the time of this answer, the daemon has dealt with the step.
            unit.get("clock")
            set_zone(zone)
        wait_for(lambda: serial_text(capture), shown, timeout=40)
        earliest = time.monotonic()
        minutes, seconds = map(int, unit.get("egg")["text"].split(":"))
        passed = 90 * 60 - 60 * minutes - seconds
        assert earliest - after - 2 <= passed <= time.monotonic() - before
