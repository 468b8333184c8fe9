"""Pages that follow topics: ten times as many must not make each message, or a start, dear."""
import itertools
import time
from collections import namedtuple

from bench import publisher
from bench.lab import UIDS, Lab, Row, cpu_seconds, messages_received
from support.daemon import Daemon
from support.waiting import wait_until

RATE, SECONDS = 5000, 4
Costs = namedtuple("Costs", "message start reload")


def config_text(daemon, broker, pages):
    """Written by hand, as 20,320 pages only just fit into a configuration."""
    groups = [pages[start:start + 32] for start in range(0, len(pages), 32)]
    lines = [f"mqtt: {{host: 127.0.0.1, port: {broker.port}}}",
             f"http: {{listen: '127.0.0.1:{daemon.port}'}}",
             "buses: {b0: {type: virtual}, b1: {type: virtual}, b2: {type: virtual}}", "displays:"]
    for n, group in enumerate(groups):
        named = ",".join(f"{name}: {{{page}}}" for name, page in enumerate(group))
        lines.append(f" d{n}: {{model: sc4dlitea, bus: b{n // len(UIDS)}, "
                     f"uid: {UIDS[n % len(UIDS)]}, pages: {{{named}}}}}")
    return "\n".join(lines)


# Each gives the pages and one message for each of them. A reload changes the root of every topic.
def own_filters(count, root):
    return ([f"topic: {root}/{n}/+" for n in range(count)],
            lambda n, value: publisher.message(f"{root}/{n}/t", value))


def one_filter(count, root):
    return ([f"topic: {root}/+,path: t,where: {{i: {n}}}" for n in range(count)],
            lambda n, value: publisher.message(f"{root}/e", f'{{"i":{n},"t":{value}}}'))


def long_map(count, root):
    entries = ",".join(f"{n}: {n % 9973}" for n in range(count))
    return ([f"topic: {root},map: {{{entries}}}"], lambda n, value: publisher.message(root, n))


def spent_until_fed(lab, daemon, message, before):
    """Until the daemon has subscribed to everything, and has had nothing to do for a moment."""
    def is_fed():
        lab.mqtt.sendall(message)
        time.sleep(0.2)
        return any(source["received"] for source in daemon.get("d0")["sources"].values())

    def is_idle():
        spent = cpu_seconds(daemon.process)
        time.sleep(0.3)
        return cpu_seconds(daemon.process) - spent < 0.005

    wait_until(is_idle)
    spent = cpu_seconds(daemon.process) - before
    wait_until(is_fed)
    return spent


def message_cost(lab, daemon, count, message):
    # A stride, so that neighbours in time are not neighbours in memory.
    stream = (message(n * 7919 % count, n % 9973) for n in itertools.count())
    received = messages_received(daemon)
    spent, start, sent = cpu_seconds(daemon.process), time.monotonic(), 0
    while sent < RATE * SECONDS:
        due = int((time.monotonic() - start) * RATE) - sent
        lab.mqtt.sendall(b"".join(itertools.islice(stream, due)))
        sent += due
        time.sleep(0.005)
    time.sleep(0.2)
    spent = cpu_seconds(daemon.process) - spent
    return spent / (messages_received(daemon) - received)


def measure(shape, count):
    with Lab() as lab:
        daemon = Daemon(lab.path(), "")
        lab.callback(daemon.stop)
        starts, reloads = [], []
        # The least of three, as whatever else runs on the machine only adds to it.
        for _ in range(3):
            daemon.stop()
            pages, message = shape(count, "a")
            daemon.write_config(config_text(daemon, lab.broker, pages))
            starts.append(spent_until_fed(lab, daemon.start(), message(0, 1), 0))

            pages, message = shape(count, "b")
            before = cpu_seconds(daemon.process)
            assert daemon.reload(config_text(daemon, lab.broker, pages)), daemon.log
            reloads.append(spent_until_fed(lab, daemon, message(0, 1), before))
        return Costs(message_cost(lab, daemon, count, message), min(starts), min(reloads))


def ten_times(lab):
    for shape, few, what in [(own_filters, 2032, "pages, each on a wildcard of its own"),
                             (one_filter, 2032, "pages on one wildcard, told apart by `where`"),
                             (long_map, 7000, "entries in a `map`")]:
        small, large = measure(shape, few), measure(shape, 10 * few)
        yield Row(f"{10 * few:,} {what}: processor time for a message",
                  f"{large.message * 1e6:.1f} µs; {large.message / small.message:.2f} times the "
                  f"{small.message * 1e6:.1f} µs of {few:,}",
                  "2 times", large.message <= 2 * small.message)
        ratios = large.start / small.start, large.reload / small.reload
        yield Row("The same for a start, and for a reload that changes every page",
                  f"{large.start:.2f} and {large.reload:.2f} s; {ratios[0]:.1f} and "
                  f"{ratios[1]:.1f} times those of {few:,}", "15 times", max(ratios) <= 15)
