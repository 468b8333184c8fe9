"""Runs the built binary as systemd would, and talks to it over HTTP."""
import http.client
import json
import os
import signal
import socket
import subprocess
import threading
import uuid
from collections import namedtuple
from pathlib import Path

import yaml

from support import ROOT
from support.ports import free_port
from support.waiting import PATIENCE, wait_until

GLYPHD = os.path.abspath(os.environ.get("GLYPHD", ROOT / "build" / "test" / "glyphd"))
Reply = namedtuple("Reply", "status json text headers")


def run_glyphd(*arguments, wrapper=(), **options):
    return subprocess.run([*wrapper, GLYPHD, *map(str, arguments)], capture_output=True, text=True,
                          timeout=PATIENCE, **options)


class Daemon:
    """
    config is a dictionary, which gets a listen address of its own, or the file's text or bytes.
    wrapper is a command to run the daemon under; it must leave the daemon as the direct child.
    """

    def __init__(self, folder, config, env=None, wrapper=()):
        self.folder = Path(folder)
        self.folder.mkdir(exist_ok=True)
        self.config_path = self.folder / "glyphd.yaml"
        self.log_path = self.folder / "glyphd.log"
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.env = env or {}
        self.wrapper = list(wrapper)
        self.token = None
        self.process = None
        self.notifications = []
        self.write_config(config)

    def write_config(self, config):
        if isinstance(config, dict):
            self.config = dict(config)
            if config.get("http") is not False:
                self.config["http"] = {"listen": f"127.0.0.1:{self.port}", **config.get("http", {})}
                self.token = self.config["http"].get("token")
            config = yaml.safe_dump(self.config, sort_keys=False, allow_unicode=True)
        self.config_path.write_bytes(config.encode() if isinstance(config, str) else config)

    def start(self, *arguments):
        """Returns after READY=1."""
        address = f"@glyphd-test-{uuid.uuid4()}"
        self._notify = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self._notify.bind("\0" + address[1:])
        self.notifications = []
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()
        env = {**os.environ, "UBSAN_OPTIONS": "halt_on_error=1:print_stacktrace=1", "TZ": "UTC",
               "NOTIFY_SOCKET": address, **self.env}
        with open(self.log_path, "wb") as log:
            self.process = subprocess.Popen(
                [*self.wrapper, GLYPHD, "-c", self.config_path, *arguments], env=env, stderr=log)
        wait_until(lambda: "READY=1" in self.notifications or self.process.poll() is not None,
                   lambda: self.log)
        assert self.process.poll() is None, self.log
        return self

    def _listen(self):
        with self._notify:
            while message := self._notify.recv(8192):
                self.notifications.extend(message.decode().splitlines())

    def _end(self, how):
        self.process.send_signal(how)
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            self.process = None
            self._notify.shutdown(socket.SHUT_RD)
            self._listener.join()

    def stop(self, how=signal.SIGTERM):
        """Insists on exit 0, which a sanitizer's finding or a leak would change."""
        if self.process:
            assert self._end(how) == 0, self.log

    def kill(self):
        assert self._end(signal.SIGKILL) == -signal.SIGKILL, self.log

    def reload(self, config=None):
        """Returns whether the daemon took the file."""
        if config is not None:
            self.write_config(config)
        ready, refused = self.notifications.count("READY=1"), self.log.count("not reloaded")
        self.process.send_signal(signal.SIGHUP)
        wait_until(lambda: self.notifications.count("READY=1") > ready, lambda: self.log)
        return self.log.count("not reloaded") == refused

    @property
    def log(self):
        return self.log_path.read_text()

    @property
    def status_line(self):
        return [line for line in self.notifications if line.startswith("STATUS=")][-1][7:]

    def request(self, method, path, body=None, headers=None):
        if isinstance(body, dict):
            body = json.dumps(body)
        own = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            connection.request(method, path, body.encode() if isinstance(body, str) else body,
                               {**own, **(headers or {})})
            response = connection.getresponse()
            text = response.read().decode()
        finally:
            connection.close()
        is_json = text and response.getheader("Content-Type") == "application/json"
        return Reply(response.status, json.loads(text) if is_json else None, text, response.headers)

    def _succeed(self, method, path, body=None):
        reply = self.request(method, f"/v1/displays/{path}", body)
        assert reply.status == 200, reply.text
        return reply.json

    # These take a path under /v1/displays/, insist on 200, and return the reply's JSON.
    def get(self, path):
        return self._succeed("GET", path)

    def post(self, path, body):
        return self._succeed("POST", path, body)

    def delete(self, path):
        return self._succeed("DELETE", path)

    def curl(self, path, *arguments):
        """Runs curl, as a user would. Returns what it printed."""
        return subprocess.run(["curl", "-sS", "--noproxy", "*", *arguments, self.url + path],
                              capture_output=True, text=True, check=True, timeout=PATIENCE).stdout

    def wait_healthy(self):
        wait_until(lambda: self.request("GET", "/healthz").status == 200, lambda: self.log)
        return self
