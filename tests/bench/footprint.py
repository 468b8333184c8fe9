"""What the daemon costs when nothing happens, and after much has."""
import itertools
import os
import time

from bench import peers
from bench.lab import Row, anonymous_kib, messages_received, wake_ups
from bench.publisher import values
from support.waiting import wait_until


def idle(lab, seconds=120):
    models = ["sc4dlitea", "scdm168", "sled", "mr400", "quartron"]
    daemon = lab.daemon({
        "state_file": "state.json",
        "buses": {model: {"type": "virtual"} if model == "quartron"
                  else {"type": "serial", "device": lab.line().path} for model in models},
        "displays": {model: {"model": model, "bus": model} for model in models},
    }, env={"WATCHDOG_USEC": "30000000"})
    for model in models:
        daemon.post(model, {"clock": True} if model == "mr400" else "21.5")
    lcdd = peers.lcdd(lab)
    processes = {"glyphd": daemon.process, "the floor": peers.floor(lab).process,
                 "LCDd": lcdd.process, "the script": peers.script(lab).process}
    time.sleep(3)
    before = {name: wake_ups(process) for name, process in processes.items()}
    for _ in range(seconds):
        time.sleep(1)
        lcdd.line.drain()
    for name, process in processes.items():
        rate = (wake_ups(process) - before[name]) / seconds
        megabytes = anonymous_kib(process) * 1024 / 1e6
        measured = f"{rate:.2f} wake-ups a second, {megabytes:.1f} MB"
        if name == "glyphd":
            yield Row("Idle, connected, five displays", measured, "0.25, 1.5 MB",
                      rate <= 0.25 and megabytes <= 1.5)
        else:
            yield Row(f"The same for {name}, with one", measured)


def million_messages(lab):
    line = lab.line()
    daemon = lab.chains([line], 38400, modules=5)
    messages = values(daemon.config["displays"])

    def send(count):
        for _ in range(count // 10000):
            goal = messages_received(daemon) + 10000
            lab.mqtt.sendall(b"".join(itertools.islice(messages, 10000)))
            wait_until(lambda: messages_received(daemon) >= goal)
            line.drain()
        line.await_silence()
        return anonymous_kib(daemon.process), len(os.listdir(f"/proc/{daemon.process.pid}/fd"))

    before, after = send(100000), send(1000000)
    yield Row("A million messages, after 100,000 to warm up",
              f"{before[0]:,} to {after[0]:,} KiB; {before[1]} to {after[1]} descriptors",
              "no growth", after[0] <= before[0] and after[1] <= before[1])
