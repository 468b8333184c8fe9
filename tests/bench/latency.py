"""How long a value takes to reach the wire."""
import random
import select
import socket
import time
from statistics import median, quantiles

from bench import peers
from bench.lab import UIDS, Row, frame_time
from bench.publisher import message

# The SC4DliteA's segments for 1000, and for -1, which no feed sends.
THOUSAND = bytes.fromhex("61 22 e7 e7 e7")
MINUS_ONE = bytes.fromhex("61 00 00 10 22")


def ms(seconds):
    return f"{seconds * 1000:.3g} ms" if abs(seconds) < 1 else f"{seconds:.1f} s"


def rest_peer(lab, peer, daemon):
    client = lab.enter_context(socket.create_connection(("127.0.0.1", daemon.port)))
    client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    head = "PUT /v1/displays/d0_1 HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: 4\r\n\r\n"
    return peer._replace(send=lambda value: client.sendall(f"{head}{value}".encode())), client


def to_first_byte(lab, rounds=400):
    own, daemon = peers.glyphd(lab)
    rest, client = rest_peer(lab, own, daemon)
    contenders = {"floor": peers.floor(lab), "mqtt": own, "rest": rest, "script": peers.script(lab),
                  "lcdd": peers.lcdd(lab)}
    samples = {name: [] for name in contenders}
    chance = random.Random(1)
    for number in range(rounds):
        for name in chance.sample(list(contenders), len(contenders)):
            # Longer than a gap, and out of step with any peer's own cycle.
            time.sleep(chance.uniform(0.02, 0.06))
            peer = contenders[name]
            # All four digits change, as LCDd sends only those that do.
            value = str(1 + number % 4 + 4 * (name == "rest")) * 4
            peer.line.drain()
            start = time.perf_counter()
            peer.send(value)
            samples[name].append(peer.line.await_bytes(value.encode() * (name == "lcdd")) - start)
            if name == "rest":
                assert client.recv(65536).startswith(b"HTTP/1.1 200")

    def figures(name):
        return f"{ms(median(samples[name]))}, p99 {ms(quantiles(samples[name], n=100)[-1])}"

    of_floor = median(samples["mqtt"]) / median(samples["floor"])
    of_lcdd = median(samples["lcdd"]) / median(samples["mqtt"])
    yield Row("MQTT publish to first byte, median", figures("mqtt"))
    yield Row("The same for the floor, `mosquitto_sub`",
              f"{figures('floor')}; glyphd takes {of_floor:.2f} times that", "at most 1.10 times",
              of_floor <= 1.10)
    yield Row("The same for LCDd", f"{figures('lcdd')}; {of_lcdd:.0f} times glyphd's",
              "at least 100 times", of_lcdd >= 100)
    yield Row("The same for the script", figures("script"))
    yield Row("REST request to first byte, median", figures("rest"))


def lateness(lab, topic, floor, peer, last):
    """Of the burst's last value on the peer's line, after the floor has it."""
    lab.mqtt.sendall(b"".join(message(topic, number) for number in range(1, 1001)))
    wanted, seen, arrived = {floor.line: b"9991000", peer.line: last}, {}, {}
    while wanted:
        ready = select.select([line.master for line in wanted], [], [], 60)[0]
        now = time.perf_counter()
        assert ready, "the last value never came"
        for line in [line for line in wanted if line.master in ready]:
            seen[line] = seen.get(line, b"")[-8:] + line.drain()
            if wanted[line] in seen[line]:
                arrived[line] = now
                del wanted[line]
    time.sleep(0.25)
    return arrived[peer.line] - arrived[floor.line]


def end_of_burst(lab):
    topic = "glyphd/d0_1/set"
    floor = peers.floor(lab, topic)
    for baud in (9600, 38400):
        own, daemon = peers.glyphd(lab, baud)
        late = [lateness(lab, topic, floor, own, THOUSAND) for _ in range(21)]
        daemon.stop()
        yield Row(f"Last of 1,000 values, after the floor has it, {baud} baud",
                  f"median {ms(median(late))}, worst {ms(max(late))}",
                  f"two frames, {ms(2 * frame_time(baud))}", median(late) <= 2 * frame_time(baud))
    yield Row("The same for the script, 9600 baud",
              ms(lateness(lab, topic, floor, peers.script(lab, topic), b"b1000")))


def notification(lab, baud=38400):
    line = lab.line()
    lab.feed(lab.chains([line], baud), 2 / frame_time(baud))
    chance, delays = random.Random(1), []
    time.sleep(2)
    for uid in UIDS[:200]:
        time.sleep(chance.uniform(0.03, 0.06))
        line.drain()
        start = time.perf_counter()
        lab.mqtt.sendall(message(f"glyphd/d0_{uid}/notify", '{"number": -1, "duration": "100ms"}'))
        delays.append(line.await_bytes(bytes([uid]) + MINUS_ONE) - start)
    yield Row(f"A notification on a saturated chain, {baud} baud, median", ms(median(delays)),
              f"two frames, {ms(2 * frame_time(baud))}", median(delays) <= 2 * frame_time(baud))
