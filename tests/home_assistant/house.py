"""Home Assistant, a broker and a daemon, with a pty in the place of the displays."""
import yaml

from home_assistant.hass import BLUEPRINT
from support.manual import example
from support.waiting import wait_for, wait_until

BLANK, DASHES = "    ", "----"
UIDS = {"hall": 7, "porch": 8, "shed": 9, "attic": 10}
KEYS = ["text.%s_text", "notify.%s_notify", "light.%s_display", "number.%s_timer",
        "sensor.%s_showing", "event.%s_event", "binary_sensor.%s_problem", "button.%s_dismiss",
        "button.%s_identify"]


def entities_of(*displays):
    return {key % display for display in displays for key in KEYS}


def is_ready(entity, state):
    is_stateless = entity.startswith(("notify.", "event.", "button."))
    return state != "unavailable" and (state != "unknown" or is_stateless)


class House:
    """Its displays are SC4DliteA modules on the wire, unless their keys say otherwise."""

    def __init__(self, hass, broker, wire, start_daemon):
        self.hass, self.broker, self.wire = hass, broker, wire
        self._start_daemon = start_daemon
        self.daemon = None

    def config(self, displays, http=None, **mqtt):
        return {
            "mqtt": {**self.broker.section, **mqtt},
            "http": http or {},
            "state_file": "state.json",
            "buses": {"chain": {"type": "serial", "device": self.wire.path, "baud": 38400},
                      "trial": {"type": "virtual"}},
            "displays": {name: keys if "model" in keys else
                         {"model": "sc4dlitea", "bus": "chain", "uid": UIDS[name], **keys}
                         for name, keys in displays.items()},
        }

    def start(self, displays, **settings):
        self.daemon = self._start_daemon(self.config(displays, **settings))
        self.await_entities(*displays)
        return self

    def await_entities(self, *displays):
        """Returns once they are available, and have heard their states."""
        def waiting():
            states = self.hass.states
            return [entity for entity in entities_of(*displays)
                    if not is_ready(entity, states.get(entity, {}).get("state", "unavailable"))]
        wait_for(waiting, [])

    def reload(self, displays, **settings):
        assert self.daemon.reload(self.config(displays, **settings)), self.daemon.log

    def restart(self, displays, **settings):
        self.daemon.stop()
        self.daemon.write_config(self.config(displays, **settings))
        self.daemon.start()

    def expect(self, text, display="hall"):
        """Waits until the bytes on the wire have drawn that."""
        wait_for(lambda: self.wire.decoder.text(UIDS[display]), text)

    def expect_seen(self, text, display="hall"):
        """For what does not stay."""
        history = self.wire.decoder.modules[UIDS[display]].history
        wait_until(lambda: text in history, lambda: history)

    def add_from_manual(self, heading, replacements=None):
        return self.hass.add_automation(
            yaml.safe_load(example("home-assistant", heading, "yaml", replacements)))

    def add_from_blueprint(self, entity, display="hall", path=BLUEPRINT, **inputs):
        return self.hass.add_automation({"use_blueprint": {"path": path, "input": {
            "entity": entity, "display": self.hass.devices[display]["id"], **inputs}}})
