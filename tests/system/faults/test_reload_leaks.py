"""Reloads of every kind, over and over, while values pour in."""
import itertools
import threading
from concurrent.futures import ThreadPoolExecutor

from support.bystander import chain, module
from support.decoders.sc4dlitea import Chain
from support.waiting import wait_for, wait_until


def test_200_reloads_under_traffic(bystander, broker, wire, make_wire):
    spare, client, ending = make_wire(Chain()), broker.client(), threading.Event()

    def variant(n):
        label, sensor = {"p": {"text": str(n)}}, {"p": {"topic": "sensor", "decimals": n % 2}}
        config = {"buses": {"bus": chain(wire)}, "displays": {
            "rest": module("bus", 1), "mqtt": module("bus", 2),
            "bound": module("bus", 3, pages=sensor),
            f"guest{n % 3}": module("bus", 4 + n % 2, pages=label)}}
        if n % 4 < 2:
            config["buses"]["spare"] = chain(spare)
            config["displays"]["spare"] = module("spare", pages=label)
        config["mqtt"] = {**broker.section, "keepalive": 60 + n // 5 % 2}
        config["state_file"] = f"state{n // 10 % 2}.json"
        return {**config, "wrong": n} if n % 7 == 3 else config

    def traffic():
        for value in itertools.takewhile(lambda _: not ending.wait(0.01), itertools.count()):
            daemon.post("rest", str(value))
            client.publish("glyphd/mqtt/set", str(value))
            client.publish("sensor", str(value))

    def reload_through(first, last):
        """Returns the memory at rest afterwards, in KiB."""
        ending.clear()
        with ThreadPoolExecutor() as pool:
            running = pool.submit(traffic)
            try:
                for n in range(first, last + 1):
                    assert bystander.reload(variant(n)) == (n % 7 != 3)
            finally:
                ending.set()
            running.result()
        daemon.wait_healthy()
        bystander.check_rest()
        return bystander.status("RssAnon")

    daemon = bystander.start(variant(0)).wait_healthy()
    bystander.check_rest()
    descriptors = bystander.descriptors()
    bystander.watch(wire)
    bystander.watch(spare)
    bystander.log_lines = 3 * 200
    warm = reload_through(1, 80)
    # The leak checker finds what is lost. This finds what only piles up.
    assert reload_through(81, 200) - warm < 2048
    wait_until(lambda: bystander.descriptors() <= descriptors, "no descriptor is left over")
    daemon.post("rest", "-1")
    client.publish("glyphd/mqtt/set", "-2")
    client.publish("sensor", "-3")
    wait_for(lambda: wire.decoder.text(1, 2, 3, 4, 5), "  -1  -2  -3200     ")
    assert bystander.wire.decoder.modules[1].history == ["    "]
