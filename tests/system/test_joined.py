"""Two modules as one display of eight digits."""
import pytest

from support.decoders.sc4dlitea import Chain
from support.waiting import wait_until

pytest_plugins = ["support.rig"]


@pytest.fixture
def rig(make_rig):
    return make_rig("sc4dlitea", 38400, uid=[3, 2])


def test_content_spans_the_modules_in_the_listed_order(rig):
    for content, shown in [("1234.5678", "1234.5678"), ("-1", "      -1"), ("nan", "-" * 8),
                           ({"text": "HELP", "align": "center"}, "  HELP  ")]:
        assert rig.show(content, shown)["modules"] == 2
    assert rig.decoder.text(3) == "  HE"


def test_only_the_module_that_changed_is_sent(rig):
    rig.daemon.post("d", "1")
    rig.expect("02 61 00 00 00 22")
    rig.daemon.post("d", {"text": "1      1"})
    rig.expect("03 61 22 00 00 00")


def test_text_scrolls_across_both(rig):
    strip = " " * 8 + "0123456789" + " " * 8
    windows = {strip[start:start + 8] for start in range(len(strip) - 7)}
    rig.daemon.post("d", {"text": "0123456789", "scroll_step": "60ms"})

    def seen():
        """The left module is drawn first, so a picture may be read after the right one."""
        chain, pictures = Chain(), set()
        for frame in list(rig.decoder.frames):
            chain.feed(frame)
            if frame[:2] == b"\2a":
                pictures.add(chain.text(3, 2))
        return pictures

    # Once the text has left the right module, that is not sent again.
    wait_until(lambda: seen() >= {window for window in windows if window[4] != " "}, seen)
    assert seen() <= windows
    wait_until(lambda: "9   " in rig.decoder.modules[3].history)


def test_a_command_goes_to_each_module_or_to_the_one_named(rig):
    for module, sent in [({}, "03 73 04 02 73 04"), ({"module": 1}, "02 73 04"),
                         ({"module": 0}, "03 73 04")]:
        rig.command("save", slot=4, **module)
        rig.expect(sent)
    reply = rig.daemon.request("POST", "/v1/displays/d/command",
                               {"command": "save", "slot": 4, "module": 2})
    assert reply.status == 422 and "0 to 1" in reply.json["error"]


def test_resume_redraws_only_the_module_that_was_taken_over(rig):
    rig.command("bcd", value=1, module=1)
    rig.command("resume")
    rig.command("save", slot=0, module=0)
    rig.expect("02 64 00 01  02 63 00  02 61 00 00 00 00  03 73 00")


def test_self_tests(rig):
    rig.command("test_pattern")
    rig.shows("1.2345678")
    rig.command("identify")
    rig.shows("   3   2")
    rig.show("88888888", "88888888")
    rig.command("identify", module=1)
    rig.shows("----   2")


def test_dimming_reaches_both(rig):
    rig.light({"brightness": 20})
    rig.expect("03 6E 02 6E")
