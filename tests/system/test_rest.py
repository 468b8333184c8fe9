"""The REST door: its routes, its refusals and who may use it."""
import socket

import pytest

from support.waiting import wait_for

D = "/v1/displays/d"


@pytest.fixture
def start(start_daemon, wire):
    return lambda **http: start_daemon({
        "http": http,
        "buses": {"chain": {"type": "serial", "device": wire.path, "baud": 38400}},
        "displays": {
            "d": {"model": "sc4dlitea", "bus": "chain", "uid": 1},
            "e": {"model": "sc4dlitea", "bus": "chain", "uid": 2, "pages": {"own": {"text": "E"}}},
        },
    })


@pytest.mark.parametrize("payload, shown", [
    ("Err", "Err "),
    ("1:2,3.", "1.2.3. "),
    ("..1", " . .1 "),
    ({"text": "1", "align": "center"}, " 1  "),
    ({"text": "12", "align": "right"}, "  12"),
    ({"number": 7, "align": "left"}, "7   "),
    ({"number": 1e5, "overflow": "mark"}, "¯¯¯¯"),
    ({"number": -1000, "overflow": "mark"}, "____"),
    ({"segments": [0x06, 0xDB, 0x40]}, "12.- "),
    ({"bar": 8}, "_   "),
    ({"bar": 100}, "????"),
    ({"countdown": "10h"}, " 10h"),
    ({"countdown": "2000-01-01T00:00:00Z"}, "00.00"),
    ({"stopwatch": "2h"}, "2h00"),
    ({"clock": "-%C-"}, "-20-"),
])
def test_content_reaches_the_wire(start, wire, payload, shown):
    start().post("d", payload)
    wait_for(lambda: shown in wire.decoder.modules[1].history, True)


def test_pages_and_notifications_come_and_go(start, wire):
    daemon = start()
    daemon.post("d/pages/a", {"number": 1, "duration": "50ms"})
    assert daemon.post("d/pages/b", {"number": 2, "duration": "50ms"})["page"] == "b"
    wait_for(lambda: "".join(wire.decoder.modules[1].history).count("   1   2") > 2, True)
    assert daemon.get("d/pages/a") == {"number": 1, "duration": "50ms"}

    state = daemon.post("d/notify", {"text": "door", "id": "front door", "duration": "1h"})
    assert (state["page"], state["notifying"]) == ("front door", True)
    wait_for(lambda: wire.decoder.text(1), "door")
    daemon.post("d/notify", "next")
    assert daemon.delete("d/notify/front%20door")["text"] == "next"
    assert daemon.delete("d/notify")["notifications"] == []
    assert list(daemon.delete("d/pages/a")["pages"]) == ["b"]
    wait_for(lambda: wire.decoder.text(1), "   2")
    assert [state["name"] for state in daemon.request("GET", "/v1/displays").json] == ["d", "e"]


REFUSALS = [
    ("PUT", D, "", 400, "empty"),
    ("PUT", D, '{"text": "a"', 400, "byte 13"),
    ("PUT", D, '{"text": "a"} b', 400, "bad JSON"),
    ("PUT", D, '{"text": "a", "text": "b"}', 400, "repeated"),
    ("PUT", D, '{"text": "1\\u00002"}', 400, "u0000"),
    ("PUT", D, "{}", 422, "one of topic, text"),
    ("PUT", D, {"txet": "a"}, 422, 'did you mean "text"?'),
    ("PUT", D, {"text": ["a"]}, 422, "single value"),
    ("PUT", D, {"text": "a", "topic": "t"}, 422, "do not go together"),
    ("PUT", D, {"text": "a", "id": "t"}, 422, 'unknown key "id"'),
    ("PUT", D, {"text": "a", "priority": 101}, 422, "0 to 100"),
    ("PUT", D, {"text": "a", "scroll_step": 300}, 422, "with its unit"),
    ("PUT", D, {"bar": 100.1}, 422, "0 to 100"),
    ("PUT", D, {"clock": False}, 422, "strftime"),
    ("PUT", D, {"countdown": "2030-02-30T00:00:00"}, 422, "moment"),
    ("PUT", D, {"segments": [1, 2, 3, 4, 5]}, 422, "1 to 4"),
    ("PUT", D, {"segments": [256]}, 422, "0 to 255"),
    ("PUT", D + "/pages/a%2Fb", "1", 422, "not a page name"),
    ("PUT", D + "/light", {"state": "OFF", "brightness": 0}, 422, "1 to 100"),
    ("PUT", D + "/light", "dark", 422, "ON, OFF"),
    ("PUT", D + "/light", {"transition": 1}, 422, "a state or a brightness"),
    ("DELETE", D + "/notify/", None, 404, "no such route"),
    ("PUT", D + "%00x", "1", 404, "no such route"),
    ("PUT", D + "%2Flight", "OFF", 404, "no display"),
    ("PUT", "/v1/displays/D", "1", 404, 'did you mean "d"?'),
    ("GET", D + "/pages/none", None, 404, "no page"),
    ("PATCH", D, "1", 405, "PUT, POST, GET, HEAD, DELETE"),
    ("PUT", "/v1/displays/e/pages/own", "1", 409, "configuration"),
    ("DELETE", "/v1/displays/e/pages/own", None, 409, "configuration"),
    ("PUT", D, "1" * 20000, 413, "16 KiB"),
]


def test_a_refusal_says_why_and_changes_nothing(start, wire):
    daemon = start()
    daemon.post("d", "42")
    wait_for(lambda: wire.decoder.text(1, 2), "  42E   ")
    before, frames = daemon.request("GET", "/v1/displays").json, len(wire.decoder.frames)
    for method, path, body, status, words in REFUSALS:
        reply = daemon.request(method, path, body)
        assert reply.status == status and words in reply.json["error"], (path, body, reply.text)
    assert daemon.request("GET", "/v1/displays").json == before
    daemon.post("d", "43")
    wait_for(lambda: wire.decoder.text(1), "  43")
    assert len(wire.decoder.frames) == frames + 1


def test_text_cannot_forge_a_log_line(start):
    daemon = start()
    daemon.request("PUT", D, {"\n<3>forged\x1b[2J": 1})
    assert "?<3>forged?[2J" in daemon.log


def test_a_token_guards_all_but_the_page_and_health(start):
    daemon = start(token="s3cret")
    wrong = [{"Authorization": text}
             for text in ("", "Bearer ", "Bearer s3cre", "Bearer s3crets3cret", "Basic s3cret")]
    for path in ("/v1/displays", D, "/v1/status", "/v1/models", "/v1/events", "/metrics",
                 "/openapi.json", "/nothing"):
        assert {daemon.request("GET", path, headers=headers).status for headers in wrong} == {401}
    assert daemon.request("PUT", D, "1", wrong[0]).headers["WWW-Authenticate"] == "Bearer"
    assert daemon.get("d")["pages"] == {}
    for path in ("/", "/healthz"):
        assert daemon.request("GET", path, headers=wrong[0]).status == 200
    assert daemon.request("GET", D, headers={"Host": "any.example"}).status == 200
    assert "s3cret" not in daemon.log + daemon.request("GET", "/v1/status").text


def test_another_site_cannot_reach_the_displays(start):
    daemon = start(hosts=["signs.example"], cors_origins=["https://home.example"])
    name = socket.gethostname()

    def status(**headers):
        return daemon.request("POST", D, "1", headers).status

    for origin in ("http://other.example", "null", "http://127.0.0.1:1", "https://home.example.x"):
        assert status(Origin=origin) == 403
    for host in ("other.example", "127.0.0.1.example", "localhost.example:80"):
        assert status(Host=host) == status(Host=host, Origin=f"http://{host}") == 403
    assert daemon.get("d")["pages"] == {}

    for host in ("localhost:1", "[::1]:8480", "127.0.0.2", name, f"{name.split('.')[0]}.local",
                 "Signs.example"):
        assert status(Host=host) == status(Host=host, Origin=f"http://{host}") == 200


def test_a_listed_origin_gets_cors_headers_and_its_preflight(start):
    daemon = start(token="t", cors_origins="https://home.example")
    origin = {"Origin": "https://home.example"}
    preflight = daemon.request("OPTIONS", D, headers={**origin, "Authorization": ""})
    assert preflight.status == 204 and "PUT" in preflight.headers["Access-Control-Allow-Methods"]
    assert "Authorization" in preflight.headers["Access-Control-Allow-Headers"]
    reply = daemon.request("PUT", D, "1", origin)
    assert reply.headers["Access-Control-Allow-Origin"] == origin["Origin"]
    assert "Access-Control-Allow-Origin" not in daemon.request("GET", D).headers
