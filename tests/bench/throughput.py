"""Frames a second on saturated chains. Rates are taken without the tracer, and gaps with it."""
import subprocess
import time
from collections import namedtuple

from bench import peers
from bench.lab import (FRAME_BYTES, GAPS_US, Lab, Row, cpu_seconds, frame_time, messages_received,
                       metric)
from support.trace import read_writes, spare_times, traced

SECONDS = 10
FLOOD = 10000
Run = namedtuple("Run", "rates cpu messages requests")

WRK_SCRIPT = """
local count = 0
request = function()
    count = count + 1
    return wrk.format("PUT", "/v1/displays/d0_" .. (31 + count % 225), nil, tostring(count % 9973))
end
"""


def watch(daemon, lines, warm_up=2):
    """Everything in the result is per second."""
    def read_for(seconds):
        received, start = [0] * len(lines), time.monotonic()
        while time.monotonic() < start + seconds:
            time.sleep(0.1)
            received = [count + len(line.drain()) for count, line in zip(received, lines)]
        return [count / FRAME_BYTES / (time.monotonic() - start) for count in received]

    def counters():
        return (time.monotonic(), cpu_seconds(daemon.process), messages_received(daemon),
                metric(daemon, 'requests_total{door="http"}'))

    read_for(warm_up)
    before = counters()
    read_for(0.1)
    rates = read_for(SECONDS)
    elapsed, *grown = (end - start for start, end in zip(before, counters()))
    return Run(rates, *(amount / elapsed for amount in grown))


def run_chain(baud, loaded, trace=None):
    """Returns the run, or with a path for the trace the spare time of each gap."""
    with Lab() as lab:
        line = lab.line()
        daemon = lab.chains([line], baud, **(traced(trace) if trace else {}))
        lab.feed(daemon, FLOOD if loaded else 2 / frame_time(baud))
        if loaded:
            script = lab.path()
            script.write_text(WRK_SCRIPT)
            lab.run("wrk", "-t1", "-c16", "-d60s", "-s", script, daemon.url,
                    stdout=subprocess.DEVNULL)
        run = watch(daemon, [line])
    return spare_times(read_writes(trace, line.device), baud, GAPS_US[baud]) if trace else run


def chain_rows(lab, loaded, target):
    for baud in GAPS_US:
        run, spare = run_chain(baud, loaded), run_chain(baud, loaded, lab.path())
        share, short = run.rates[0] * frame_time(baud), sum(time < 0 for time in spare)
        beside = f", beside {run.messages:,.0f} messages and {run.requests:,.0f} requests a second"
        yield Row(f"Frames a second, 254 modules, {baud} baud" + ", under load" * loaded,
                  f"{run.rates[0]:.1f}, {share:.1%} of the limit{beside * loaded}; "
                  f"{short} of {len(spare):,} gaps short",
                  f"{target:.0%}, none short", share >= target and spare and not short)


def saturated_chain(lab):
    return chain_rows(lab, False, 0.95)


def chain_under_load(lab):
    return chain_rows(lab, True, 0.90)


def cost_of_a_message(lab, baud=38400):
    line = lab.line()
    daemon = lab.chains([line], baud)
    floor = peers.floor(lab, "glyphd/+/set", "glyphd/d0_1/set")
    lab.feed(daemon, FLOOD)

    def ratio():
        before = cpu_seconds(floor.process), cpu_seconds(daemon.process)
        run = watch(daemon, [line, floor.line], warm_up=0)
        spent = cpu_seconds(floor.process) - before[0], cpu_seconds(daemon.process) - before[1]
        return spent[1] / spent[0], run

    times, run = sorted(ratio() for _ in range(3))[1]
    yield Row(f"Processor time for a message, 254 displays, {run.messages:,.0f} a second",
              f"{run.cpu / run.messages * 1e6:.1f} µs; {times:.2f} times the floor's",
              "1.25 times", times <= 1.25)


def ten_chains(lab, baud=38400):
    with Lab() as small:
        line = small.line()
        daemon = small.chains([line], baud, modules=1)
        small.feed(daemon, FLOOD)
        one = watch(daemon, [line])
    lines = [lab.line() for _ in range(10)]
    daemon = lab.chains(lines, baud)
    lab.feed(daemon, FLOOD)
    many = watch(daemon, lines, warm_up=7)

    share = min(many.rates) * frame_time(baud)
    cost, base = many.cpu / many.messages * 1e6, one.cpu / one.messages * 1e6
    yield Row(f"Ten chains, 2,540 displays, {baud} baud: the slowest", f"{share:.1%} of the limit",
              "90%", share >= 0.9)
    yield Row(f"Their processor time, at {many.messages:,.0f} messages a second",
              f"{many.cpu:.1%} of a core")
    yield Row("Their processor time for each message, frames and states included",
              f"{cost:.1f} µs; {cost / base:.2f} times the {base:.1f} µs of one display",
              "2 times", cost <= 2 * base)
    yield Row("Their time from start to ready", f"{daemon.ready_after:.2f} s", "1 s",
              daemon.ready_after <= 1)
