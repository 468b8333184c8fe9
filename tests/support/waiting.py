"""Waiting for conditions. The time-outs only end a failing test; no test depends on speed."""
import time

PATIENCE = 60


def wait_until(condition, what=None, timeout=PATIENCE):
    """Returns the condition's first true result. what may be a function that describes a miss."""
    deadline = time.monotonic() + timeout
    pause = 0.002
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"timed out: {what() if callable(what) else what or condition}")
        time.sleep(pause)
        pause = min(1.5 * pause, 0.05)
    return result


def wait_for(read, expected, timeout=PATIENCE):
    """Waits until read() gives the expected value."""
    wait_until(lambda: read() == expected, lambda: f"{read()!r} is not {expected!r}", timeout)
