"""What survives a restart, a kill, and a disk that fails."""
import contextlib
import http.client
import itertools
import json
import os
import random
import signal
import stat
import threading

import pytest

from support.bystander import BAUD, GAP, chain, module
from support.trace import read_writes, spare_times, traced
from support.waiting import wait_for, wait_until

# A change of an SC4DliteA's dimming is saved at once.
DIM, BRIGHT = {"brightness": 10}, {"brightness": 100}


@pytest.fixture
def state(tmp_path):
    (tmp_path / "state").mkdir()
    return tmp_path / "state" / "state.json"


@pytest.fixture
def config(wire, state):
    return {"state_file": str(state), "buses": {"bus": chain(wire)},
            "displays": {"a": module("bus", 1), "b": module("bus", 2)}}


def files_beside(state):
    return {path.name: path.read_bytes() for path in state.parent.iterdir() if path != state}


def test_pages_and_light_survive_and_notifications_do_not(start_daemon, config, wire):
    daemon = start_daemon(config)
    daemon.post("a", {"number": 21.5, "unit": "°"})
    daemon.post("a/pages/top", {"text": "HE", "priority": 7})
    daemon.post("a/light", DIM)
    daemon.post("b/light", "OFF")
    before = daemon.get("a")
    daemon.post("a/notify", {"text": "bELL", "duration": "1h"})
    wait_for(lambda: (wire.decoder.text(1), wire.decoder.modules[1].dim), ("bELL", True))
    daemon.stop()
    wait_for(lambda: wire.decoder.text(1), "    ")
    assert daemon.start().get("a") == before
    assert daemon.get("b/light")["state"] == "OFF"
    daemon.delete("a/pages/top")
    wait_for(lambda: wire.decoder.text(1), "21.5°")
    assert wire.decoder.modules[1].dim


def test_deadlines_run_on_while_it_is_stopped(start_daemon, config, state):
    daemon = start_daemon(config)
    daemon.post("a", {"countdown": "80m"})
    daemon.post("a/pages/gone", {"text": "1", "ttl": "59m"})
    daemon.post("a/pages/stale", {"text": "2", "stale_after": "59m"})
    daemon.post("b", {"text": "3", "ttl": "70m", "stale_after": "70m"})
    daemon.stop()
    saved = json.loads(state.read_text())
    state.write_text(json.dumps({**saved, "boot": "the one before",
                                 "time_ms": saved["time_ms"] - 3600_000}))
    after = daemon.start().get("a")
    assert list(after["pages"]) == ["main", "stale"] and after["texts"]["stale"] == "----"
    assert "18:00" < daemon.delete("a/pages/stale")["text"] <= "20:00"
    assert daemon.get("b")["text"] == "3"


def test_a_change_is_saved_without_a_stop_in_the_state_directory(start_daemon, config, state):
    del config["state_file"]
    daemon = start_daemon(config, env={"STATE_DIRECTORY": str(state.parent)})
    daemon.post("a", "42")
    wait_until(state.exists)
    daemon.kill()
    assert daemon.start().get("a")["text"] == "42"


def test_a_replay_after_a_restart_does_not_undo_a_newer_request(start_daemon, config, broker):
    client = broker.client()
    client.publish("glyphd/a/set", "1", retain=True)
    daemon = start_daemon({**config, "mqtt": broker.section})
    wait_for(lambda: daemon.get("a")["text"], "1")
    daemon.post("a", "2")
    daemon.stop()
    client.publish("glyphd/b/set", "3", retain=True)
    daemon.start()
    wait_for(lambda: daemon.get("b")["text"], "3")
    client.publish("glyphd/b/set", "4")
    wait_for(lambda: daemon.get("b")["text"], "4")
    assert daemon.get("a")["text"] == "2"


def test_a_bound_value_alone_causes_no_write_before_the_stop(start_daemon, config, broker, state):
    config["displays"]["a"]["pages"] = {"p": {"topic": "sensor"}}
    # Going stale proves that more time has passed than a save would have waited.
    config["displays"]["b"]["pages"] = {"p": {"topic": "sensor", "stale_after": "3s"}}
    client = broker.client("glyphd/status")
    daemon = start_daemon({**config, "mqtt": broker.section})
    wait_for(lambda: client.last("glyphd/status"), "online")
    client.publish("sensor", "21.5")
    wait_for(lambda: (daemon.get("a")["text"], daemon.get("b")["text"]), ("21.5", "----"))
    assert not list(state.parent.iterdir())
    daemon.stop()
    assert (daemon.start().get("a")["text"], daemon.get("b")["text"]) == ("21.5", "----")


@pytest.mark.parametrize("call, nth, survivor", [
    ("write", 1, ""), ("fsync", 1, ""), ("/^rename", 1, ""), ("fsync", 2, "2")])
def test_a_kill_at_each_step_of_a_save(start_daemon, config, state, tmp_path, call, nth, survivor):
    daemon = start_daemon(config)
    daemon.post("a", "1")
    daemon.post("b", "7")
    daemon.stop()
    daemon.wrapper = ["strace", "-D", "-f", "-o", tmp_path / "trace", "-P", f"{state}.new",
                      "-P", state.parent, "-e", f"inject={call}:signal=KILL:when={nth}"]
    daemon.start().post("a", "2")
    # The reply may be lost with the daemon.
    with contextlib.suppress(OSError, http.client.HTTPException):
        daemon.post("a/light", DIM)
    wait_for(daemon.process.poll, -signal.SIGKILL)
    daemon.kill()
    daemon.wrapper = []
    assert (daemon.start().get("a")["text"], daemon.get("b")["text"]) == (survivor, "7")
    daemon.stop()
    assert "warning" not in daemon.log and not files_beside(state)


def test_kills_at_random_moments_while_saving(start_daemon, config, state, wire, tmp_path):
    chance, values = random.Random(1), itertools.count(1)
    daemon = start_daemon(config, **traced(tmp_path / "trace"))
    for n in range(31):
        daemon.post(f"b/pages/p{n}", "8" * 255)
    daemon.stop()
    daemon.start()
    sent = restored = 0
    for _ in range(20):
        saved_at, killer = state.stat().st_mtime_ns, None
        with contextlib.suppress(OSError, http.client.HTTPException):
            for sent in values:
                daemon.post("a", str(sent))
                daemon.post("a/light", DIM if sent % 2 else BRIGHT)
                if not killer and state.stat().st_mtime_ns != saved_at:
                    killer = threading.Timer(chance.uniform(0, 0.05), daemon.process.kill)
                    killer.start()
        killer.join()
        daemon.kill()
        # A page whose last change was not saved is left out.
        text = daemon.start().get("a")["text"]
        earlier, restored = restored, int(text or restored)
        assert earlier <= restored <= sent
        assert len(daemon.get("b")["pages"]) == 31 and "warning" not in daemon.log
        wait_for(lambda: wire.decoder.text(1), text.rjust(4))
    daemon.stop()
    assert not files_beside(state)
    assert min(spare_times(read_writes(tmp_path / "trace", wire.device), BAUD, GAP)) >= 0


def save_now(daemon, wire):
    dim = not wire.decoder.modules[1].dim
    daemon.post("a/light", DIM if dim else BRIGHT)
    wait_for(lambda: wire.decoder.modules[1].dim, dim)


def saved_payload(state):
    return json.loads(state.read_text())["displays"][0]["pages"][0]["payload"]


@pytest.mark.parametrize("disk, words", [("disk-full", "No space left"),
                                         ("disk-read-only", "Read-only file system")])
def test_a_disk_that_takes_nothing(bystander, config, state, wire, fault, disk, words):
    daemon = bystander.start(config)
    daemon.post("a", "111")
    save_now(daemon, wire)
    wait_until(state.exists)
    bystander.scroll_on()
    with fault(disk) as failures:
        daemon.post("a", "222")
        for count in range(1, 4):
            save_now(daemon, wire)
            wait_until(lambda: failures() >= count)
        wait_until(lambda: words in daemon.status_line)
        bystander.check()
        assert wire.decoder.text(1) == " 222" and "111" in saved_payload(state)
        assert daemon.log.count(words) == 1 and set(files_beside(state)) <= {"state.json.outdated"}
    save_now(daemon, wire)
    wait_until(lambda: "222" in saved_payload(state) and words not in daemon.status_line)
    with fault(disk):
        bystander.stop()
    assert daemon.log.count(words) == 2 and "222" in saved_payload(state)


def test_a_state_folder_that_is_missing(bystander, config, state, wire):
    state.parent.rmdir()
    daemon = bystander.start(config)
    daemon.post("a", "111")
    wait_until(lambda: "state not saved" in daemon.status_line)
    bystander.check()
    state.parent.mkdir()
    bystander.stop()
    assert "111" in saved_payload(state)


def test_a_disk_that_hangs_delays_no_display(bystander, config, state, wire, fault):
    daemon = bystander.start(config)
    with fault("disk-hangs") as syncs:
        daemon.post("a", "111")
        wait_until(syncs)
        for _ in range(3):
            save_now(daemon, wire)
        daemon.post("a", "222")
        assert daemon.reload()
        bystander.check()
        assert syncs() == 1
    wait_until(lambda: state.exists() and "222" in saved_payload(state))


@pytest.mark.parametrize("spoil, words", [
    (lambda good: good[:len(good) // 2], "damaged"),
    (lambda good: b"", "damaged"),
    (lambda good: bytes(len(good)), "damaged"),
    (lambda good: good.replace(b'"name":"b"', b'"name":[]'), "damaged"),
    (lambda good: good.replace(b'"version":2', b'"version":3,"more":1'), "newer"),
], ids=["cut", "empty", "zeros", "wrong-type", "newer"])
def test_an_unusable_file_is_set_aside_each_time(start_daemon, config, state, spoil, words):
    daemon, spoilt = start_daemon(config), []
    for value in ("1", "22"):
        daemon.post("a", value)
        daemon.stop()
        spoilt.append(spoil(state.read_bytes()))
        state.write_bytes(spoilt[-1])
        assert daemon.start().get("a")["pages"] == {}
        assert daemon.log.count(words) == 1 and str(state) in daemon.log
    daemon.stop()
    assert sorted(files_beside(state).values()) == sorted(spoilt)


def test_a_file_that_cannot_be_set_aside_is_not_overwritten(bystander, config, state, wire, fault):
    newer = b'{"version": 3}'
    state.write_bytes(newer)
    with fault("disk-read-only"):
        daemon = bystander.start(config)
        daemon.post("a", "111")
        wait_until(lambda: "state not saved" in daemon.status_line)
        bystander.check()
        assert state.read_bytes() == newer
    bystander.stop()
    assert list(files_beside(state).values()) == [newer] and "111" in saved_payload(state)


def test_a_reload_onto_a_newer_file_does_not_overwrite_it(start_daemon, config, state):
    state.write_bytes(b'{"version": 3}')
    daemon = start_daemon({**config, "state_file": "first.json"})
    daemon.post("a", "111")
    assert daemon.reload(config)
    daemon.stop()
    assert list(files_beside(state).values()) == [b'{"version": 3}']
    assert "111" in saved_payload(state)


def test_what_is_not_a_file_is_left_alone(start_daemon, config, state):
    """It stands in for /dev/null."""
    os.mknod(state, stat.S_IFSOCK | 0o600)
    daemon = start_daemon(config)
    daemon.post("a", "111")
    daemon.stop()
    assert state.is_socket() and not files_beside(state)
