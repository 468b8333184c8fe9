"""Every limit of the interface, at it and just past it."""
import http.client
import json
import select

import pytest
import yaml

from support.bystander import chain, module
from support.daemon import run_glyphd
from support.waiting import PATIENCE, wait_for, wait_until

KIB = 1024
UIDS = [uid for uid in range(1, 256) if uid != 30]


@pytest.fixture
def client(broker):
    return broker.client("glyphd/#")


@pytest.fixture
def daemon(bystander, broker, client):
    """The display "calm" takes requests; "bound" follows the topic "sensor"."""
    bystander.start({"mqtt": broker.section, "displays": {
        "bound": module("calm", 9, pages={"p": {"topic": "sensor", "path": "v"}})}})
    wait_for(lambda: client.last("glyphd/status"), "online")
    return bystander.daemon


@pytest.fixture
def check(tmp_path):
    """Returns what glyphd check has against a configuration, if anything."""
    def run(config):
        path = tmp_path / "checked.yaml"
        path.write_text(config if isinstance(config, str) else yaml.safe_dump(config))
        result = run_glyphd("check", "-c", path)
        assert result.returncode == (78 if result.stderr else 0), result.stderr
        return result.stderr.removeprefix(str(path))
    return run


def padded(payload, size):
    return json.dumps(payload).ljust(size)


def nested(depth):
    return json.loads("[" * depth + "]" * depth)


def refused(daemon, path, body, status, words):
    """The refusal names the limit, and changes nothing."""
    before = daemon.get("calm")
    reply = daemon.request("POST", f"/v1/displays/{path}", body)
    assert reply.status == status and words in reply.json["error"], reply.text
    assert daemon.get("calm") == before


@pytest.mark.parametrize("path, leaf, payload", [
    ("calm", "set", {"text": "1"}), ("calm/notify", "notify", {"text": "1", "duration": "1h"}),
    ("calm/light", "light/set", {"state": "OFF"}),
    ("calm/command", "command", {"command": "bcd", "value": 1})])
def test_a_payload(daemon, client, path, leaf, payload):
    before = daemon.get("calm")
    refused(daemon, path, padded(payload, 16 * KIB + 1), 413, "16 KiB")
    client.publish(f"glyphd/calm/{leaf}", padded(payload, 16 * KIB + 1))
    wait_until(lambda: "16 KiB" in client.last_json("glyphd/calm/error").get("error", ""))
    assert daemon.get("calm") == before
    client.publish(f"glyphd/calm/{leaf}", padded(payload, 16 * KIB))
    wait_until(lambda: daemon.get("calm") != before)
    daemon.post(path, padded(payload, 16 * KIB))


def test_a_chunked_payload(daemon):
    for size, status in ((16 * KIB, 200), (16 * KIB + 1, 413)):
        body = padded({"text": "1"}, size).encode()
        chunks = iter([body[:10000], body[10000:]])
        assert daemon.request("POST", "/v1/displays/calm", chunks).status == status


def test_a_bound_topics_payload(bystander, daemon, client):
    client.publish("sensor", {"w": nested(100), "v": 7})
    wait_for(lambda: bystander.wire.decoder.text(9), "   7")
    client.publish("sensor", padded({"v": 1}, 64 * KIB))
    wait_for(lambda: bystander.wire.decoder.text(9), "   1")
    client.publish("sensor", padded({"v": 2}, 64 * KIB + 1))
    client.publish("glyphd/calm/set", "3")
    wait_for(lambda: daemon.get("calm")["text"], "3")
    state = daemon.get("bound")
    assert state["text"] == "----" and "64 KiB" in state["warnings"][0]


def test_json_nesting(daemon):
    # No key takes so deep a value, so at the limit the refusal is about the key.
    refused(daemon, "calm", {"text": nested(31)}, 422, "text")
    refused(daemon, "calm", {"text": nested(32)}, 400, "32")
    refused(daemon, "calm", '{"text":' + "[" * 16000, 400, "32")


def test_yaml_nesting(check):
    assert "nest" not in check("buses: " + "[" * 31 + "]" * 31)
    assert "nested more than 32" in check("buses: " + "[" * 32 + "]" * 32)


@pytest.mark.parametrize("character", ["8", "°"])
@pytest.mark.parametrize("wrap", [str, lambda text: {"text": text}], ids=["plain", "json"])
def test_text(daemon, character, wrap):
    text = "H" + character * 254
    assert daemon.post("calm", wrap(text))["text"] == text
    refused(daemon, "calm", wrap(text + character), 422, "255")


def test_pages(daemon):
    for n in range(32):
        daemon.post(f"calm/pages/p{n}", {"text": "1", "duration": "1h"})
    refused(daemon, "calm/pages/more", "2", 429, "32")
    daemon.post("calm/pages/p31", "3")
    daemon.post("calm/notify", "4")
    daemon.delete("calm/pages/p0")
    assert len(daemon.post("calm/pages/more", "2")["pages"]) == 32


def test_configured_pages(check):
    def pages(count):
        return {"buses": {"b": {"type": "virtual"}},
                "displays": {"d": module("b", pages={f"p{n}": {"bar": n} for n in range(count)})}}
    assert not check(pages(32))
    assert " 32" in check(pages(33))


def test_notifications(daemon):
    for n in range(16):
        daemon.post("calm/notify", {"id": f"n{n}", "text": "1", "duration": "1h"})
    refused(daemon, "calm/notify", "2", 429, "16")
    daemon.post("calm/notify", {"id": "n15", "text": "3"})
    daemon.delete("calm/notify/n7")
    assert len(daemon.post("calm/notify", "2")["notifications"]) == 16


def test_queued_commands(bystander, wire):
    config = {"buses": {"bus": {**chain(wire), "gap": "1s"}}, "displays": {"d": module("bus")}}
    daemon, taken = bystander.start(config).wait_healthy(), []

    def fill():
        while (reply := daemon.request("POST", "/v1/displays/d/command", {
                "command": "unsigned", "value": len(taken)})).status == 200:
            taken.append(b"\1f" + len(taken).to_bytes(2, "big"))
        assert reply.status == 429 and "256" in reply.json["error"]
        return daemon.request("GET", "/v1/status").json["buses"][0]["queued_commands"]
    # One may have left between the refusal and the count.
    assert 256 in (fill(), fill())
    bystander.check()
    del config["buses"]["bus"]["gap"]
    assert bystander.reload(config)
    wait_for(lambda: [frame for frame in wire.decoder.frames if frame[1] == ord("f")], taken)
    daemon.post("d/command", "resume")


def test_the_size_of_the_configuration(check):
    assert not check("http: false\n#".ljust(KIB * KIB))
    assert "1 MiB" in check("http: false\n#".ljust(KIB * KIB + 1))


def test_64_buses_and_4096_modules(start_daemon, check):
    config = {"buses": {f"b{bus}": {"type": "virtual", "baud": 38400} for bus in range(64)},
              "displays": {f"d{bus}-{uid}": module(f"b{bus}", uid)
                           for bus in range(64) for uid in UIDS[:64]}}
    daemon = start_daemon(config).wait_healthy()
    assert daemon.post("d63-65", "42")["text"] == "42"
    assert len(daemon.request("GET", "/v1/displays").json) == 4096
    assert " 64" in check({"buses": {**config["buses"], "more": {"type": "virtual"}}})
    config["displays"]["d0-1"]["uid"] = [1, 255]
    assert not daemon.reload(config)
    assert "4096 modules" in daemon.log.replace(",", "")


def test_connections_and_event_streams(bystander, cleanup):
    daemon = bystander.start({})

    def ask(path):
        connection = http.client.HTTPConnection("127.0.0.1", daemon.port, timeout=PATIENCE)
        cleanup.callback(connection.close)
        connection.request("GET", path)
        return connection

    def closed(connections):
        poller = select.poll()
        for connection in connections:
            poller.register(connection.sock, select.POLLRDHUP)
        return len(poller.poll(0))
    streams, others = [ask("/v1/events") for _ in range(16)], []
    assert [stream.getresponse().status for stream in streams] == [200] * 16
    for path, status in [("/v1/events", 503)] + [("/healthz", 200)] * 47:
        others.append(ask(path))
        assert others[-1].getresponse().status == status
    bystander.check_rest()
    assert closed(streams + others) == 0
    # One more gets in only in the place of an idle one.
    assert ask("/healthz").getresponse().status == 200
    assert closed(others) > 0 and closed(streams) == 0
