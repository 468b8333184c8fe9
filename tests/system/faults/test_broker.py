"""Brokers that are absent, restart, freeze, or cannot be looked up."""
import json
import signal
import socket
import ssl

import pytest

from support.bystander import module
from support.waiting import PATIENCE, wait_for, wait_until


class Link:
    """A broker, with the daemon's settings for it and a way for the test's own clients."""

    def __init__(self, make_broker, authority=None):
        self.broker = make_broker("allow_anonymous true\n"
                                  + (authority.listener() if authority else ""))
        self.section = {**self.broker.section, "host": "localhost"}
        self.authority = authority
        if authority:
            self.section["tls"] = {"ca_file": authority.certificate}

    def trust(self, client):
        client.tls_set_context(ssl.create_default_context(cafile=self.authority.certificate))
        client.tls_insecure_set(True)

    def client(self, *filters):
        return self.broker.client(*filters, prepare=self.authority and self.trust)

    def freeze(self):
        """The kernel still takes connections and some bytes for it."""
        self.broker.process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self.broker.process.send_signal(signal.SIGCONT)


@pytest.fixture(params=["plain", "tls"])
def link(request, make_broker, authority):
    return Link(make_broker, authority if request.param == "tls" else None)


def reason(daemon):
    return daemon.request("GET", "/v1/status").json["broker"]["reason"]


def connections(broker):
    return broker.log_path.read_text().count(" as glyphd (")


def check_both_ways(bystander, client):
    """client follows glyphd/#. The newest state comes out, and a new value goes in."""
    text = bystander.daemon.wait_healthy().get("calm")["text"]
    wait_for(lambda: client.last("glyphd/status"), "online")
    wait_for(lambda: client.last_json("glyphd/calm/state").get("text"), text)
    client.publish("glyphd/calm/set", "9999")
    wait_for(lambda: bystander.wire.decoder.text(1), "9999")


def test_absent_at_the_start(bystander, link):
    daemon = bystander.start({"mqtt": link.section})
    wait_for(lambda: reason(daemon), "connection refused")
    for _ in range(3):
        bystander.check()
    link.broker.start()
    check_both_ways(bystander, link.client("glyphd/#"))
    assert daemon.log.count("will keep trying") == 1


def test_restarts(bystander, link):
    link.broker.start()
    daemon = bystander.start({"mqtt": link.section}).wait_healthy()
    # Each new connection gets the descriptor number of the one before.
    for _ in range(2):
        link.broker.stop()
        wait_until(lambda: reason(daemon))
        bystander.check()
        link.broker.start()
        client = link.client("glyphd/#", "homeassistant/#")
        check_both_ways(bystander, client)
        assert any("calm" in message.topic and message.topic.endswith("/config")
                   for message in client.messages)


def test_never_answers(bystander, link):
    link.broker.start()
    link.freeze()
    daemon = bystander.start({"mqtt": link.section})
    bystander.check()
    wait_until(lambda: "answer" in reason(daemon), lambda: daemon.log)
    bystander.check()
    link.thaw()
    check_both_ways(bystander, link.client("glyphd/#"))


def test_an_attempt_without_an_answer_ends_and_another_follows(bystander, cleanup):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        silent.settimeout(PATIENCE)
        daemon = bystander.start({"mqtt": {"host": "127.0.0.1", "port": silent.getsockname()[1]}})
        first = cleanup.enter_context(silent.accept()[0])
        cleanup.enter_context(silent.accept()[0])
        assert first.makefile("rb").read().count(b"MQTT") == 1
        assert "answer" in reason(daemon)
        bystander.check()


def test_falls_silent_and_is_found_out_by_the_keepalive(bystander, make_broker):
    link = Link(make_broker)
    link.broker.start()
    daemon = bystander.start({"mqtt": {**link.section, "keepalive": 5}}).wait_healthy()
    link.freeze()
    wait_for(lambda: reason(daemon), "the broker does not answer")
    bystander.check()
    link.thaw()
    check_both_ways(bystander, link.client("glyphd/#"))


def fill_the_socket(bystander, link, client):
    """Starts a daemon whose state pours out, at over a megabyte a second, to a frozen broker."""
    pages = {f"p{n}": {"text": "8" * 255, "priority": 0} for n in range(30)}
    pages.update({name: {"text": name, "priority": 1, "duration": "230ms"} for name in "AE"})
    config = {"mqtt": link.section, "buses": {"trial": {"type": "virtual"}},
              "displays": {f"d{uid}": module("trial", uid, pages=pages) for uid in range(1, 21)}}
    bystander.start(config)
    wait_for(lambda: client.last("glyphd/status"), "online")
    link.freeze()
    bystander.wait_for_full_socket()


def test_stops_reading(bystander, link):
    link.broker.start()
    client = link.client("glyphd/status", "glyphd/calm/state")
    fill_the_socket(bystander, link, client)
    # The kernel finds a little more room at first.
    bystander.scroll_on(10)
    for _ in range(4):
        bystander.check()
    link.thaw()
    check_both_ways(bystander, client)
    texts = {json.loads(state)["text"] for state in client.texts("glyphd/calm/state")}
    assert not texts & {"2", "3"}, "states were queued"
    assert connections(link.broker) == 1


def test_a_stop_while_it_is_not_reading_leaves_the_goodbye_to_the_will(bystander, link):
    link.broker.start()
    client = link.client("glyphd/status")
    fill_the_socket(bystander, link, client)
    bystander.stop()
    link.thaw()
    wait_for(lambda: client.texts("glyphd/status"), ["online", "offline"])


@pytest.mark.parametrize("frozen", [False, True], ids=["absent", "silent"])
def test_a_stop_while_there_is_no_connection(bystander, link, frozen):
    if frozen:
        link.broker.start()
        link.freeze()
    bystander.start({"mqtt": link.section})
    bystander.check()
    bystander.stop()


@pytest.mark.parametrize("lookup, why", [("lookup-hangs", "lookup"), ("lookup-fails", "look up")])
def test_its_name_cannot_be_looked_up(bystander, broker, fault, lookup, why):
    with fault(lookup):
        daemon = bystander.start({"mqtt": {**broker.section, "host": "localhost"}})
        wait_until(lambda: why in reason(daemon), lambda: daemon.log)
        bystander.check()
        assert bystander.status("Threads") <= 2
    check_both_ways(bystander, broker.client("glyphd/#"))
    assert daemon.log.count("will keep trying") == 1


def test_a_lookup_that_hangs_does_not_hold_up_a_stop(bystander, broker, fault):
    with fault("lookup-hangs") as lookups:
        bystander.start({"mqtt": {**broker.section, "host": "localhost"}})
        wait_until(lookups)
        bystander.check()
        bystander.stop()


def test_a_lookup_that_ends_after_a_reload_leaves_the_new_connection_alone(bystander, broker,
                                                                           fault):
    client = broker.client("glyphd/#")
    with fault("lookup-hangs") as lookups:
        bystander.start({"mqtt": {**broker.section, "host": "localhost"}})
        wait_until(lookups)
        assert bystander.reload({"mqtt": broker.section})
        check_both_ways(bystander, client)
    wait_for(lambda: bystander.status("Threads"), 1)
    bystander.check()
    assert client.texts("glyphd/status") == ["online"]


def test_a_twin_with_the_same_client_id_causes_no_storm(bystander, start_daemon, broker):
    daemon = bystander.start({"mqtt": broker.section}).wait_healthy()
    twin = start_daemon({"mqtt": broker.section})
    wait_until(lambda: connections(broker) >= 6)
    bystander.check()
    twin.stop()
    assert connections(broker) < 30, daemon.log
    check_both_ways(bystander, broker.client("glyphd/#"))


def test_a_flood_of_refused_messages_floods_neither_the_log_nor_the_broker(bystander, broker):
    client = broker.client("glyphd/#")
    bystander.start({"mqtt": broker.section})
    check_both_ways(bystander, client)
    broker.pub("glyphd/calm/set", "-l", stdin=b"{broken\n" * 2000 + b"1234\n")
    wait_for(lambda: bystander.wire.decoder.text(1), "1234")
    bystander.check()
    assert 0 < len(client.texts("glyphd/calm/error")) < 500
