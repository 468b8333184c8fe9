"""Other spellings of the same address, as proxies and strict clients send them."""
import urllib.request

import pytest

from support.event_stream import read_events
from support.waiting import PATIENCE


@pytest.fixture
def daemon(start_daemon):
    return start_daemon({"buses": {"trial": {"type": "virtual"}},
                         "displays": {"d": {"model": "sled", "bus": "trial"}}})


def test_a_whole_url_is_served(daemon):
    assert '"text":"21.5"' in daemon.curl("/", "-d", "21.5", "--request-target",
                                          f"{daemon.url}/v1/displays/d")
    for target in (daemon.url, f"{daemon.url}?display=d", "HTTPS://localhost/"):
        assert "<html" in daemon.request("GET", target).text


def test_its_host_counts_in_place_of_the_header(daemon):
    assert daemon.request("GET", "http://other.invalid/v1/status",
                          headers={"Host": "localhost"}).status == 403
    assert daemon.request("GET", f"{daemon.url}/v1/status",
                          headers={"Host": "other.invalid", "Origin": daemon.url}).status == 200


def test_letters_may_be_percent_encoded_anywhere(daemon):
    assert daemon.request("GET", "/v%31/%64isplays/%64").json["name"] == "d"
    for target in ("/v1%2Fstatus", "/v1/status%00", "/v1/status%", "/v1/status%6",
                   "/v1/displays/%2564", "/v1/events?display=d%00", "/v1/events?%64isplay=e"):
        assert daemon.request("GET", target).status == 404, target
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            f"{daemon.url}/v1/events?display=%64", timeout=PATIENCE) as stream:
        name, state = next(read_events(stream))
    assert (name, state["name"]) == ("state", "d")
