"""A daemon on a broker, with a client that hears everything and a way to know that it is done."""
import contextlib
import signal
import uuid

from support.waiting import wait_for, wait_until

DASHES = "----"


def site_config(broker, displays, **mqtt):
    """displays maps names to their own keys. Each is an SC4DliteA on a virtual chain."""
    displays = {**displays, "sync": {"uid": 255}}
    return {
        "mqtt": {**broker.section, **mqtt},
        "state_file": "state.json",
        "buses": {"chain": {"type": "virtual", "baud": 38400}},
        "displays": {name: {"model": "sc4dlitea", "bus": "chain", "uid": uid, **keys}
                     for uid, (name, keys) in enumerate(displays.items(), 1)},
    }


def retained(broker):
    """Every topic that the broker holds, with its payload."""
    client, end = broker.client("#"), f"end/{uuid.uuid4()}"
    client.publish(end, "end")
    wait_until(lambda: client.last(end))
    client.close()
    return {message.topic: message.text for message in client.messages if message.retained}


class Site:
    """Takes the arguments of site_config(). The display sync is the site's own."""

    def __init__(self, start_daemon, broker, displays, **mqtt):
        self.broker = broker
        self.client = broker.client("#")
        self.prefix = mqtt.get("prefix", "glyphd")
        self.daemon = start_daemon(site_config(broker, displays, **mqtt))
        self.sync()

    def sync(self):
        """Returns once the daemon has taken what was published so far, and has answered."""
        self.daemon.wait_healthy()
        wait_for(lambda: self.client.last(f"{self.prefix}/status"), "online")
        mark = f"at {uuid.uuid4()}"
        self.client.publish(f"{self.prefix}/sync/set", mark)
        wait_for(lambda: self.state("sync").get("text"), mark)

    def send(self, topic, payload, retain=False):
        self.client.publish(topic, payload, retain)
        self.sync()

    def state(self, display):
        return self.client.last_json(f"{self.prefix}/{display}/state")

    def texts(self, display):
        """The text of each page, asked over REST."""
        return self.daemon.get(display)["texts"]

    def reload(self, displays, **mqtt):
        self.prefix = mqtt.setdefault("prefix", self.prefix)
        assert self.daemon.reload(site_config(self.broker, displays, **mqtt)), self.daemon.log
        self.sync()

    @contextlib.contextmanager
    def _coming_back(self):
        status = f"{self.prefix}/status"
        before = self.client.texts(status).count("online")
        yield
        wait_until(lambda: self.client.texts(status).count("online") > before,
                   lambda: self.daemon.log)
        self.sync()

    @contextlib.contextmanager
    def disconnected(self):
        """The daemon loses its connection to a client with its id, and stays away meanwhile."""
        with self._coming_back():
            self.daemon.process.send_signal(signal.SIGSTOP)
            try:
                self.broker.pub("elsewhere", "-i", "glyphd", "-q", "1", "-n")
                yield
            finally:
                self.daemon.process.send_signal(signal.SIGCONT)

    @contextlib.contextmanager
    def stopped(self):
        with self._coming_back():
            self.daemon.stop()
            yield
            self.daemon.start()
