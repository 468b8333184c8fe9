"""Private brokers on loopback, and a client that records what it hears."""
import getpass
import json
import os
import shutil
import subprocess
from collections import namedtuple
from pathlib import Path

import paho.mqtt.client as paho

from support.ports import free_port, is_listening
from support.waiting import wait_until

Message = namedtuple("Message", "topic text retained")


class Broker:
    """A mosquitto. settings are lines of mosquitto.conf for the listener."""

    def __init__(self, folder, settings="allow_anonymous true"):
        self.port = free_port()
        self.section = {"host": "127.0.0.1", "port": self.port}
        self.log_path = folder / f"mosquitto-{self.port}.log"
        self.config_path = folder / f"mosquitto-{self.port}.conf"
        self.config_path.write_text(f"user {getpass.getuser()}\nmax_queued_messages 0\n"
                                    f"listener {self.port} 127.0.0.1\n{settings}\n")
        self.process = None
        self.clients = []

    def command(self):
        program = shutil.which("mosquitto", path=os.environ["PATH"] + ":/usr/sbin")
        assert program, "mosquitto is not installed"
        return [program, "-c", self.config_path]

    def start(self):
        with open(self.log_path, "ab") as log:
            self.process = subprocess.Popen(self.command(), stderr=log)
        wait_until(lambda: is_listening(self.port) or self.process.poll() is not None,
                   self.log_path.read_text)
        assert self.process.poll() is None, self.log_path.read_text()
        return self

    def stop(self):
        """Ends its clients too. Nothing retained survives."""
        while self.clients:
            self.clients.pop().close()
        if self.process:
            self.process.kill()
            self.process.wait()
            self.process = None

    def client(self, *filters, prepare=None):
        """prepare gets the paho client before it connects, to set a password or TLS."""
        self.clients.append(Client(self.port, filters, prepare))
        return self.clients[-1]

    def pub(self, topic, *arguments, stdin=None):
        """Runs mosquitto_pub, as a user would."""
        subprocess.run(["mosquitto_pub", "-h", "127.0.0.1", "-p", str(self.port), "-t", topic,
                        *arguments], input=stdin, check=True)


class Aedes(Broker):
    """A broker without MQTT 5. aedes.js lists its settings."""

    def __init__(self, folder, **settings):
        super().__init__(folder)
        self.settings = {"port": self.port, **settings}

    def command(self):
        return ["node", Path(__file__).with_name("aedes.js"), json.dumps(self.settings)]


def paho_client():
    """paho 2 wants to be told which form the callbacks have."""
    versions = getattr(paho, "CallbackAPIVersion", None)
    return paho.Client(versions.VERSION2) if versions else paho.Client()


class Client:
    def __init__(self, port, filters, prepare):
        self.messages = []
        self._acknowledged = set()
        self._paho = paho_client()
        self._paho.on_message = lambda _client, _data, message: self.messages.append(
            Message(message.topic, message.payload.decode(errors="replace"), bool(message.retain)))
        self._paho.on_subscribe = lambda _client, _data, mid, *_: self._acknowledged.add(mid)
        if prepare:
            prepare(self._paho)
        self._paho.connect("127.0.0.1", port)
        self._paho.loop_start()
        wait_until(self._paho.is_connected, "the test's own client connects")
        for topic in filters:
            self.subscribe(topic)

    def subscribe(self, topic):
        _, mid = self._paho.subscribe(topic)
        wait_until(lambda: mid in self._acknowledged, f"the subscription to {topic}")

    def publish(self, topic, payload, retain=False):
        """Returns once the broker has the message."""
        if isinstance(payload, dict):
            payload = json.dumps(payload)
        sent = self._paho.publish(topic, payload, qos=1, retain=retain)
        wait_until(sent.is_published, f"the broker takes {topic}")

    def texts(self, topic):
        return [message.text for message in self.messages if message.topic == topic]

    def last(self, topic):
        return (self.texts(topic) or [None])[-1]

    def last_json(self, topic):
        """An empty dictionary while there is nothing."""
        return json.loads(self.last(topic) or "{}")

    def close(self):
        self._paho.disconnect()
        self._paho.loop_stop()
