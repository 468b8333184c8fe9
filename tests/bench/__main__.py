import sys

from bench import bound, footprint, latency, matrix, throughput
from bench.lab import Lab

PARTS = {
    "latency": latency.to_first_byte,
    "chain": throughput.saturated_chain,
    "load": throughput.chain_under_load,
    "burst": latency.end_of_burst,
    "notification": latency.notification,
    "message": throughput.cost_of_a_message,
    "scale": throughput.ten_chains,
    "bound": bound.ten_times,
    "idle": footprint.idle,
    "million": footprint.million_messages,
    "matrix": matrix.scrolling,
}


def main(names):
    if not set(names) <= set(PARTS):
        sys.exit(f"usage: ./dev bench [{' | '.join(PARTS)}]...")
    print("| What | Measured | Target | Met |\n| --- | --- | --- | --- |", flush=True)
    for name in names or PARTS:
        with Lab() as lab:
            for what, measured, target, met in PARTS[name](lab):
                verdict = "" if met is None else "yes" if met else "**no**"
                print(f"| {what} | {measured} | {target} | {verdict} |", flush=True)


main(sys.argv[1:])
