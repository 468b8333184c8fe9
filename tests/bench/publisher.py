"""
A bare MQTT publisher, as a library would add more delay than is being measured.

As a program, it feeds displays in turn until it is ended: PORT RATE DISPLAY...
"""
import itertools
import socket
import sys
import time


def packet(kind, body):
    assert len(body) < 128
    return bytes([kind, len(body)]) + body


def message(topic, payload):
    return packet(0x30, len(topic).to_bytes(2, "big") + f"{topic}{payload}".encode())


def connect(port):
    connection = socket.create_connection(("127.0.0.1", port))
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    connection.sendall(packet(0x10, b"\0\4MQTT\4\2\0\0\0\0"))
    assert connection.recv(4) == b"\x20\2\0\0"
    return connection


def values(displays):
    """No display gets the same value twice in a row."""
    return (message(f"glyphd/{display}/set", number % 9973)
            for number, display in enumerate(itertools.cycle(displays)))


def feed(port, rate, displays):
    connection, messages = connect(port), values(displays)
    start, sent = time.monotonic(), 0
    while True:
        due = int((time.monotonic() - start) * rate) - sent
        connection.sendall(b"".join(itertools.islice(messages, due)))
        sent += due
        time.sleep(0.005)


if __name__ == "__main__":
    feed(int(sys.argv[1]), float(sys.argv[2]), sys.argv[3:])
