"""Bound pages through REST, which may read nothing outside mqtt.browse."""
import json

import pytest

from support.mqtt_site import DASHES, Site, site_config
from support.waiting import wait_for, wait_until

HALL = {"hall": {}}
BROWSE = ["open/#", "room/+/t"]
SECRET = {"hidden_key": "4711"}


@pytest.fixture
def site(start_daemon, broker):
    for topic in ("secret/a", "room/a/h"):
        broker.pub(topic, "-r", "-q", "1", "-m", json.dumps(SECRET))
    return Site(start_daemon, broker, HALL, browse=BROWSE)


def put(site, page, name="p"):
    return site.daemon.request("PUT", f"/v1/displays/hall/pages/{name}", page)


def assert_nothing_leaked(site):
    said = [site.daemon.request("GET", path).text
            for path in ("/v1/displays", "/v1/status", "/v1/topics", "/metrics")]
    said += [site.client.last("glyphd/hall/state")]
    assert [text for text in said if "4711" in text or "hidden_key" in text] == []


def test_a_page_follows_its_topic_until_it_is_replaced_or_removed(site):
    site.send("open/a", {"t": 21.46}, retain=True)
    page = {"topic": "open/a", "path": "t", "decimals": 1}
    assert put(site, page).status == 200
    wait_for(lambda: site.texts("hall"), {"p": "21.5"})
    assert (site.daemon.get("hall/pages/p"), site.daemon.get("hall")["configured"]) == (page, [])
    site.send("open/a", {"t": 1.25})
    assert put(site, {**page, "decimals": 2}).json["texts"] == {"p": "1.25"}
    site.send("glyphd/hall/pages/p/set", "7")
    site.send("open/a", {"t": 2})
    assert (site.texts("hall"), site.daemon.get("hall")["sources"]) == ({"p": "7"}, {})
    put(site, page)
    site.daemon.delete("hall/pages/p")
    site.send("open/a", {"t": 3})
    assert site.texts("hall") == {}


def test_it_starts_with_the_value_that_was_picked_at_its_real_age(site):
    def is_listed():
        site.client.publish("open/a", {"t": 21.5})
        return site.daemon.request("GET", "/v1/topics").json["topics"]

    wait_until(is_listed)
    site.sync()
    page = {"topic": "open/a", "path": "t"}
    assert put(site, page).json["texts"] == {"p": "21.5"}
    state = put(site, {**page, "stale_after": "1ms"}, "old").json
    assert state["texts"]["old"] == DASHES and "stale" in state["sources"]["old"]["problem"]


def test_an_older_retained_value_does_not_replace_the_one_that_was_picked(site):
    def listed():
        topics = site.daemon.request("GET", "/v1/topics").json["topics"]
        return [topic["values"][0]["value"] for topic in topics]

    site.send("open/a", "100", retain=True)
    wait_for(listed, ["100"])
    site.send("open/a", "250")
    wait_for(listed, ["250"])
    put(site, {"topic": "open/a"})
    site.sync()
    assert site.texts("hall") == {"p": "250"}


def test_it_is_saved_and_outlives_its_ttl(site):
    put(site, {"topic": "open/a", "ttl": "10ms"}, "brief")
    put(site, {"topic": "open/a", "show_if": {"topic": "room/x/t", "above": 1}})
    site.sync()
    site.send("room/x/t", "2")
    site.send("open/a", "5")
    wait_until(lambda: site.client.last("glyphd/hall/event"))
    with site.stopped():
        pass
    assert site.texts("hall") == {"p": "5"}
    site.send("open/a", "6")
    assert site.texts("hall")["p"] == "6"
    wait_for(lambda: len(site.client.texts("glyphd/hall/event")), 2)


def test_no_topic_or_filter_reaches_beyond_browse(site):
    for topic in ("secret/a", "#", "+/a", "room/#", "room/+/+", "room/a/t/#", "opens", "/open/a",
                  "Open/a", "$SYS/#", "$share/g/secret/a", "$share/open/secret/a",
                  "$share/g/open/a"):
        for key, page in [("topic", {"topic": topic, "path": "x"}),
                          ("topic", {"TOPIC": topic}),
                          ("show_if", {"text": "a", "show_if": {"topic": topic}}),
                          ("valid_if", {"topic": "open/a", "valid_if": {"topic": topic}})]:
            for path in ("hall/pages/p", "hall"):
                reply = site.daemon.request("POST", f"/v1/displays/{path}", page)
                assert reply.status == 403, page
                assert reply.json["error"].startswith(f"{key}: {topic} is not within mqtt.browse")
    assert put(site, '{"topic": "open/a", "TOPIC": "secret/a"}').status == 422
    site.sync()
    assert site.daemon.get("hall")["sources"] == {}
    assert_nothing_leaked(site)


def test_a_wider_page_of_the_file_brings_it_nothing_more(site):
    site.reload({**HALL, "other": {"pages": {"all": {"topic": "#", "path": "t",
                                                     "where": {"id": 1}}}}}, browse=BROWSE)
    put(site, {"topic": "open/#", "as": "text"})
    put(site, {"topic": "room/+/t", "path": "x"}, "q")
    for payload in (SECRET, "4711", '{"hidden_key": '):
        site.send("secret/a", payload)
        site.send("room/a/h", payload)
    assert_nothing_leaked(site)


def test_without_browse_nothing_is_allowed(site):
    site.reload(HALL)
    reply = put(site, {"topic": "open/a"})
    assert (reply.status, "mqtt.browse" in reply.json["error"]) == (403, True)


def test_mqtt_and_notifications_never_take_one(site):
    for page in ({"topic": "open/a"}, {"text": "a", "show_if": {"topic": "open/a"}}):
        assert site.daemon.request("POST", "/v1/displays/hall/notify", page).status == 422
        for topic in ("set", "pages/p/set", "notify"):
            site.send(f"glyphd/hall/{topic}", page)
    wait_for(lambda: len(site.client.texts("glyphd/hall/error")), 6)
    assert "configuration file or from REST" in site.client.last("glyphd/hall/error")
    state = site.daemon.get("hall")
    assert (state["pages"], state["sources"], state["notifications"]) == ({}, {}, [])


@pytest.mark.parametrize("how", ["reload", "restart"])
def test_it_shows_dashes_while_browse_no_longer_covers_it(site, broker, how):
    site.reload(HALL, browse=True)
    put(site, {"topic": "secret/a", "path": "x"}, "keys")
    put(site, {"topic": "open/a", "valid_if": {"topic": "secret/b", "is": 1}}, "test")
    put(site, {"topic": "secret/b"})
    site.sync()
    site.send("secret/b", "4711", retain=True)
    assert site.texts("hall")["p"] == "4711"
    if how == "reload":
        site.reload(HALL, browse=BROWSE)
    else:
        with site.stopped():
            site.daemon.write_config(site_config(broker, HALL, browse=BROWSE))
    site.send("secret/b", "4711")
    wait_for(lambda: site.state("hall")["texts"], dict.fromkeys(["keys", "test", "p"], DASHES))
    assert all("mqtt.browse" in source["problem"]
               for source in site.daemon.get("hall")["sources"].values())
    assert_nothing_leaked(site)
    site.reload(HALL, browse=True)
    wait_for(lambda: site.texts("hall")["p"], "4711")
