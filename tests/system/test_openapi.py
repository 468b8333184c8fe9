"""/openapi.json says what the daemon does: no more, no less."""
import http.client
import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml

from support import ROOT
from support.daemon import run_glyphd
from support.event_stream import read_events
from support.openapi import Description
from support.waiting import PATIENCE, wait_until

OFFICIAL_SCHEMA = Path("/usr/share/openapi-specification/schemas/v3.0/schema.yaml")
MODELS = ("sled", "mr400", "quartron", "scdm168")
EVENTS = "/v1/events"
LASTING = {"duration": "1h", "ttl": "1h"}


@pytest.fixture
def wires(make_wire):
    return {"gone": make_wire(), "slow": make_wire()}


@pytest.fixture
def daemon(start_daemon, broker, wires):
    pages = {"main": {"topic": "t", "path": ["a", 0], "where": {"id": 7}, "map": {True: "on"},
                      "as": "number", "valid_if": {"topic": "v", "is": [1, "on"], "not": 0},
                      "show_if": {"path": "b", "where": {"id": 8}, "above": 1, "below": 2.5},
                      "decimals": 1, "pad": True, "priority": 3, "stale_after": 60},
             "time": {"clock": True}, "shape": {"segments": [1, 2]}}
    return start_daemon({
        "mqtt": {**broker.section, "browse": True}, "http": {"token": "sesame"},
        "buses": {"chain": {"type": "virtual"},
                  **{name: {"type": "serial", "device": wire.path, "gap": "200ms"}
                     for name, wire in wires.items()},
                  **{model: {"type": "virtual"} for model in MODELS}},
        "displays": {
            "hall": {"model": "sc4dlitea", "bus": "chain", "uid": [1, 2]},
            "fixed": {"model": "sc4dlitea", "bus": "chain", "uid": 3, "pages": pages},
            "full": {"model": "sc4dlitea", "bus": "slow", "uid": 1},
            "gone": {"model": "sled", "bus": "gone"},
            **{model: {"model": model, "bus": model} for model in MODELS}},
    }).wait_healthy()


@pytest.fixture
def api(daemon):
    return Description(daemon.request("GET", "/openapi.json").json)


@pytest.fixture
def open_stream(daemon, cleanup):
    def open_stream():
        connection = http.client.HTTPConnection("127.0.0.1", daemon.port, timeout=PATIENCE)
        cleanup.callback(connection.close)
        connection.request("GET", EVENTS, headers={"Authorization": "Bearer sesame"})
        return connection.getresponse()
    return open_stream


def fill(path, display="hall", page="main"):
    return path.format(display=display, page=page, id="door")


def test_the_document_is_openapi_3(api):
    jsonschema.validate(api.document, yaml.safe_load(OFFICIAL_SCHEMA.read_text()))
    assert api.document["info"]["version"] == run_glyphd("--version").stdout.split()[1]
    assert len({each["operationId"] for each in api.operations.values()}) == len(api.operations)
    for path, item in api.document["paths"].items():
        assert [api.resolve(each)["name"] for each in item.get("parameters", [])] == re.findall(
            r"{(\w+)}", path)
    components = {f"#/components/{kind}/{name}" for kind, group in
                  api.document["components"].items() if kind != "securitySchemes" for name in group}
    assert set(re.findall(r'"\$ref": "(.*?)"', json.dumps(api.document))) == components


def test_the_routes_are_those_of_the_source_and_of_the_daemon(api, daemon):
    source = (ROOT / "daemon/api/http/routes.c").read_text()
    routes = set(re.findall(r'\{"([A-Z]+)",\s+"(/[^"]*)"', source))
    aliases = {("POST", path) for method, path in routes if method == "PUT"}
    assert set(api.operations) == routes | aliases
    for path in api.document["paths"]:
        reply = daemon.request("PATCH", fill(path))
        assert reply.status == 405
        api.validate(reply.json, "Error")
        assert set(reply.headers["Allow"].split(", ")) == {
            method for method, other in api.operations if other == path
        } | ({"HEAD"} if ("GET", path) in api.operations and path != EVENTS else set())


def crowd(daemon):
    """Leaves no room for a page or a notification on the display full."""
    for number in range(32):
        daemon.post(f"full/pages/p{number}", "1")
    for number in range(16):
        daemon.post("full/notify", {"number": number, **LASTING})


def test_every_listed_status_happens_and_no_other_and_each_fits_its_schema(
        api, daemon, broker, wires, open_stream):
    seen = {("GET", EVENTS, open_stream().status)}

    def ask(method, path, target, body=None, headers=None):
        reply = daemon.request(method, target, body, headers)
        api.check(method, path, reply)
        seen.add((method, path, reply.status))
        return reply.status

    crowd(daemon)
    ask("GET", "/healthz", "/healthz")
    wires["gone"].unplug()
    wait_until(lambda: not daemon.get("gone")["online"])
    for (method, path), operation in api.operations.items():
        content = api.resolve(operation.get("requestBody", {})).get("content", {})
        examples = [media["example"] for media in content.values()] or [None]
        is_public = ask(method, path, fill(path), examples[0], {"Authorization": ""}) != 401
        assert is_public == (operation.get("security") == [])
        ask(method, path, fill(path), examples[0], {"Origin": "https://x.example"})
        if path == EVENTS:
            continue
        for media in content.values():
            api.validate(media["example"], media["schema"])
            assert ask(method, path, fill(path), media["example"]) == 200
        for display in ("nobody", "fixed", "full", "gone", "hall", *MODELS):
            ask(method, path, fill(path, display), examples[0])
        ask(method, path, fill(path, page="a%20b"), examples[0])
        for body in ("", "{", {"nonsense": 1}, "x" * 20000) if content else ():
            ask(method, path, fill(path), body)
    command = "/v1/displays/{display}/command"
    save = {"command": "save", "slot": 1}
    assert any(ask("POST", command, fill(command, "full"), save) == 429 for _ in range(2000))
    # A stop would send them all first.
    wires["slow"].unplug()
    ask("GET", EVENTS, f"{EVENTS}?display=nobody")
    assert [open_stream().status for _ in range(15)] == [200] * 15
    ask("GET", EVENTS, EVENTS)
    topics = "/v1/topics"
    broker.pub("plain", "-r", "-m", "1")
    broker.pub("json", "-r", "-m", '{"a": {"b": 1, "c.d": 2}}')
    wait_until(lambda: len(daemon.request("GET", topics).json["topics"]) == 2)
    for search in ("", "a%00b", "x" * 256):
        ask("GET", topics, f"{topics}?search={search}")
    broker.stop()
    wait_until(lambda: ask("GET", topics, topics) == 503)
    assert seen == {(method, path, int(status)) for (method, path), operation
                    in api.operations.items() for status in operation["responses"]}


def test_every_kind_of_content_comes_back_within_the_schema(api, daemon):
    for content in [
            {"text": "Hi ☃", "align": "Center", "blink": True, "scroll_step": "100ms"}, {"text": 5},
            {"number": "21,5", "scale": 2, "offset": "-1", "decimals": "1", "unit": "°",
             "pad": "on", "overflow": "mark"}, {"number": None}, {"bar": 50.5}, {"bar": "unknown"},
            {"clock": "%H", "priority": 9, "stale_after": 60}, {"clock": None}, {"stopwatch": 0},
            {"countdown": "2030-01-31T18:00:00+01:00"}, {"segments": [1, "2"]}, {"segments": None},
            {"bitmap": ["#.#"]}, {"bitmap": "none"}]:
        display = "scdm168" if "bitmap" in content else "hall"
        api.validate(content, "Page")
        daemon.post(display, content)
        api.validate(daemon.post(f"{display}/notify", {**content, "id": 1}), "State")


@pytest.mark.parametrize("schema, change", [
    ("State", {"extra": 1}), ("State", {"text": None}), ("State", {"light": {"state": "ON"}}),
    ("State", {"pages": {"main": {"text": "a", "number": 1}}}), ("State", {"notifications": [{}]}),
    ("Status", {"broker": {}})])
def test_the_schemas_can_fail(api, daemon, schema, change):
    reply = daemon.get("hall") if schema == "State" else daemon.request("GET", "/v1/status").json
    api.validate(reply, schema)
    with pytest.raises(jsonschema.ValidationError):
        api.validate({**reply, **change}, schema)


def test_the_status_without_a_broker(api, daemon):
    assert daemon.reload({**daemon.config, "mqtt": False})
    reply = daemon.request("GET", "/v1/status")
    assert reply.json["broker"] is None
    api.check("GET", "/v1/status", reply)


def test_each_event_of_the_stream_fits_its_schema(api, daemon, open_stream):
    schemas = api.media("GET", EVENTS, 200)["text/event-stream"]["x-events"]
    events = read_events(open_stream())
    daemon.post("hall/notify", {"countdown": "10ms", "duration": "100ms"})
    daemon.post("sled", {"text": "1", "ttl": "10ms"})
    daemon.post("scdm168", "long enough to scroll")
    missing = {*schemas, '"step_ms":', '"notification":', '"countdown_done"', '"page_done"'}
    while missing:
        name, data = next(events)
        api.validate(data, schemas[name])
        missing -= {name, *re.findall(r'"\w+":?', json.dumps(data))}
