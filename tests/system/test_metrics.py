"""/metrics is valid, each figure moves as it should, and the manual's examples work."""
import http.client
import json
import re
import subprocess
import time
import urllib.parse

import pytest

from support.daemon import run_glyphd
from support.manual import example, section
from support.ports import free_port
from support.server import serving
from support.waiting import PATIENCE, wait_for, wait_until

DELAY = "request_to_wire_seconds"


@pytest.fixture
def start(start_daemon, wire):
    def start(gap="10ms", **sections):
        daemon = start_daemon({
            "buses": {"chain": {"type": "serial", "device": wire.path, "baud": 9600, "gap": gap},
                      "idle": {"type": "virtual"}},
            "displays": {"hall": {"model": "sc4dlitea", "bus": "chain", "uid": 1, "refresh": 0},
                         "desk": {"model": "sled", "bus": "idle", "refresh": 0}},
            **sections}).wait_healthy()
        wait_for(lambda: wire.decoder.text(1), "    ")
        return daemon
    return start


def scrape(daemon):
    """Values by the name without glyphd_, followed by the values of the labels."""
    samples = re.findall(r"^glyphd_(\w+)(\S*) (\S+)$", daemon.request("GET", "/metrics").text, re.M)
    return {" ".join([name, *re.findall('"(.*?)"', labels)]): float(value)
            for name, labels, value in samples}


def values(daemon, *names):
    return list(map(scrape(daemon).get, names))


@pytest.mark.parametrize("with_broker", [False, True])
def test_promtool_has_no_complaint(start, broker, with_broker):
    daemon = start(mqtt=with_broker and broker.section)
    daemon.post("hall", "1")
    reply = daemon.request("GET", "/metrics")
    result = subprocess.run(["promtool", "check", "metrics"], input=reply.text, text=True,
                            capture_output=True)
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
    assert reply.headers["Content-Type"].startswith("text/plain; version=0.0.4")
    assert ("glyphd_mqtt_" in reply.text) == with_broker
    assert scrape(daemon)[f"build_info {run_glyphd('--version').stdout.split()[1]}"] == 1


def test_the_manual_lists_every_metric(start, broker):
    served = re.findall(r"# TYPE (\w+)", start(mqtt=broker.section).request("GET", "/metrics").text)
    assert set(served) == set(re.findall(r"^\| `(\w+)`", section("metrics", "Reference"), re.M))


def test_frames_bytes_and_busy_time_are_those_of_the_wire(start, wire):
    daemon = start()
    for value in ("1", "2", "3"):
        daemon.post("hall", value)
        wait_for(lambda: wire.decoder.text(1), value.rjust(4))
    frames, size = len(wire.decoder.frames), len(wire.received)
    metrics = scrape(daemon)
    assert (metrics["bus_frames_total chain"], metrics["bus_bytes_total chain"]) == (frames, size)
    assert metrics["bus_busy_seconds_total chain"] == pytest.approx(
        size * 10 / 9600 + frames * 0.010, rel=0.02)
    assert (metrics[f"{DELAY}_count chain"], metrics[f"{DELAY}_count idle"]) == (3, 0)
    assert metrics["bus_pictures_replaced_total chain"] == 0
    assert daemon.reload()
    assert scrape(daemon)["bus_frames_total chain"] >= frames


def test_a_picture_is_either_sent_or_replaced(start, wire):
    daemon = start(gap="500ms")
    for value in range(1, 51):
        daemon.post("hall", str(value))
    wait_for(lambda: wire.decoder.text(1), "  50")
    sent = len(wire.decoder.modules[1].history) - 1
    assert sent < 50
    assert values(daemon, "bus_pictures_replaced_total chain", f"{DELAY}_count chain",
                  "bus_pictures_replaced_total idle") == [50 - sent, sent, 0]


def test_the_histogram_holds_the_wait_for_the_wire(start, wire):
    daemon, began = start(gap="1s"), time.monotonic()
    daemon.post("hall", "1")
    wait_for(lambda: wire.decoder.text(1), "   1")
    metrics = scrape(daemon)
    total = metrics[f"{DELAY}_sum chain"]
    assert metrics[f"{DELAY}_count chain"] == 1 and 0 < total <= time.monotonic() - began
    buckets = {float(name.split()[2]): count for name, count in metrics.items()
               if name.startswith(f"{DELAY}_bucket chain")}
    assert len(buckets) > 10 and buckets == {limit: total <= limit for limit in buckets}


def test_scroll_steps_are_no_requests(start, wire):
    daemon = start()
    daemon.post("hall", {"text": "12345678", "scroll_step": "30ms"})
    wait_until(lambda: len(wire.decoder.frames) > 15)
    assert scrape(daemon)[f"{DELAY}_count chain"] == 1


def test_requests_and_refusals_by_door(start, broker):
    client = broker.client("glyphd/#")
    daemon = start(mqtt=broker.section)
    wait_for(lambda: client.last("glyphd/status"), "online")
    before = scrape(daemon)
    for body in ("1", "{"):
        daemon.request("PUT", "/v1/displays/hall", body)
    for payload in ("{", "1,234", "2"):
        client.publish("glyphd/hall/set", payload)
    wait_for(lambda: client.last_json("glyphd/hall/state").get("text"), "2")
    after = scrape(daemon)
    assert {name: after[name] - before[name] for name in after if "_total http" in name
            or "_total mqtt" in name} == {"requests_total http": 3, "refusals_total http": 1,
                                          "requests_total mqtt": 3, "refusals_total mqtt": 2}


def test_a_port_goes_and_comes(start, wire):
    daemon = start()
    names = ("bus_online chain", "display_online hall", "bus_reconnects_total chain",
             "bus_online idle", "display_online desk", "bus_reconnects_total idle")
    assert values(daemon, *names) == [1, 1, 0, 1, 1, 0]
    wire.unplug()
    wait_for(lambda: values(daemon, *names), [0, 0, 0, 1, 1, 0])
    wire.plug()
    wait_for(lambda: values(daemon, *names), [1, 1, 1, 1, 1, 0])


def test_the_broker_goes_and_comes(start, broker):
    daemon = start(mqtt=broker.section)
    names = ("mqtt_connected", "mqtt_reconnects_total")
    assert values(daemon, *names) == [1, 0]
    broker.stop()
    wait_for(lambda: values(daemon, *names), [0, 0])
    broker.start()
    wait_for(lambda: values(daemon, *names), [1, 1])


def test_a_save_fails(start, tmp_path):
    folder = tmp_path / "state"
    folder.mkdir()
    daemon = start(state_file=str(folder / "state.json"))
    assert scrape(daemon)["state_save_failing"] == 0
    folder.rename(tmp_path / "moved")
    folder.touch()
    daemon.post("hall", "1")
    wait_for(lambda: scrape(daemon)["state_save_failing"], 1)


def test_prometheus_runs_the_manual_s_examples(start, broker, wire, tmp_path, cleanup):
    daemon, port = start(mqtt=broker.section, http={"token": "sesame"}), free_port()
    (tmp_path / "token").write_text("sesame\n")
    (tmp_path / "alerts.yml").write_text(example("metrics", "Alerts", "yaml"))
    (tmp_path / "prometheus.yml").write_text(
        "global: {scrape_interval: 1s, evaluation_interval: 1s}\nrule_files: [alerts.yml]\n" +
        example("metrics", "Scraping", "yaml", {"/etc/prometheus/glyphd-token": "token",
                                                "127.0.0.1:8480": f"127.0.0.1:{daemon.port}"}))
    cleanup.enter_context(serving(tmp_path, port, "prometheus", "--config.file=prometheus.yml",
                                  "--storage.tsdb.path=data",
                                  f"--web.listen-address=127.0.0.1:{port}"))

    def query(text):
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE)
        connection.request("GET", "/api/v1/query?" + urllib.parse.urlencode({"query": text}))
        with connection.getresponse() as response:
            return json.load(response)["data"]["result"] if response.status == 200 else []

    queries = re.findall(r"`(.+)`", section("metrics", "Queries"))
    assert queries
    wire.unplug()
    broker.stop()
    wait_until(lambda: all(map(query, queries)))
    wait_for(lambda: sorted(alert["metric"]["alertname"] for alert in query("ALERTS")),
             ["BrokerLost", "DisplayOffline"])
