"""What was written against 1.0.0, or stored by it, still works. Only additions are allowed."""
import json
import re
import shutil
import subprocess
import time
from pathlib import Path

import pytest
import yaml

from support import ROOT
from support.certificates import Authority
from support.daemon import GLYPHD, Daemon, run_glyphd
from support.mqtt_site import retained
from support.openapi import Description
from support.ports import free_port, is_listening
from support.waiting import wait_for, wait_until

FROZEN = ROOT / "tests/fixtures/1.0.0"


def frozen(name):
    return json.loads((FROZEN / f"{name}.json").read_text())


def facts(value, place=""):
    """Every leaf with its place. A list's order does not count; its named items go by name."""
    if isinstance(value, dict):
        return {fact for key, item in value.items() for fact in facts(item, f"{place}/{key}")}
    if isinstance(value, list):
        return {fact for item in value for fact in facts(
            item, f"{place}/{item.get('name', '') if isinstance(item, dict) else ''}")}
    return {f"{place} = {json.dumps(value)}"}


def lost(old, new, free=None):
    """The facts that are gone or changed, less those at the places that free matches."""
    return sorted(fact for fact in facts(old) - facts(new) if not (free and re.search(free, fact)))


def outline(api, node, within=()):
    """Part of an OpenAPI document, without what only says how it is put together."""
    if isinstance(node, list):
        return [outline(api, item, within) for item in node]
    if not isinstance(node, dict) or node.get("$ref") in within:
        return node
    if "$ref" in node:
        return outline(api, api.resolve(node), (*within, node["$ref"]))
    own = {key: outline(api, item, within) for key, item in node.items()}
    return [own, *(part for key in ("allOf", "anyOf") for part in own.pop(key, []))]


def promises(document):
    api = Description(document)
    prose = r"/(description|summary|tags|example|default)(/| =)"
    limits = r"/(additionalProperties|minimum|maximum|maxItems|pattern|not/required|readOnly)/? ="
    found = {re.sub("/+", "/", fact) for fact in facts(outline(api, document["paths"]))}
    return {fact for fact in found if not re.search(f"{prose}|{limits}", fact)}


def open_to_additions(node):
    if isinstance(node, list):
        return list(map(open_to_additions, node))
    if not isinstance(node, dict):
        return node
    return {key: open_to_additions(item) for key, item in node.items()
            if key != "enum" and (key, item) != ("additionalProperties", False)}


@pytest.fixture
def site(tmp_path, broker, wire, cleanup):
    """Not started yet, with the state file as 1.0.0 left it."""
    config = yaml.safe_load((FROZEN / "site.yaml").read_text())
    config["mqtt"].update(broker.section)
    config["buses"]["chain"]["device"] = wire.path
    made = Daemon(tmp_path / "site", config)
    cleanup.callback(made.stop)
    shutil.copy(FROZEN / "state.json", made.folder)
    return made


@pytest.fixture
def upgraded(site, wire):
    """As if 1.0.0 had stopped a moment ago on this machine, and left its module dim."""
    state = frozen("state")
    state.update(boot=Path("/proc/sys/kernel/random/boot_id").read_text().strip(),
                 uptime_ms=int(time.monotonic() * 1000), time_ms=int(time.time() * 1000))
    state["dimmed"][0]["device"] = wire.path
    (site.folder / "state.json").write_text(json.dumps(state))
    wire.decoder.modules[1].dim = True
    return site.start().wait_healthy()


def lost_messages(broker, name, free):
    held = {topic: json.loads(text) if text.startswith("{") else text
            for topic, text in retained(broker).items()}
    return lost(frozen(name), held, free)


def test_its_configurations_pass(tmp_path):
    folder = shutil.copytree(FROZEN / "config", tmp_path / "config")
    (folder / "secret").write_text("sesame\n")
    authority = Authority(folder, "ca")
    for made, name in zip(authority.issue("localhost"), ("client.crt", "client.key")):
        shutil.copy(made, folder / name)
    paths = [*folder.rglob("*.yaml"), FROZEN / "site.yaml"]
    assert len(paths) == 10
    for path in paths:
        checked = run_glyphd("check", "-c", path)
        assert checked.returncode == 0, checked.stderr


def test_its_flags_work(site, broker, make_wire, cleanup):
    """The command ports looks at real hardware, so only the guest runs it."""
    for line in ("--help", "--version", f"check --config {site.config_path}",
                 f"program {make_wire().path} --uid 1 --baud 38400 --from-baud 9600 --dots 1,3"):
        assert run_glyphd(*line.split()).returncode == 0, line
    for flag in ("-v", "--verbose"):
        site.start(flag).stop()
    port, client = free_port(), broker.client("glyphd-demo/status")
    demo = subprocess.Popen([GLYPHD, "demo", "-v", "--listen", f"127.0.0.1:{port}",
                             "--mqtt", f"127.0.0.1:{broker.port}"])
    cleanup.callback(demo.wait)
    cleanup.callback(demo.terminate)
    wait_until(lambda: client.last("glyphd-demo/status") == "online" and is_listening(port))


def test_its_state_file_opens_as_it_is(site, wire):
    site.start()
    wait_for(lambda: wire.decoder.text(1), " 21.5")
    assert site.get("hall/light")["brightness"] == 50
    assert not list(site.folder.glob("*unusable*"))


def test_an_upgrade_keeps_every_page_value_light_and_retained_topic(upgraded, broker, wire):
    # What is showing depends on the moment, and warnings are for people to read.
    free = r"^/glyphd/\w+/state/(page|text|warnings/) ="
    wait_for(lambda: lost_messages(broker, "topics", free), [])
    wait_for(lambda: wire.decoder.text(1), " 21.5")
    assert wire.decoder.modules[1].dim
    upgraded.post("hall/light", {"brightness": 100})
    wait_until(lambda: not wire.decoder.modules[1].dim)


def test_a_retained_message_that_it_had_seen_undoes_nothing(site, broker):
    client = broker.client()
    for topic, payload in frozen("retained").items():
        client.publish(topic, payload, retain=True)
    site.start()
    texts = frozen("topics")["glyphd/meter/state"]["texts"]
    client.publish("glyphd/hall/pages/later/set", "3", retain=True)
    wait_until(lambda: "later" in site.get("hall")["texts"])
    assert site.get("hall")["texts"]["replaced"] == "2"

    # Without the file the same messages are news, and every key of a bound page does its work.
    site.stop()
    (site.folder / "state.json").unlink()
    site.start()
    wait_for(lambda: lost(texts, site.get("meter")["texts"]), [])
    wait_for(lambda: site.get("hall")["texts"].get("replaced"), "1")


def test_its_entities_keep_their_ids_names_and_topics(upgraded, broker):
    wait_for(lambda: lost_messages(broker, "discovery", "/(sw_version|value_template) ="), [])


def test_its_topics_are_obeyed(upgraded, broker):
    client = broker.client("glyphd/bench/#")
    for topic, payload, expected in [
            ("set", "1", {"texts": {"main": "1"}}),
            ("pages/more/set", {"number": 2}, {"texts": {"more": "2"}}),
            ("notify", {"text": "A", "id": "a", "duration": "1h"}, {"page": "a"}),
            ("dismiss", "a", {"notifying": False}),
            ("command", {"command": "number", "value": 3}, {"takeover": "number"}),
            ("command", "resume", {"takeover": None}),
            ("light/set", "OFF", {"light": {"state": "OFF"}})]:
        client.publish(f"glyphd/bench/{topic}", payload)
        wait_for(lambda: lost(expected, client.last_json("glyphd/bench/state")), [])
    client.publish("glyphd/bench/set", "{")
    assert wait_until(lambda: client.last_json("glyphd/bench/error"))["topic"] == "glyphd/bench/set"
    client.publish("glyphd/bench/set", {"countdown": "10ms"})
    wait_for(lambda: lost({"event": "countdown_done", "page": "main"},
                          client.last_json("glyphd/bench/event")), [])


def test_its_routes_answer_as_its_document_says(upgraded):
    api = Description(open_to_additions(frozen("openapi")))
    for (method, path), operation in api.operations.items():
        if path == "/v1/events":
            continue
        content = api.resolve(operation.get("requestBody", {})).get("content", {})
        for body in [media["example"] for media in content.values()] or [None]:
            upgraded.post("hall/pages/tea", "1")
            reply = upgraded.request(method, path.format(display="hall", page="tea", id="a"), body)
            assert reply.status == 200, (method, path, reply.text)
            api.check(method, path, reply)


def test_the_document_still_has_every_route_status_field_and_type(upgraded):
    today = upgraded.request("GET", "/openapi.json").json
    assert sorted(promises(frozen("openapi")) - promises(today)) == []


def test_its_models_keep_their_keys_and_commands(upgraded):
    assert lost(frozen("models"), upgraded.request("GET", "/v1/models").json, "/help =") == []


def test_its_metrics_keep_their_names_types_and_labels(upgraded):
    def series(text):
        return set(re.findall(r"(?m)^(# TYPE .*|\w\S*)", re.sub(r'version=".*"', "version", text)))

    today = upgraded.request("GET", "/metrics").text
    assert series((FROZEN / "metrics.txt").read_text()) - series(today) == set()


@pytest.mark.parametrize("old, new", [
    ('"/v1/status"', '"/v2/status"'), ('"notifying": {', '"alerting": {'), ('"429":', '"430":'),
    ('"frames": {"type": "integer"', '"frames": {"type": "string"'), ('"page_done"', '"over"')])
def test_a_break_in_the_document_is_noticed(old, new):
    changed = json.loads(json.dumps(frozen("openapi")).replace(old, new))
    assert promises(frozen("openapi")) - promises(changed)
