"""HTTP clients and event-stream viewers that trickle, stall, vanish or crowd in."""
import contextlib
import http.client
import json
import select
import socket
import struct

import pytest

from support.bystander import module
from support.waiting import PATIENCE, wait_for, wait_until

HEAD = b"POST /v1/displays/calm HTTP/1.1\r\nHost: localhost\r\n"
STALLS = {
    "silent": b"",
    "in-the-headers": HEAD + b"X-More: ",
    "in-the-body": HEAD + b"Content-Length: 9000\r\n\r\n8",
    "after-a-request": b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n",
}
EVENTS = b"GET /v1/events HTTP/1.1\r\nHost: localhost\r\n\r\n"
IP_MINTTL = 21
# Unless room is made, 64 of them time out every 20 s, and the next client waits beyond PATIENCE.
CROWD = 4 * 64


@pytest.fixture
def connect(bystander, cleanup):
    """Opens a connection that reads nothing and has little room, and sends these bytes."""
    def opened(data):
        client = cleanup.enter_context(socket.socket())
        client.settimeout(PATIENCE)
        client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        client.connect(("127.0.0.1", bystander.daemon.port))
        client.sendall(data)
        return client
    return opened


def reset(client):
    client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    client.close()


def go_deaf(client):
    """Drops every packet from now on, like a phone that has left the house."""
    client.setsockopt(socket.IPPROTO_IP, IP_MINTTL, 255)


def is_closed(client):
    poller = select.poll()
    poller.register(client, select.POLLRDHUP)
    return bool(poller.poll(0))


def trickle(clients):
    for client in clients:
        with contextlib.suppress(OSError):
            client.send(b"8")


def view(connect):
    """Returns the socket and the response."""
    client = connect(EVENTS)
    response = http.client.HTTPResponse(client)
    response.begin()
    return client, response


def open_streams(connect, count):
    """Waits for each to be let in, and returns their sockets."""
    def admitted():
        client, response = view(connect)
        response.close()
        return client if response.status == 200 else client.close()
    return [wait_until(admitted, "a free stream") for _ in range(count)]


def texts_of(response, display):
    for line in response:
        if line.startswith(b"data: ") and (data := json.loads(line[6:])).get("name") == display:
            yield data["text"]


def wordy():
    """Displays whose state is large and keeps changing."""
    pages = {f"p{n}": {"text": "8" * 255} for n in range(30)}
    pages.update({name: {"text": name, "priority": 1, "duration": "200ms"} for name in "AE"})
    return {"buses": {"trial": {"type": "virtual"}},
            "displays": {f"d{uid}": module("trial", uid, pages=pages) for uid in range(1, 4)}}


@pytest.mark.parametrize("stall", STALLS)
def test_more_stalled_clients_than_connections(bystander, connect, stall):
    bystander.start({})
    before = bystander.descriptors()
    clients = [connect(STALLS[stall]) for _ in range(CROWD)]
    bystander.check()
    assert "8" not in "".join(bystander.wire.decoder.modules[1].history)
    for client in clients:
        client.close()
    wait_for(bystander.descriptors, before)


def test_more_trickling_clients_than_connections(bystander, connect):
    bystander.start({})
    clients = [connect(STALLS["in-the-headers" if n % 2 else "in-the-body"]) for n in range(CROWD)]
    ordinary = connect(HEAD + b"Content-Length: 2\r\n\r\n42")
    wait_until(lambda: trickle(clients) or select.select([ordinary], [], [], 0.2)[0])
    assert ordinary.recv(12) == b"HTTP/1.1 200"
    wait_for(lambda: bystander.wire.decoder.text(1), "  42")
    bystander.check()


def test_clients_that_keep_every_connection_busy(bystander, connect):
    bystander.start({})
    request = STALLS["after-a-request"]
    clients = [connect(request) for _ in range(64)]
    ordinary = connect(request)
    # They take turns, so none is idle for long. One of them is told to make room.
    replies = []
    while not select.select([ordinary], [], [], 0)[0]:
        for client in clients:
            with contextlib.suppress(OSError):
                replies.append(client.recv(4096))
                client.send(request)
        assert len(replies) < 64 * 100
    assert ordinary.recv(12) == b"HTTP/1.1 200"
    bystander.check()


@pytest.mark.parametrize("leave", [socket.socket.close, reset])
def test_clients_that_vanish_at_the_limit(bystander, connect, leave):
    bystander.start({})
    for client in [connect(stall) for stall in (*STALLS.values(), EVENTS) * 30]:
        leave(client)
    bystander.check()
    assert "8" not in "".join(bystander.wire.decoder.modules[1].history)


def test_clients_that_ask_for_much_and_read_nothing(bystander, connect):
    bystander.start(wordy())
    for _ in range(70):
        connect(b"GET /v1/displays HTTP/1.1\r\nHost: localhost\r\n\r\n" * 3)
    bystander.daemon.get("calm")
    bystander.check()


@pytest.mark.parametrize("chunked", [False, True], ids=["announced", "chunked"])
def test_a_body_of_50_megabytes(bystander, connect, chunked):
    bystander.start({})
    if chunked:
        client = connect(HEAD + b"Transfer-Encoding: chunked\r\n\r\n")
        for _ in range(50):
            client.sendall(b"f4240\r\n" + b"8" * 1_000_000 + b"\r\n")
        client.sendall(b"0\r\n\r\n")
    else:
        client = connect(HEAD + b"Content-Length: 50000000\r\nExpect: 100-continue\r\n\r\n")
    assert client.recv(12) == b"HTTP/1.1 413"
    bystander.check()


@pytest.mark.parametrize("path", ["calm%00x", "calm%2Flight", "calm/light%00"])
def test_an_escape_in_a_path_neither_ends_nor_splits_it(bystander, path):
    assert bystander.start({}).request("GET", f"/v1/displays/{path}").status == 404


def test_a_stuck_viewer_delays_nobody_and_then_skips_to_the_newest(bystander, connect):
    bystander.start(wordy())
    _, stuck = view(connect)
    bystander.scroll_on(15)
    for _ in range(4):
        bystander.check()
    assert next(texts_of(view(connect)[1], "calm")) == "4"
    seen = list(iter(texts_of(stuck, "calm").__next__, "4"))
    assert "3" not in seen, "states were queued"


def test_whoever_never_finishes_loses_its_slot_in_the_end(bystander, connect):
    """One test for them all, as it takes half a minute."""
    daemon = bystander.start({})
    before = bystander.descriptors()
    _, healthy = view(connect)
    viewers = open_streams(connect, 15)
    for viewer in viewers[:7]:
        go_deaf(viewer)
    clients = {name: connect(stall) for name, stall in STALLS.items()}
    assert view(connect)[1].status == 503
    bystander.check()

    def only_the_healthy_viewer_is_left():
        trickle([clients["in-the-headers"], clients["in-the-body"]])
        for _ in range(30):
            healthy.readline()
        return bystander.descriptors() == before + 1
    wait_until(only_the_healthy_viewer_is_left, timeout=90)
    open_streams(connect, 15)
    daemon.post("calm", "42")
    assert "42" in texts_of(healthy, "calm")


@pytest.mark.parametrize("leave", [socket.socket.close, reset])
def test_viewers_that_leave_free_their_slots_though_nothing_changes(start_daemon, cleanup, leave):
    daemon = start_daemon({})

    def connect(data):
        client = cleanup.enter_context(socket.create_connection(("127.0.0.1", daemon.port)))
        client.sendall(data)
        return client
    for _ in range(3):
        for viewer in open_streams(connect, 16):
            leave(viewer)


def test_a_stop_with_streams_and_requests_open(bystander, connect):
    bystander.start(wordy())
    clients = open_streams(connect, 2) + [connect(stall) for stall in STALLS.values()]
    idle = connect(EVENTS.replace(b"events", b"events?display=calm"))
    bystander.check()
    bystander.stop()
    for client in (*clients, idle):
        with contextlib.suppress(ConnectionResetError):
            while client.recv(65536):
                pass


@pytest.mark.parametrize("before, after", [
    ({"token": "old"}, {"token": "new"}),
    ({"cors_origins": ["http://a.invalid"]}, {"cors_origins": ["http://b.invalid"]}),
    ({"hosts": ["a.invalid"]}, {}),
])
def test_streams_end_when_the_rules_that_let_them_in_change(bystander, connect, before, after):
    bystander.start({"http": before})
    response = http.client.HTTPResponse(
        connect(EVENTS[:-2] + b"Authorization: Bearer old\r\n\r\n"))
    response.begin()
    texts = texts_of(response, "calm")
    assert bystander.reload({"http": before})
    bystander.daemon.post("calm", "7")
    assert "7" in texts
    assert bystander.reload({"http": after})
    bystander.daemon.post("calm", "8")
    assert "8" not in texts
