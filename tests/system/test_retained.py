"""What a broker replays must not repeat an action, undo a newer one, or freshen a dead sensor."""
import pytest

from support.mqtt_site import DASHES, Site
from support.waiting import wait_for

RING = {"text": "ring", "duration": "1h", "ttl": "1h"}
DISPLAYS = {
    "hall": {},
    "meter": {"pages": {"one": {"topic": "sensor/a"}, "any": {"topic": "sensor/+"}}},
    "dying": {"pages": {"stale": {"topic": "dying", "stale_after": "3s"},
                        "gone": {"topic": "dying", "ttl": "3s"}}},
}


@pytest.fixture
def site(start_daemon, broker):
    return Site(start_daemon, broker, DISPLAYS)


@pytest.fixture(params=["disconnected", "stopped"])
def away(request, site):
    return getattr(site, request.param)


@pytest.fixture(params=["reconnect", "restart", "reload"])
def replay(request, site):
    """Makes the broker send its retained messages again."""
    def replay():
        if request.param == "reload":
            site.reload({**DISPLAYS, "new": {"pages": {"all": {"topic": "#"}}}})
            return
        with site.disconnected() if request.param == "reconnect" else site.stopped():
            pass
    return replay


def test_the_first_start_takes_retained_settings_but_no_actions(start_daemon, broker):
    client = broker.client()
    for topic, payload in {"set": "1", "pages/p/set": "2", "light/set": {"brightness": 50},
                           "notify": RING, "command": "test_pattern"}.items():
        client.publish(f"glyphd/hall/{topic}", payload, retain=True)
    state = Site(start_daemon, broker, DISPLAYS).daemon.get("hall")
    assert (state["texts"], state["light"]["brightness"]) == ({"main": "1", "p": "2"}, 50)
    assert (state["notifications"], state["takeover"]) == ([], None)


def test_a_retained_action_happens_once(site, replay):
    site.send("glyphd/hall/notify", RING, retain=True)
    site.send("glyphd/hall/command", {"command": "unsigned", "value": 1}, retain=True)
    state = site.daemon.get("hall")
    assert (len(state["notifications"]), state["takeover"]) == (1, "unsigned")
    site.daemon.delete("hall/notify")
    site.daemon.post("hall/command", "resume")
    replay()
    state = site.daemon.get("hall")
    assert (state["notifications"], state["takeover"]) == ([], None)


def test_an_action_retained_meanwhile_is_ignored(site):
    site.daemon.post("hall/notify", {"id": "door", **RING})
    with site.disconnected():
        site.client.publish("glyphd/hall/dismiss", "door", retain=True)
        site.client.publish("glyphd/hall/notify", {**RING, "text": "late"}, retain=True)
    assert site.daemon.get("hall")["notifications"] == [{"id": "door", **RING}]


def test_clearing_a_retained_action_is_no_error(site):
    for topic in ("notify", "command", "light/set"):
        site.send(f"glyphd/hall/{topic}", "", retain=True)
    assert site.client.texts("glyphd/hall/error") == []


def test_a_replay_does_not_undo_rest(site, replay):
    for topic, payload in {"set": "1", "pages/p/set": "2", "light/set": "OFF"}.items():
        site.send(f"glyphd/hall/{topic}", payload, retain=True)
    site.daemon.post("hall", "9")
    site.daemon.delete("hall/pages/p")
    site.daemon.post("hall/light", "ON")
    replay()
    assert (site.texts("hall"), site.daemon.get("hall/light")["state"]) == ({"main": "9"}, "ON")
    site.send("glyphd/hall/set", "1", retain=True)
    assert site.texts("hall") == {"main": "1"}


def test_what_changed_meanwhile_is_applied(site, away):
    for topic, payload in {"glyphd/hall/set": "1", "glyphd/hall/light/set": "ON",
                           "sensor/a": "1"}.items():
        site.send(topic, payload, retain=True)
    site.daemon.post("hall", "9")
    with away():
        for topic, payload in {"glyphd/hall/set": "2", "glyphd/hall/light/set": "OFF",
                               "sensor/a": "3"}.items():
            site.client.publish(topic, payload, retain=True)
    assert (site.texts("hall"), site.daemon.get("hall/light")["state"]) == ({"main": "2"}, "OFF")
    assert site.texts("meter") == {"one": "3", "any": "3"}


def test_a_setting_that_was_cleared_and_retained_again_is_applied(site, away):
    site.send("glyphd/hall/light/set", "OFF", retain=True)
    site.send("glyphd/hall/light/set", "", retain=True)
    site.daemon.post("hall/light", "ON")
    with away():
        site.client.publish("glyphd/hall/light/set", "OFF", retain=True)
    assert site.daemon.get("hall/light")["state"] == "OFF"


def test_a_page_that_ended_stays_away(site, replay):
    site.send("glyphd/hall/pages/p/set", {"text": "x", "ttl": "2s"}, retain=True)
    wait_for(lambda: site.client.last_json("glyphd/hall/event").get("event"), "page_done")
    replay()
    assert site.texts("hall") == {}
    assert len(site.client.texts("glyphd/hall/event")) == 1


def test_a_dead_sensor_stays_dead(site, replay):
    def lives():
        """How often both pages have come to show the value."""
        states = site.client.texts("glyphd/dying/state")
        alive = ['"stale":"5","gone":"5"' in state for state in states]
        return sum(after and not before for before, after in zip([False] + alive, alive))

    site.client.publish("dying", "5", retain=True)
    wait_for(lambda: (lives(), site.state("dying")["texts"]), (1, {"stale": DASHES}))
    replay()
    assert (lives(), site.texts("dying")) == (1, {"stale": DASHES})
    site.client.publish("dying", "5", retain=True)
    wait_for(lives, 2)


@pytest.mark.parametrize("order", ["ab", "ba"])
def test_a_wildcard_page_keeps_the_newest_of_its_topics(site, replay, order):
    for value, name in enumerate(order + order[0]):
        site.send(f"sensor/{name}", str(value), retain=True)
    replay()
    assert site.texts("meter")["any"] == "2"


def test_a_reload_gives_new_displays_and_pages_what_is_retained(site):
    site.send("glyphd/new/set", "1", retain=True)
    site.send("glyphd/new/notify", RING, retain=True)
    site.send("sensor/a", "2", retain=True)
    site.reload({**DISPLAYS, "new": {"pages": {"same": {"topic": "sensor/a"}}}})
    assert site.texts("new") == {"main": "1", "same": "2"}
    assert site.daemon.get("new")["notifications"] == []


def test_without_saved_state_a_restart_takes_the_retained_values(site):
    site.send("glyphd/hall/set", "1", retain=True)
    site.send("sensor/a", "2", retain=True)
    site.daemon.post("hall", "9")
    with site.stopped():
        (site.daemon.folder / "state.json").unlink()
    assert (site.texts("hall"), site.texts("meter")["one"]) == ({"main": "1"}, "2")


def test_a_refused_message_does_not_let_a_replay_undo_a_newer_call(site, replay):
    site.send("glyphd/hall/set", "21", retain=True)
    site.daemon.post("hall", "50")
    site.send("glyphd/hall/set", "{bad")
    replay()
    assert site.daemon.get("hall")["text"] == "50"


def test_a_replay_for_a_new_page_does_not_undo_a_message_that_was_not_retained(site):
    for topic in ("glyphd/hall/set", "sensor/a"):
        site.send(topic, "100", retain=True)
        site.send(topic, "250")
    site.reload({**DISPLAYS, "new": {"pages": {"all": {"topic": "sensor/#"}}}})
    assert site.texts("new") == {"all": "100"}
    assert site.texts("meter") == {"one": "250", "any": "250"}
    assert site.texts("hall") == {"main": "250"}
