"""Every device command of every model, through both doors, and each argument's limits."""
import pytest

from support.decoders.dots import columns_of
from support.waiting import wait_for, wait_until

pytest_plugins = ["support.rig"]

DIAGONAL = ["." * y + "#" for y in range(8)]
COMMON = {"resume", "test_pattern", "identify"}
TAKES_OVER, LEAVES = True, False

COMMANDS = {
    "sc4dlitea": [
        ("ascii", {"text": "Hu"}, "01 62 48 75 20 20", TAKES_OVER),
        ("dots", {"mask": 9}, "01 63 09", TAKES_OVER),
        ("bcd", {"value": 107}, "01 64 01 07", TAKES_OVER),
        ("unsigned", {"value": 9999}, "01 66 27 0F", TAKES_OVER),
        ("signed", {"value": -999}, "01 67 FC 19", TAKES_OVER),
        ("save", {"slot": 19}, "01 73 13", LEAVES),
        ("restore", {"slot": 0}, "01 72 00", TAKES_OVER),
        ("toggle_dim", {}, "01 6E", LEAVES),
    ],
    "scdm168": [
        ("characters", {"codes": [9, 122]}, "FE 09 7A", TAKES_OVER),
        ("scroll", {"text": "z" * 30}, "FD" + " 7A" * 30, TAKES_OVER),
        ("scroll", {"codes": [0, 32, 9]}, "FD 00 20 09", TAKES_OVER),
        ("save_glyph", {"slot": 9, "bitmap": DIAGONAL}, "F9 09 F7 FB FD FE 7F BF DF EF", LEAVES),
        ("animation", {"direction": "LEFT", "location": 1}, "F8 03 01", TAKES_OVER),
        ("speed", {"level": 1}, "FA 31", LEAVES),
        ("save_startup", {}, "F7 1B", LEAVES),
    ],
    "quartron": [
        ("codes", {"codes": [10, 11, 12, 15], "dots": 9}, "09 AB CF", TAKES_OVER),
        ("codes", {"codes": [0, 1, 13, 14]}, "00 01 DE", TAKES_OVER),
    ],
    "sled": [
        ("ascii", {"text": "Err~"}, b"\x0cErr~", TAKES_OVER),
        ("ascii", {"text": "x", "at": 8}, b"\x108x", TAKES_OVER),
        ("ascii", {"text": "y", "append": True}, b"y", TAKES_OVER),
        ("number", {"value": -32768, "point": 0}, b"\x1108000", TAKES_OVER),
        ("number", {"value": 32767}, b"\x1147FFF", TAKES_OVER),
        ("cursor", {"style": "hidden"}, "04", TAKES_OVER),
        ("cursor", {"style": "flash"}, "05", TAKES_OVER),
        ("cursor", {"style": "invert"}, "06", TAKES_OVER),
        ("position", {"at": 3}, "10 33", LEAVES),
        ("flash", {"on": True}, "12", TAKES_OVER),
        ("flash", {"on": False}, "13", TAKES_OVER),
        ("nop", {}, "00", LEAVES),
        ("home", {}, "01", LEAVES),
        ("backspace", {}, "08", TAKES_OVER),
        ("erase", {}, "0C", TAKES_OVER),
        ("return", {}, "0D", LEAVES),
    ],
    "mr400": [
        ("digit", {"position": 3, "set": "hex", "code": 15}, "3F", TAKES_OVER),
        ("digit", {"position": 0, "set": "special", "code": 0}, "40", TAKES_OVER),
        ("marks", {"mask": 63}, "BF", TAKES_OVER),
    ],
}

# The set-up bytes and a blank picture, which follow a takeover.
REDRAWN = {"sc4dlitea": "01 63 00 01 61 00 00 00 00", "scdm168": "FE 20 20", "quartron": "00 FF FF",
           "sled": b"\x00\x13\x04\x0e\x0200000000", "mr400": "78 68 58 48 80"}

RANGES = {
    "sc4dlitea": [("dots", "mask", 0, 15), ("bcd", "value", 0, 9999),
                  ("unsigned", "value", 0, 9999), ("signed", "value", -999, 9999),
                  ("save", "slot", 0, 19), ("restore", "slot", 0, 19)],
    "scdm168": [("save_glyph", "slot", 0, 9), ("animation", "location", 0, 1),
                ("speed", "level", 0, 3)],
    "quartron": [("codes", "dots", 0, 15)],
    "sled": [("ascii", "at", 0, 8), ("number", "value", -32768, 32767), ("number", "point", 0, 4),
             ("position", "at", 0, 8)],
    "mr400": [("digit", "position", 0, 3), ("digit", "code", 0, 15), ("marks", "mask", 0, 63)],
}

# What a refusal must mention.
WRONG = {
    "sc4dlitea": [
        ("ascii", {"text": "12345"}, "0 to 4"), ("ascii", {"text": "W"}, "0123456789AbC"),
        ("save", {}, "slot"), ("toggle_dim", {"slot": 1}, "slot"), ("sav", {}, "save"),
        ("dots", {"mask": 1.5}, "0 to 15"), ("dots", {"mask": 1, "module": 1}, "module"),
    ],
    "scdm168": [
        ("characters", {"codes": [65]}, "2 numbers"), ("characters", {"codes": [0, 123]}, "122"),
        ("characters", {"codes": [10, 65]}, "0 to 9"), ("scroll", {"codes": [31]}, "32 to 122"),
        ("scroll", {"text": ""}, "1 to 30"), ("scroll", {"text": "a" * 31}, "1 to 30"),
        ("scroll", {"codes": [65] * 31}, "1 to 30"), ("scroll", {"text": "{"}, '"z"'),
        ("scroll", {}, "text or codes"), ("scroll", {"text": "a", "codes": [1]}, "text or codes"),
        ("save_glyph", {"slot": 0, "bitmap": ["#" * 9]}, "up to 8"),
        ("save_glyph", {"slot": 0, "bitmap": ["#"] * 9}, "1 to 8 rows"),
        ("animation", {"direction": "sideways", "location": 0}, "up, down, right"),
    ],
    "quartron": [
        ("codes", {"codes": [1, 2, 3]}, "4 numbers"), ("codes", {"codes": "1234"}, "4 numbers"),
        ("codes", {"codes": [1, 2, 3, 16]}, "0 to 15"), ("save", {"slot": 0}, "codes"),
    ],
    "sled": [
        ("ascii", {"text": "a\rb"}, '"~"'), ("ascii", {"text": "°"}, '"~"'),
        ("ascii", {"text": "a" * 33}, "0 to 32"),
        ("ascii", {"text": "a", "at": 0, "append": True}, "not both"),
        ("cursor", {"style": "beam"}, "hidden, flash"), ("flash", {"on": "maybe"}, "true or false"),
    ],
    "mr400": [("digit", {"position": 0, "set": "reserved", "code": 0}, "special")],
}


@pytest.fixture(params=["rest", "mqtt"])
def make_door(request, make_rig):
    """Gives a rig for a model, and a function that sends it a command."""
    def make(model):
        if request.param == "rest":
            rig = make_rig(model)
            return rig, rig.command
        broker = request.getfixturevalue("broker")
        client = broker.client("glyphd/d/state")
        rig = make_rig(model, top={"mqtt": broker.section})
        wait_until(lambda: client.messages, "the daemon has subscribed and published")
        return rig, lambda name, **arguments: client.publish("glyphd/d/command",
                                                             {"command": name, **arguments})
    return make


def test_the_tables_here_cover_the_catalogue(make_rig):
    models = [model for model in make_rig("sled").daemon.request("GET", "/v1/models").json
              if {command["name"] for command in model["commands"]} != COMMON]
    assert {model["name"] for model in models} == set(COMMANDS)
    for model in models:
        rows, commands = COMMANDS[model["name"]], model["commands"]
        assert {command["name"] for command in commands} == {row[0] for row in rows} | COMMON
        listed = {(command["name"], argument["name"]): argument
                  for command in commands for argument in command["arguments"]}
        assert set(listed) == {(name, key) for name, arguments, *_ in rows for key in arguments}
        assert set(RANGES[model["name"]]) == {(*key, argument["min"], argument["max"])
                                              for key, argument in listed.items()
                                              if argument["type"] == "integer"}


@pytest.mark.parametrize("model", COMMANDS)
def test_each_command_sends_its_bytes_and_resume_undoes_it(make_door, model):
    rig, send = make_door(model)
    for name, arguments, sent, takes_over in COMMANDS[model]:
        send(name, **arguments)
        rig.expect(sent)
        assert rig.daemon.get("d")["takeover"] == (name if takes_over else None)
        send("resume")
        if takes_over:
            rig.expect(REDRAWN[model])
    assert not rig.decoder.errors


@pytest.mark.parametrize("model, name", [("sc4dlitea", "   1"), ("quartron", "8.8.8.8."),
                                         ("sled", "d   "), ("mr400", "d   "), ("scdm168", "d ")])
def test_the_common_commands(make_door, model, name):
    rig, send = make_door(model)
    blank = rig.text()
    send("test_pattern")
    if model == "scdm168":
        columns = columns_of(wait_until(rig.decoder.rows))
        # An F has its stem at the left and its longer arm on top; the arrow's tip is on top too.
        assert (columns[0], columns[3], columns[5]) == (tuple(range(8)), (0, 3), (0,))
        assert [column[:1] for column in columns[9:]] == [(y,) for y in (3, 2, 1, 0, 1, 2, 3)]
    else:
        rig.shows("1.234")
    send("identify")
    rig.shows(name)
    send("resume")
    rig.shows(blank)


@pytest.mark.parametrize("model", COMMANDS)
def test_a_wrong_argument_is_refused_with_its_range_and_sends_nothing(make_rig, model):
    rig = make_rig(model)
    valid = {name: arguments for name, arguments, *_ in reversed(COMMANDS[model])}
    outside = [(name, {**valid[name], key: value}, f"{low} to {high}")
               for name, key, low, high in RANGES[model] for value in (low - 1, high + 1, "many")]
    for name, arguments, hint in outside + WRONG[model]:
        reply = rig.daemon.request("POST", "/v1/displays/d/command", {"command": name, **arguments})
        assert reply.status == 422 and hint in reply.json["error"], (name, arguments, reply.text)
    assert rig.daemon.get("d")["takeover"] is None
    name, arguments, sent, _ = COMMANDS[model][0]
    rig.command(name, **arguments)
    rig.expect(sent)


def test_a_refusal_over_mqtt_goes_to_the_error_topic(make_rig, broker):
    client = broker.client("glyphd/d/error", "glyphd/d/state")
    rig = make_rig("sc4dlitea", top={"mqtt": broker.section})
    wait_until(lambda: client.messages)
    client.publish("glyphd/d/command", {"command": "save", "slot": 20})
    wait_for(lambda: client.last_json("glyphd/d/error").get("topic"), "glyphd/d/command")
    assert "0 to 19" in client.last_json("glyphd/d/error")["error"]
    client.publish("glyphd/d/command", "toggle_dim")
    rig.expect("01 6E")
