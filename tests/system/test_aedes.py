"""The main job on aedes, a real broker that has no MQTT 5."""
import pytest

from support.broker import Aedes
from support.certificates import Authority
from support.mqtt_site import Site
from support.waiting import wait_for, wait_until

HALL = {"hall": {"pages": {"t": {"topic": "room/t"}}}}


@pytest.fixture
def start_aedes(tmp_path, cleanup):
    def start(**settings):
        broker = Aedes(tmp_path, **settings)
        cleanup.callback(broker.stop)
        return broker.start()
    return start


@pytest.mark.parametrize("tls", [False, True], ids=["plain", "tls"])
def test_values_reach_the_wire(start_daemon, start_aedes, wire, tmp_path, tls):
    authority = Authority(tmp_path, "ours")
    broker = start_aedes(**({"tls": authority.issue("127.0.0.1")} if tls else {}))
    trust = ["--cafile", authority.certificate] if tls else []
    broker.pub("room/t", *trust, "-q", "1", "-r", "-m", '{"t": 21.54}')
    hall = {"pages": {"t": {"topic": "room/+", "path": "t", "decimals": 1}}}
    daemon = start_daemon({
        # No ping comes to shake loose what the library has decrypted and not yet handed over.
        "mqtt": {**broker.section, "keepalive": "1h",
                 "tls": tls and {"ca_file": authority.certificate}},
        "buses": {"chain": {"type": "serial", "device": wire.path, "baud": 38400}},
        "displays": {name: {"model": "sc4dlitea", "bus": "chain", "uid": uid, **keys}
                     for uid, (name, keys) in enumerate({"hall": hall, "meter": {}}.items(), 1)}})
    wait_for(lambda: wire.decoder.text(1), " 21.5")
    broker.pub("glyphd/meter/set", *trust, "-l",
               stdin="".join(f"{n}\n" for n in range(501)).encode())
    wait_for(lambda: wire.decoder.text(2), " 500")
    assert "warning" not in daemon.wait_healthy().log


def test_state_discovery_replays_and_the_will(start_daemon, start_aedes):
    site = Site(start_daemon, start_aedes(), {"hall": {}})
    site.send("glyphd/hall/set", "1", retain=True)
    site.send("glyphd/hall/notify", {"text": "ring", "duration": "1h"}, retain=True)
    wait_for(lambda: site.state("hall").get("text"), "ring")
    assert any(message.topic.endswith("_hall/config") for message in site.client.messages)
    site.daemon.delete("hall/notify")
    site.daemon.post("hall", "9")
    with site.disconnected():
        pass
    assert site.daemon.get("hall")["text"] == "9"
    site.daemon.kill()
    wait_for(lambda: site.client.last("glyphd/status"), "offline")


def test_version_5_alone_says_why_it_fails(start_daemon, start_aedes):
    daemon = start_daemon({"mqtt": {**start_aedes().section, "version": 5}})
    wait_until(lambda: "version" in daemon.status_line.lower(), lambda: daemon.log)


def test_a_refused_subscription_is_logged(start_daemon, start_aedes):
    site = Site(start_daemon, start_aedes(refuses=["room/t"]), HALL)
    assert "refused the subscription to room/t" in site.daemon.log


def test_a_subscription_that_it_hangs_up_on_is_named(start_daemon, start_aedes):
    daemon = start_daemon({"mqtt": start_aedes(hangs_up_on=["glyphd/+/notify"]).section})
    wait_until(lambda: "before it granted glyphd/+" in daemon.log, lambda: daemon.log)


def test_advice_about_set_is_not_worth_the_connection(start_daemon, start_aedes):
    site_broker = start_aedes(hangs_up_on=["glyphd/+"])
    site_broker.client().publish("room/t", "7", retain=True)
    daemon = start_daemon({"mqtt": site_broker.section, "buses": {"trial": {"type": "virtual"}},
                           "displays": {"hall": {"model": "sled", "bus": "trial", **HALL["hall"]}}})
    wait_until(lambda: daemon.log.count("MQTT: connected") == 3, lambda: daemon.log)
    site_broker.pub("room/t", "-r", "-m", "8")
    wait_for(lambda: daemon.get("hall")["text"], "8")
    assert daemon.log.count("MQTT: connected") == 3


def test_with_overlapping_filters_a_later_repeat_is_no_copy(start_daemon, start_aedes):
    site = Site(start_daemon, start_aedes(), {"hall": {"pages": {"p": {"topic": "+/hall/#"}}}})
    site.send("glyphd/hall/command", "no_such_command")
    assert len(site.client.texts("glyphd/hall/error")) == 1
    # States come at most five times a second, so this outlasts the time in which copies come.
    site.sync()
    site.sync()
    site.send("glyphd/hall/command", "no_such_command")
    assert len(site.client.texts("glyphd/hall/error")) == 2
