"""The MR400's own ways, on a serial line. I2C is tested against a real kernel."""
import termios

import pytest

pytest_plugins = ["support.rig"]

BLANK = "78 68 58 48 80"


@pytest.mark.parametrize("baud", [1200, 9600, 115200])
def test_opening_sends_all_five_bytes(make_rig, baud):
    rig = make_rig("mr400", baud, settle=False)
    rig.expect(BLANK)
    assert termios.tcgetattr(rig.wire.slave)[5] == getattr(termios, f"B{baud}")


def test_only_what_changed_is_sent(make_rig):
    rig = make_rig("mr400")
    for text, sent in [("OOIH", "30 20 11 40"), ("OOIL", "41"), ("001L", ""),
                       ("1200", "31 22 10 00"), ("1201", "01"), ("12.01", "82"), ("12:01", "90"),
                       ("22:09", "32 09")]:
        rig.daemon.post("d", {"text": text})
        rig.expect(sent)
    rig.replug()
    rig.expect("32 22 10 09 90")


def test_a_refresh_sends_all_five(make_rig):
    make_rig("mr400", refresh="50ms", settle=False).expect(f"{BLANK} " * 3)


def test_how_content_looks(make_rig):
    rig = make_rig("mr400")
    for content, shown in [
        ("12:34", "12:34"), ("1:234", "1.234"), ({"text": "9:05", "align": "right"}, " 9:05"),
        ({"countdown": 0}, "00:00"), ("123'4", "123'4"),
        ({"number": 25, "unit": "°"}, " 25' "), ("1'234", "1234"), ("9:05", " 9:05"),
        ({"number": 21.5, "unit": "°C"}, "21.5'C"), ({"number": 21.5, "unit": "°"}, "21.5' "),
        ("OIAB", "01ab"), ("help", "hELP"), ("none", "----"), ({"bar": 50}, "oo  "),
        ({"number": 12, "unit": "s"}, "12 S"),
        ({"segments": [0x02, 0x04, 0x90, 0x20]}, "↗↘↙.↖"), ({"segments": [1, 0x3F]}, "¯0  "),
    ]:
        assert rig.show(content, shown)["warnings"] == []


def test_what_it_cannot_show(make_rig):
    rig = make_rig("mr400")
    [warning] = rig.show({"number": 230, "unit": "V"}, " 230")["warnings"]
    assert '"V"' in warning
    reply = rig.daemon.request("PUT", "/v1/displays/d", {"segments": [0x49]})
    assert reply.status == 422 and "0x49" in reply.json["error"]
    assert rig.daemon.get("d")["text"] == "230V"
