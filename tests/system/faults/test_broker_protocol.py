"""Brokers that speak only MQTT 3.1.1, or send far too much."""
import socket
import ssl

import pytest

from support.bystander import module
from support.old_broker import UNACCEPTABLE_VERSION, OldBroker
from support.waiting import PATIENCE, wait_for, wait_until

HUGE = 50_000_000
CONNACK = b"\x20\x03\0\0\0"
HUGE_HEADER = b"\x30\x80\xe1\xeb\x17"


@pytest.fixture
def make_old(broker, authority, cleanup):
    """Returns the daemon's settings for the broker as one without MQTT 5."""
    def make(refusal=UNACCEPTABLE_VERSION, tls=False):
        if not tls:
            return cleanup.enter_context(OldBroker(broker, refusal)).section
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(*authority.issue("127.0.0.1"))
        return {**cleanup.enter_context(OldBroker(broker, refusal, context)).section,
                "tls": {"ca_file": authority.certificate}}
    return make


def start_online(bystander, broker, config):
    """Returns a client of the broker."""
    client = broker.client("glyphd/status")
    bystander.start(config)
    wait_for(lambda: client.last("glyphd/status"), "online")
    return client


@pytest.mark.parametrize("tls", [False, True], ids=["plain", "tls"])
@pytest.mark.parametrize("refusal", [UNACCEPTABLE_VERSION, b""], ids=["refuses", "hangs-up"])
def test_speaks_only_3_1_1(bystander, broker, make_old, refusal, tls):
    # No ping comes to shake loose what the library has decrypted and not yet handed over.
    start_online(bystander, broker, {"mqtt": {**make_old(refusal, tls), "keepalive": "1h"}})
    broker.pub("glyphd/calm/set", "-l", stdin="".join(f"{n}\n" for n in range(501)).encode())
    wait_for(lambda: bystander.wire.decoder.text(1), " 500")
    bystander.check()
    assert "warning" not in bystander.daemon.log


@pytest.mark.parametrize("version", ["5", "3.1.1", "3.1.1-tls"])
def test_sends_50_megabytes(bystander, broker, make_old, version):
    section = broker.section if version == "5" else make_old(tls="tls" in version)
    if "tls" in version:
        # Nothing keeps it from the library, which holds it twice for a moment.
        bystander.growth_kib += 2 * HUGE // 1024
    # Retained, it would come again after each attempt to get rid of it by hanging up.
    broker.pub("sensor", "-r", "-s", stdin=b"7" * HUGE)
    client = start_online(bystander, broker, {
        "mqtt": section,
        "displays": {"bound": module("calm", 9, pages={"p": {"topic": "sensor"}})}})
    client.publish("sensor", "21.5")
    wait_for(lambda: bystander.wire.decoder.text(9), " 21.5")
    bystander.check()
    assert bystander.status("RssAnon") < HUGE // 1024
    assert client.texts("glyphd/status") == ["online"]


@pytest.fixture
def accept(bystander, cleanup):
    """Starts a daemon whose broker the test plays. Each call lets it in once."""
    listener = cleanup.enter_context(socket.create_server(("127.0.0.1", 0)))
    listener.settimeout(PATIENCE)
    bystander.start({"mqtt": {"host": "127.0.0.1", "port": listener.getsockname()[1]}})

    def accepted(answer=CONNACK):
        connection = cleanup.enter_context(listener.accept()[0])
        connection.sendall(answer)
        return connection
    return accepted


def publish(topic, payload):
    body = len(topic).to_bytes(2, "big") + topic + b"\0" + payload
    return bytes([0x30, len(body)]) + body


def test_breaks_off_in_the_middle_of_50_megabytes_and_again_at_a_stop(bystander, accept):
    with accept() as first:
        first.sendall(HUGE_HEADER + bytes(HUGE // 2))
        bystander.check()
    second = accept()
    second.sendall(publish(b"glyphd/calm/set", b"42") + HUGE_HEADER + bytes(HUGE // 2))
    wait_for(lambda: bystander.wire.decoder.text(1), "  42")
    bystander.stop()


def test_a_message_in_pieces_is_not_taken_for_a_huge_one(bystander, accept):
    connection, packet = accept(), publish(b"other", HUGE_HEADER)
    for piece in (packet[:1], packet[1:-len(HUGE_HEADER)], HUGE_HEADER):
        connection.sendall(piece)
        bystander.check_rest()
    connection.sendall(publish(b"glyphd/calm/set", b"42"))
    wait_for(lambda: bystander.wire.decoder.text(1), "  42")


@pytest.mark.parametrize("greeting", [b"", CONNACK], ids=["at-once", "later"])
@pytest.mark.parametrize("garbage", [b"HTTP/1.1 400 Bad Request\r\n" * 9, b"\xff\x02ab", b"\0\0"],
                         ids=["http", "auth", "zeros"])
def test_sends_what_is_not_mqtt(bystander, accept, greeting, garbage):
    # Without a CONNACK, it tries 3.1.1 too before it says so.
    for _ in range(1 if greeting else 2):
        accept(greeting + garbage)
    wait_until(lambda: "will keep trying" in bystander.daemon.log, lambda: bystander.daemon.log)
    accept().sendall(publish(b"glyphd/calm/set", b"42"))
    wait_for(lambda: bystander.wire.decoder.text(1), "  42")


def test_says_goodbye_with_a_reason(bystander, accept):
    accept().sendall(b"\xe0\x08\x8b\x06\x1f\0\3bye")
    wait_until(lambda: "the broker closed the connection" in bystander.daemon.log)
    accept().sendall(publish(b"glyphd/calm/set", b"42"))
    wait_for(lambda: bystander.wire.decoder.text(1), "  42")


def test_passes_on_a_publishers_properties(bystander, broker):
    start_online(bystander, broker, {"mqtt": broker.section})
    properties = ["content-type text/plain", "correlation-data 1", "message-expiry-interval 600",
                  "payload-format-indicator 1", "response-topic back", "user-property a b"]
    broker.pub("glyphd/calm/set", "-V", "5", "-q", "2", "-m", "42",
               *(word for each in properties for word in f"-D publish {each}".split()))
    wait_for(lambda: bystander.wire.decoder.text(1), "  42")
