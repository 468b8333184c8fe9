"""The topic that sums up what is wrong with a display."""
import pytest

from support.mqtt_site import Site
from support.waiting import wait_for, wait_until


@pytest.fixture
def site(start_daemon, broker):
    return Site(start_daemon, broker, {"hall": {}, "shed": {}})


def reason(site, display="hall"):
    return site.client.last_json(f"glyphd/{display}/problem")["reason"]


def test_a_refusal_is_its_own_displays_until_a_reload(site):
    site.send("glyphd/hall/light/set", "dim")
    site.send("glyphd/nobody/set", "1")
    error = wait_until(lambda: site.client.last_json("glyphd/hall/error"))["error"]
    wait_for(lambda: reason(site), f"refused glyphd/hall/light/set: {error}")
    assert reason(site, "shed") is None
    site.reload({"hall": {}})
    wait_for(lambda: reason(site), None)


def test_a_forgotten_set_is_a_problem_until_the_sender_adds_it(site):
    site.send("glyphd/hall", "1")
    wait_until(lambda: reason(site))
    site.send("glyphd/hall/set", "1")
    wait_for(lambda: reason(site), None)


def test_many_problems_are_counted(site):
    for number in range(11):
        warnings = site.daemon.post(f"hall/pages/p{number}", "🙂")["warnings"]
    wait_for(lambda: reason(site), "; ".join([*warnings[:8], "and 3 more"]))
