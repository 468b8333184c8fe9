"""The real Home Assistant, set up and driven through its own APIs as a user's script would."""
import json
import os
import re
import shutil
import subprocess
import urllib.error
import urllib.parse
import urllib.request
import uuid

import websocket

from support import ROOT
from support.manual import example
from support.ports import free_port, is_listening
from support.waiting import PATIENCE, wait_for, wait_until

# The outside temperature is there from the start, like a sensor of any local integration.
CONFIGURATION = """
http: {{server_host: 127.0.0.1, server_port: {port}}}
automation: !include automations.yaml
input_button: {{tea: }}
template:
  - sensor:
      - name: Outside temperature
        unique_id: outside
        unit_of_measurement: °C
        state: "{outside}"
"""
MANUAL_SECTIONS = ["With statestream", "Keep clocks out of the history"]
BLUEPRINT = "glyphd/show-entity.yaml"
COMPLAINT = re.compile(r"^\S+ \S+ (?:WARNING|ERROR|CRITICAL) .*(?:\n(?!\d{4}-).+)*", re.M)


def gist(complaint):
    """Its first line, from the logger's name on."""
    return complaint.splitlines()[0].partition(") [")[2]


class HomeAssistant:
    def __init__(self, folder):
        self.folder = folder
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.log_path = folder / "output.log"
        self.process = self.token = None
        self._log_read = 0
        self._ignored = set()
        (folder / "automations.yaml").write_text("[]")
        self.blueprint_path = folder / "blueprints" / "automation" / BLUEPRINT
        self.blueprint_path.parent.mkdir(parents=True)
        shutil.copy(ROOT / "docs/blueprints" / self.blueprint_path.name, self.blueprint_path)

    def start(self, outside="0", sections=MANUAL_SECTIONS):
        (self.folder / "configuration.yaml").write_text(
            CONFIGURATION.format(port=self.port, outside=outside) +
            "".join(example("home-assistant", heading, "yaml") for heading in sections))
        with open(self.log_path, "ab") as log:
            self.process = subprocess.Popen(
                [os.environ["HASS"], "--config", self.folder, "--skip-pip", "--log-no-color"],
                stdout=log, stderr=log)
        self._wait(lambda: is_listening(self.port))
        if not self.token:
            self.token = self._onboard()
        self._wait(lambda: self._answer("/api/config").get("state") == "RUNNING")
        assert not self.request("/api/config")["recovery_mode"], self.log_path.read_text()

    def stop(self):
        if self.process:
            self.process.terminate()
            try:
                self.process.wait(PATIENCE)
            finally:
                self.process.kill()
                self.process = None

    def _wait(self, condition):
        wait_until(lambda: self.process.poll() is not None or condition(), self.log_path.read_text,
                   timeout=5 * PATIENCE)
        assert self.process.poll() is None, self.log_path.read_text()

    def _answer(self, path):
        """Empty while it is still starting."""
        try:
            return self.request(path)
        except AssertionError:
            return {}

    def _onboard(self):
        """Makes the owner's account. Returns a token that lasts."""
        self._wait(lambda: self._answer("/api/onboarding"))
        client = {"client_id": self.url + "/"}
        code = self.request("/api/onboarding/users", {
            **client, "name": "Owner", "username": "owner", "password": str(uuid.uuid4()),
            "language": "en"})["auth_code"]
        form = urllib.parse.urlencode({**client, "grant_type": "authorization_code", "code": code})
        self.token = self.request("/auth/token", form.encode())["access_token"]
        return self.command("auth/long_lived_access_token", client_name="tests", lifespan=1)

    def add_mqtt(self, broker):
        path = "/api/config/config_entries/flow"
        flow = self.request(path, {"handler": "mqtt"})
        answers = {"broker": "127.0.0.1", "port": broker.port}
        if any(field["name"] == "other_settings" for field in flow["data_schema"]):
            answers["other_settings"] = {"set_client_cert": False, "set_ca_cert": "off"}
        done = self.request(f"{path}/{flow['flow_id']}", answers)
        assert done["type"] == "create_entry", done

    def request(self, path, body=None, method=None):
        """A dictionary is posted as JSON, and bytes as a form."""
        headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        if isinstance(body, dict):
            body, headers["Content-Type"] = json.dumps(body).encode(), "application/json"
        request = urllib.request.Request(self.url + path, body, headers, method=method)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with direct.open(request, timeout=PATIENCE) as reply:
                return json.load(reply)
        except urllib.error.HTTPError as error:
            raise AssertionError(f"{path}: {error.code} {error.read().decode()}") from None

    def command(self, kind, **fields):
        """One command of the WebSocket API. Returns its result."""
        socket = websocket.create_connection(f"ws://127.0.0.1:{self.port}/api/websocket", PATIENCE,
                                             http_no_proxy=["*"])
        try:
            for message in [{"type": "auth", "access_token": self.token},
                            {"id": 1, "type": kind, **fields}]:
                socket.recv()
                socket.send(json.dumps(message))
            reply = json.loads(socket.recv())
        finally:
            socket.close()
        assert reply["success"], reply
        return reply["result"]

    def act(self, action, entity=None, **data):
        self.request(f"/api/services/{action.replace('.', '/')}",
                     {**({"entity_id": entity} if entity else {}), **data})

    def set_state(self, entity, state, **attributes):
        self.request(f"/api/states/{entity}", {"state": state, "attributes": attributes})

    @property
    def states(self):
        return {each["entity_id"]: each for each in self.request("/api/states")}

    def state(self, entity):
        """None if there is no such entity."""
        return self.states.get(entity, {}).get("state")

    def attribute(self, entity, name):
        return self.states[entity]["attributes"].get(name)

    def expect(self, entity, state):
        wait_for(lambda: self.state(entity), state)

    @property
    def devices(self):
        """Those of the MQTT integration, by name."""
        return {device["name"]: device for device in self.command("config/device_registry/list")
                if any(domain == "mqtt" for domain, _ in device["identifiers"])}

    @property
    def entities(self):
        """The registry's entries of the MQTT integration, by entity id."""
        return {entity["entity_id"]: entity
                for entity in self.command("config/entity_registry/list")
                if entity["platform"] == "mqtt"}

    @property
    def automations(self):
        """Entity ids, by the ids that they were saved with."""
        return {each["attributes"].get("id"): entity for entity, each in self.states.items()
                if entity.startswith("automation.")}

    def add_automation(self, config):
        """Saves it as the editor does. Returns its entity id, once it is listening."""
        key = uuid.uuid4().hex
        self.request(f"/api/config/automation/config/{key}", config)
        entity = wait_until(lambda: self.automations.get(key))
        self.expect(entity, "on")
        return entity

    def remove_automations(self):
        for key in self.automations:
            self.request(f"/api/config/automation/config/{key}", method="DELETE")
        wait_for(lambda: self.automations, {})

    def take_complaints(self):
        """The warnings and errors that it has logged since the last time."""
        # The log is written by another thread, in order.
        mark = uuid.uuid4().hex
        self.act("system_log.write", message=mark, level="warning")
        wait_until(lambda: mark in self.log_path.read_text())
        log = self.log_path.read_text()
        start, self._log_read = self._log_read, log.index(mark)
        *found, own = COMPLAINT.findall(log[start:self._log_read + len(mark)])
        assert mark in own
        return [each for each in found if gist(each) not in self._ignored]

    def ignore(self, complaints):
        self._ignored.update(map(gist, complaints))
