"""A text scrolls on a 32x8 MAX7219, from glyphd and from luma.led_matrix in turn, in the guest."""
import json
import os
import statistics
import subprocess
import sys
import time
from collections import namedtuple
from pathlib import Path

from bench.lab import Lab, Row, cpu_seconds
from kernel.benches import configure, spi
from kernel.devices import SpiSink
from support import ROOT
from support.daemon import GLYPHD
from support.decoders.max7219 import LINES, Max7219
from support.waiting import wait_until

# Longer than a round, so that no round sees the end of a pass.
TEXT = "The quick brown fox jumps over the lazy dog. " * 4
SECONDS, WARM_UP_FRAMES = 10, 400
Round = namedtuple("Round", "share rate steps lost")


def pictures(transfers, upside_down):
    """Each with the time at which it began. A picture's lines come in rising order."""
    board, begun, last = Max7219("fc16", 4, upside_down=upside_down), None, 0
    for transfer in transfers:
        line = max(transfer.data[::2])
        if line in LINES:
            if line <= last:
                if board.rows():
                    yield begun, board.rows()
                begun = transfer.time
            last = line
        board.take(transfer.data)


def watch(sink, process, upside_down):
    wait_until(lambda: len(sink.transfers()) > WARM_UP_FRAMES, "it scrolls", timeout=300)
    start, used = time.monotonic(), cpu_seconds(process)
    time.sleep(SECONDS)
    used, end = cpu_seconds(process) - used, time.monotonic()
    seen = [rows for begun, rows in pictures(sink.transfers(), upside_down)
            if begun and start <= begun < end]
    steps = [(before, after) for before, after in zip(seen, seen[1:]) if before != after]
    lost = sum([row[1:] for row in before] != [row[:-1] for row in after]
               for before, after in steps)
    return Round(used / (end - start), (len(steps) + 1) / (end - start), len(steps), lost)


def glyphd_round():
    sink = SpiSink()
    with Lab() as lab:
        daemon = lab.daemon(configure(d=spi(board="fc16", chips=4)))
        daemon.post("d", TEXT)
        return watch(sink, daemon.process, upside_down=False)


def luma_round():
    sink = SpiSink()
    with Lab() as lab:
        process = lab.run(sys.executable, Path(__file__).with_name("luma_scroll.py"), TEXT)
        # It takes the chain's input to be on the left.
        return watch(sink, process, upside_down=True)


def describe(rounds):
    return (f"{statistics.median(one.rate for one in rounds):.1f} columns a second; "
            f"{sum(one.lost for one in rounds)} of {sum(one.steps for one in rounds):,} steps lost")


def measure(rounds, **environment):
    """Returns the rounds of glyphd, and those of luma."""
    printed = subprocess.run(
        [ROOT / "tests/kernel/vm/boot", ROOT, "env", "PYTHONPATH=tests",
         f"GLYPHD={os.path.relpath(GLYPHD, ROOT)}", sys.executable, "-B", "-m", __name__,
         str(rounds)], stdout=subprocess.PIPE, text=True, env={**os.environ, **environment})
    assert printed.returncode == 0, printed.stdout
    return list(zip(*[[Round(*one) for one in pair]
                      for pair in json.loads(printed.stdout.splitlines()[-1])]))


def compare(what, ours, theirs):
    # For each step, so that a program that falls behind does not look cheaper.
    costs = [[1000 * one.share / one.rate for one in rounds] for rounds in (ours, theirs)]
    ratios = [our / their for our, their in zip(*costs)]
    ratio = statistics.median(ratios)
    return Row(what, f"{statistics.median(costs[0]):.2f} and {statistics.median(costs[1]):.2f} ms; "
                     f"{ratio:.2f} times luma's ({min(ratios):.2f} to {max(ratios):.2f})",
               "0.2 times", ratio <= 0.2)


def scrolling(lab):
    ours, theirs = measure(5)
    yield Row("Scrolling on a 32x8 MAX7219, in the guest", describe(ours), "25, none lost",
              statistics.median(one.rate for one in ours) >= 24.8
              and not any(one.lost for one in ours))
    yield Row("The same for luma.led_matrix", describe(theirs))
    yield compare("Their processor time for each step", ours, theirs)
    yield compare("The same, where each instruction takes 4 ns", *measure(2, VM_STEADY="1"))


if __name__ == "__main__":
    print(json.dumps([(glyphd_round(), luma_round()) for _ in range(int(sys.argv[1]))]))
