"""A configuration or payload as people really save it gives the same result as a clean one."""
import codecs
import unicodedata

import pytest

from support.ports import free_port
from support.waiting import wait_for

CONFIG = """http:
  listen: 127.0.0.1:{port}
buses:
  chain: {{type: serial, device: {device}, baud: 38400}}
displays:
  d:
    model: sc4dlitea
    bus: chain
    uid: 1
    pages:
      room: {{number: 21.46, decimals: 1, unit: "°", align: right}}
"""

SAVED = {
    "clean": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 LE": lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le"),
    "UTF-16 BE": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "leading blank line": lambda text: b"\n" + text.encode(),
    "other case": lambda text: text.replace("sc4dlitea", "SC4DliteA").replace("serial", "Serial")
    .replace("decimals", "Decimals").replace("right", "RIGHT").encode(),
    "quoted numbers": lambda text: text.replace("38400", '"38400"').replace(": 1\n", ': "1"\n')
    .replace(": 1,", ': "1",').replace("21.46", '"21.46"').encode(),
    "decimal comma": lambda text: text.replace("21.46", '"21,46"').encode(),
    "ordinal for degree": lambda text: text.replace("°", "º").encode(),
}
YAML_ONLY = {
    "document marks": lambda text: f"---\n{text}...\n".encode(),
    "trailing mark": lambda text: f"{text}---\n".encode(),
}


@pytest.mark.parametrize("form", [*SAVED, *YAML_ONLY])
def test_configurations(start_daemon, wire, form):
    start_daemon({**SAVED, **YAML_ONLY}[form](CONFIG.format(port=free_port(), device=wire.path)))
    wait_for(lambda: wire.decoder.text(1), "21.5°")


@pytest.fixture
def daemon(start_daemon, broker, wire):
    return start_daemon({
        "mqtt": broker.section,
        "buses": {"chain": {"type": "serial", "device": wire.path, "baud": 38400}},
        "displays": {"d": {"model": "sc4dlitea", "bus": "chain", "uid": 1}},
    }).wait_healthy()


def test_payloads_through_both_doors(daemon, broker, wire):
    client = broker.client()
    payload = '{"number": 21.46, "decimals": 1,\n "unit": "°", "align": "right"}\n'
    for save in SAVED.values():
        for send in (lambda body: daemon.post("d", body),
                     lambda body: client.publish("glyphd/d/set", body)):
            daemon.delete("d")
            wait_for(lambda: wire.decoder.text(1), "    ")
            send(save(payload))
            wait_for(lambda: wire.decoder.text(1), "21.5°")


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_accents_are_dropped_and_take_no_cell(daemon, wire, form):
    state = daemon.post("d", unicodedata.normalize(form, "CÀFÉ"))
    wait_for(lambda: wire.decoder.text(1), "CAFE")
    assert state["warnings"] == []


def test_a_character_without_a_glyph_is_named(daemon, wire):
    state = daemon.post("d", "10²€")
    wait_for(lambda: wire.decoder.text(1), "10__")
    assert '"²"' in state["warnings"][0] and '"€"' in state["warnings"][0]


def test_utf16_without_its_mark_names_the_cause(daemon):
    reply = daemon.request("PUT", "/v1/displays/d", "21.5".encode("utf-16-le"))
    assert reply.status == 400 and "byte-order mark" in reply.json["error"]
