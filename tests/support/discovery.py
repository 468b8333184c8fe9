"""The discovery messages that a broker holds. tests/home_assistant shows what comes of them."""
import json
import re

from support.mqtt_site import retained


def announcements(broker, prefix="homeassistant"):
    return [json.loads(text) for topic, text in retained(broker).items()
            if re.fullmatch(rf"{prefix}/device/[\w-]+/config", topic, re.ASCII)]


def announced(broker, prefix="homeassistant"):
    """The devices' names, sorted."""
    return sorted(message["device"]["name"] for message in announcements(broker, prefix))
