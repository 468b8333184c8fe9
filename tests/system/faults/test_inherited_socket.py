"""A listening socket that systemd hands over."""
import http.client
from concurrent.futures import ThreadPoolExecutor

import pytest

from support.daemon import Daemon
from support.ports import free_port, is_listening
from support.waiting import PATIENCE, wait_until

CONFIG = {"buses": {"trial": {"type": "virtual"}},
          "displays": {"d": {"model": "sled", "bus": "trial"}}}


@pytest.fixture
def port():
    return free_port()


@pytest.fixture
def second_port():
    return free_port()


@pytest.fixture
def daemon(tmp_path, cleanup, port, second_port):
    made = Daemon(tmp_path / "daemon", CONFIG, wrapper=[
        "systemd-socket-activate", "-l", f"127.0.0.1:{port}", "-l", f"127.0.0.1:{second_port}",
        "-E", "NOTIFY_SOCKET", "-E", "UBSAN_OPTIONS"])
    cleanup.callback(made.stop)
    with ThreadPoolExecutor() as pool:
        # It starts only once somebody connects.
        pool.submit(wait_until, lambda: is_listening(port))
        made.start()
    # Newer versions of the wrapper say READY=1 themselves, before the daemon runs.
    wait_until(lambda: any("displays online" in line for line in made.notifications))
    return made


def ask(port, **headers):
    """Returns the connection, with the reply still to come."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE)
    connection.request("GET", "/v1/displays/d", headers=headers)
    return connection


def test_it_replaces_listen(daemon, port):
    assert ask(port).getresponse().status == 200
    assert not is_listening(daemon.port)
    assert f"127.0.0.1:{port}" in daemon.log


def test_it_is_under_the_same_access_rules_and_outlives_reloads(daemon, port):
    assert ask(port, Origin="http://other.invalid").getresponse().status == 403
    assert daemon.reload({**CONFIG, "http": {"token": "secret"}})
    assert ask(port).getresponse().status == 401
    assert ask(port, Authorization="Bearer secret").getresponse().status == 200


def test_every_socket_is_served(daemon, port, second_port):
    assert [ask(each).getresponse().status for each in (second_port, port)] == [200, 200]
    assert daemon.reload({**CONFIG, "http": {"token": "secret"}})
    assert ask(second_port).getresponse().status == 401


def test_it_is_served_again_after_http_was_off(daemon, port):
    assert daemon.reload({**CONFIG, "http": False})
    waiting = ask(port)
    assert daemon.reload(CONFIG)
    assert waiting.getresponse().status == 200
