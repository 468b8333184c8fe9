"""
A stand-in for Home Assistant's MQTT integration. It knows the discovery prefix and nothing of
glyphd: every topic, template and payload comes from the discovery messages.
"""
import json
import re

import jinja2.sandbox

from support.waiting import wait_until

STATE_MAX = 255
TEMPLATES = jinja2.sandbox.ImmutableSandboxedEnvironment(undefined=jinja2.StrictUndefined)

# Home Assistant drops a message with a stray key at these levels.
SHARED_KEYS = {"availability", "availability_mode", "state_topic", "command_topic", "qos"}
DEVICE_KEYS = {"identifiers", "name", "model", "model_id", "manufacturer", "sw_version"}
ORIGIN_KEYS = {"name", "sw_version", "support_url"}
# In a component it drops only the key, so a misspelt one would silently do nothing.
ENTITY_KEYS = {"platform", "unique_id", "name", "icon", "entity_category", "default_entity_id"}
PLATFORM_KEYS = {
    "text": {"command_topic", "command_template", "state_topic", "value_template", "min", "max"},
    "notify": {"command_topic", "command_template"},
    "light": {"command_topic", "state_topic", "schema", "supported_color_modes",
              "brightness_scale", "flash", "transition"},
    "sensor": {"state_topic", "value_template"},
    "button": {"command_topic", "command_template", "payload_press", "device_class"},
}


def render(template, **variables):
    return TEMPLATES.from_string(template).render(variables).strip()


def check_component(config):
    platform = config["platform"]
    assert set(config) <= ENTITY_KEYS | PLATFORM_KEYS[platform]
    assert config["unique_id"]
    assert config["state_topic" if platform == "sensor" else "command_topic"]
    assert config.get("entity_category") in (None, "config", "diagnostic")
    assert config.get("device_class") in (None, "identify", "restart", "update")
    assert config.get("max", STATE_MAX) <= STATE_MAX
    if platform == "light":
        assert config["schema"] == "json"
        assert config["supported_color_modes"] in (["brightness"], ["onoff"])


def check_device(message):
    assert set(message) <= {"device", "origin", "components"} | SHARED_KEYS
    assert {"identifiers", "name"} <= set(message["device"]) <= DEVICE_KEYS
    assert {"name"} <= set(message["origin"]) <= ORIGIN_KEYS
    for config in message["components"].values():
        if set(config) != {"platform"}:
            check_component(config)


class Entity:
    def __init__(self, client, config):
        self.client = client
        self.config = config

    @property
    def available(self):
        topics = [entry["topic"] for entry in self.config["availability"]]
        if self.config.get("availability_mode") == "all":
            return all(self.client.last(topic) == "online" for topic in topics)
        heard = [message.text for message in self.client.messages if message.topic in topics]
        return heard[-1:] == ["online"]

    @property
    def state(self):
        """None while unknown. A light gives its state and its brightness out of 255."""
        payload = self.client.last(self.config["state_topic"])
        if not payload:
            return None
        if self.config["platform"] == "light":
            light = json.loads(payload)
            return light["state"], (round(light["brightness"] * 255 / self._scale)
                                    if self._dims else None)
        state = render(self.config.get("value_template", "{{ value }}"), value=payload,
                       value_json=json.loads(payload))
        assert len(state) <= STATE_MAX
        return state

    @property
    def _dims(self):
        return "brightness" in self.config["supported_color_modes"]

    @property
    def _scale(self):
        return self.config.get("brightness_scale", 255)

    def send(self, value):
        """text.set_value and notify.send_message."""
        if "command_template" in self.config:
            value = render(self.config["command_template"], value=value)
        self.client.publish(self.config["command_topic"], value)

    def press(self):
        self.send(self.config.get("payload_press", "PRESS"))

    def turn(self, state, brightness=None, **extras):
        if brightness and self._dims:
            extras["brightness"] = max(round(brightness * self._scale / 255), 1)
        self.send(json.dumps({"state": state, **extras}))


class HomeAssistant:
    def __init__(self, broker, prefix="homeassistant"):
        self.prefix = prefix
        self.client = broker.client("#")

    def birth(self):
        self.client.publish(f"{self.prefix}/status", "online")

    def _discovered(self):
        """Components by device and key. One that is merely left out of a message stays."""
        devices = {}
        for message in list(self.client.messages):
            match = re.fullmatch(rf"{self.prefix}/device/([\w-]+)/config", message.topic, re.ASCII)
            if match and not message.text:
                devices.pop(match[1], None)
            elif match:
                root = json.loads(message.text)
                check_device(root)
                shared = {key: root[key] for key in root if key != "components"}
                components = devices.setdefault(match[1], {})
                for key, config in root["components"].items():
                    components[key] = {**shared, **config} if len(config) > 1 else None
        return [config for device in devices.values() for config in device.values() if config]

    @property
    def entities(self):
        """By entity id, which comes from the names and gets a number if it is taken."""
        configs, entities = self._discovered(), {}
        assert len({config["unique_id"] for config in configs}) == len(configs)
        for config in configs:
            name = f"{config['device']['name']} {config['name'] or ''}".strip().lower()
            wanted = f"{config['platform']}.{re.sub('[^a-z0-9]+', '_', name)}"
            free = next(candidate for candidate in (wanted, f"{wanted}_2", f"{wanted}_3")
                        if candidate not in entities)
            entities[free] = Entity(self.client, config)
        return entities

    @property
    def devices(self):
        """Their names, sorted."""
        devices = [config["device"] for config in self._discovered()]
        return sorted({tuple(device["identifiers"]): device["name"] for device in devices}.values())

    def __getitem__(self, entity_id):
        return wait_until(lambda: self.entities.get(entity_id), lambda: list(self.entities))
