"""A mosquitto that is set up in ways that its clients must follow."""
import pytest

from support.daemon import run_glyphd
from support.waiting import wait_until


def test_the_brokers_shorter_keepalive_is_followed(start_daemon, make_broker):
    # The least that it takes. Checking four times in a keepalive of our own would be too late.
    broker = make_broker("allow_anonymous true\nmax_keepalive 10\nlog_type all").start()
    daemon = start_daemon({"mqtt": {**broker.section, "keepalive": "1h"}})
    wait_until(lambda: "PINGREQ from glyphd" in broker.log_path.read_text()
               or "warning" in daemon.log)
    assert "warning" not in daemon.log


def test_without_retained_messages_it_says_that_it_needs_them(start_daemon, make_broker):
    broker = make_broker("allow_anonymous true\nretain_available false").start()
    daemon = start_daemon({"mqtt": broker.section})
    wait_until(lambda: "does not allow retained messages" in daemon.log, lambda: daemon.log)


def test_a_takeover_is_logged(start_daemon, broker):
    daemon = start_daemon({"mqtt": broker.section}).wait_healthy()
    broker.pub("elsewhere", "-i", "glyphd", "-n")
    # Mosquitto 2.0.11 just hangs up.
    is_silent = "version 2.0.11 " in broker.log_path.read_text()
    words = "closed the connection" if is_silent else "another client with the same client_id"
    wait_until(lambda: words in daemon.log, lambda: daemon.log)


def test_a_reload_follows_the_version(start_daemon, broker):
    daemon = start_daemon({"mqtt": broker.section}).wait_healthy()
    assert daemon.reload({"mqtt": {**broker.section, "version": "3.1.1"}})
    wait_until(lambda: broker.log_path.read_text().count(" as glyphd (p") == 2)
    assert broker.log_path.read_text().count(" as glyphd (p5") == 1


@pytest.mark.parametrize("keys, words", [
    ("version: 4", "3.1.1"), ("browse: [a/#/b]", "topic filter"), ("browse: $share/g/#", "$share"),
    ("browse: {a: b}", "browse"), (f"browse: {list(range(65))}", "64")])
def test_a_wrong_version_or_browse_is_refused(tmp_path, keys, words):
    path = tmp_path / "glyphd.yaml"
    path.write_text(f"mqtt:\n  {keys}\n")
    result = run_glyphd("check", "-c", path)
    assert result.returncode and ":2:" in result.stderr and words in result.stderr
