"""Brokers that send far too much, or what no real one can be made to."""
import re
import socket

import pytest

from support.bystander import module
from support.waiting import PATIENCE, wait_for, wait_until

MIB = 1024 * 1024
HUGE = 50_000_000
CONNACK, OLD_CONNACK = b"\x20\x03\0\0\0", b"\x20\x02\0\0"
HUGE_HEADER = b"\x30\x80\xe1\xeb\x17"
BOUND = {"bound": module("calm", 9, pages={"p": {"topic": "sensor"}})}


@pytest.fixture
def broker(make_broker):
    """Mosquitto 2.1 would itself refuse more than 2 MB."""
    return make_broker(f"allow_anonymous true\nmax_packet_size {2 * HUGE}").start()


def start_online(bystander, broker, config):
    """Returns a client of the broker."""
    client = broker.client("glyphd/status")
    bystander.start(config)
    wait_for(lambda: client.last("glyphd/status"), "online")
    return client


@pytest.mark.parametrize("version", ["5", "3.1.1"])
def test_sends_50_megabytes(bystander, broker, version):
    if version == "3.1.1":
        # Nothing keeps it from the library, which holds it twice for a moment.
        bystander.growth_kib += 2 * HUGE // 1024
    # Retained, it would come again after each attempt to get rid of it by hanging up.
    broker.pub("sensor", "-r", "-s", stdin=b"7" * HUGE)
    client = start_online(bystander, broker,
                          {"mqtt": {**broker.section, "version": version}, "displays": BOUND})
    client.publish("sensor", "21.5")
    wait_for(lambda: bystander.wire.decoder.text(9), " 21.5")
    bystander.check()
    assert bystander.status("RssAnon") < HUGE // 1024
    assert client.texts("glyphd/status") == ["online"]


@pytest.mark.parametrize("version", ["5", "3.1.1"])
def test_a_message_of_15_mebibytes_does_not_pass_unnoticed(bystander, broker, version):
    bystander.growth_kib += 2 * 15 * MIB // 1024
    start_online(bystander, broker,
                 {"mqtt": {**broker.section, "version": version}, "displays": BOUND})
    broker.pub("sensor", "-s", stdin=b"7" * 15 * MIB)
    wait_until(lambda: "64 KiB" in bystander.daemon.log, lambda: bystander.daemon.log)


@pytest.fixture
def listener(cleanup):
    listener = cleanup.enter_context(socket.create_server(("127.0.0.1", 0)))
    listener.settimeout(PATIENCE)
    return listener


@pytest.fixture
def accept(bystander, listener, cleanup, request):
    """Starts a daemon whose broker the test plays. Each call answers one CONNECT."""
    bystander.start({"mqtt": {"host": "127.0.0.1", "port": listener.getsockname()[1],
                              **getattr(request, "param", {})}})

    def accepted(answer=CONNACK, level=None):
        connection = cleanup.enter_context(listener.accept()[0])
        connection.settimeout(PATIENCE)
        asked = connection.recv(4096).partition(b"MQTT")[2][0]
        assert level in (None, asked)
        connection.sendall(answer)
        if answer in (CONNACK, OLD_CONNACK):
            assert connection.recv(1, socket.MSG_PEEK) == b"\x82", "it subscribes"
        return connection
    return accepted


@pytest.mark.parametrize("refusal", [b"", b"\x20\x02\0\x01", b"\x20\x03\0\x84\0"],
                         ids=["hangs-up", "old-refusal", "new-refusal"])
@pytest.mark.parametrize("accept, levels", [
    ({}, [5, 4, 5]), ({"version": 5}, [5, 5]), ({"version": "3.1.1"}, [4, 4])], indirect=["accept"])
def test_only_auto_falls_back(accept, refusal, levels):
    for level in levels:
        accept(refusal, level).close()


def publish(topic, payload):
    body = len(topic).to_bytes(2, "big") + topic + b"\0" + payload
    return bytes([0x30, len(body)]) + body


def test_breaks_off_in_the_middle_of_50_megabytes_and_again_at_a_stop(bystander, accept):
    # This one ignores the limit that it was told. The sanitizer has its own use for an eighth.
    bystander.growth_kib += HUGE // 1024
    with accept() as first:
        first.sendall(HUGE_HEADER + bytes(HUGE // 2))
        bystander.check()
    second = accept()
    second.sendall(publish(b"glyphd/calm/set", b"42") + HUGE_HEADER + bytes(HUGE // 2))
    wait_for(lambda: bystander.wire.decoder.text(1), "  42")
    bystander.stop()


def test_a_message_in_pieces(bystander, accept):
    connection, packet = accept(), publish(b"other", HUGE_HEADER)
    for piece in (packet[:1], packet[1:-len(HUGE_HEADER)], HUGE_HEADER):
        connection.sendall(piece)
        bystander.check_rest()
    connection.sendall(publish(b"glyphd/calm/set", b"42"))
    wait_for(lambda: bystander.wire.decoder.text(1), "  42")


@pytest.mark.parametrize("greeting, garbage", [
    (b"", b"HTTP/1.1 400 Bad Request\r\n" * 9), (b"", b"\xf0\x03\0\x01\x7f"), (b"", b"\0\0"),
    (CONNACK, b"\xff\x02ab"), (CONNACK, b"\0\0")],
    ids=["http", "auth", "zeros", "auth-later", "zeros-later"])
def test_sends_what_is_not_mqtt(bystander, accept, greeting, garbage):
    # Without a CONNACK, it tries 3.1.1 too before it says so.
    for _ in range(1 if greeting else 2):
        accept(greeting + garbage)
    wait_until(lambda: re.search("not (speak )?MQTT", bystander.daemon.log),
               lambda: bystander.daemon.log)
    accept().sendall(publish(b"glyphd/calm/set", b"42"))
    wait_for(lambda: bystander.wire.decoder.text(1), "  42")


@pytest.mark.parametrize("together", [False, True], ids=["later", "in-one-segment"])
def test_says_goodbye_with_a_reason(bystander, accept, together):
    def goodbye(code):
        packet = b"\xe0\x08" + code + b"\x06\x1f\0\3bye"
        if together:
            accept(CONNACK + packet)
        else:
            accept().sendall(packet)

    for code, words in ((b"\x8b", "Server shutting down"), (b"\x8e", "the same client_id")):
        goodbye(code)
        wait_until(lambda: words in bystander.daemon.log, lambda: bystander.daemon.log)
    accept().sendall(publish(b"glyphd/calm/set", b"42"))
    wait_for(lambda: bystander.wire.decoder.text(1), "  42")


def test_passes_on_a_publishers_properties(bystander, broker):
    start_online(bystander, broker, {"mqtt": broker.section})
    properties = ["content-type text/plain", "correlation-data 1", "message-expiry-interval 600",
                  "payload-format-indicator 1", "response-topic back", "user-property a b"]
    broker.pub("glyphd/calm/set", "-V", "5", "-q", "2", "-m", "42",
               *(word for each in properties for word in f"-D publish {each}".split()))
    wait_for(lambda: bystander.wire.decoder.text(1), "  42")
