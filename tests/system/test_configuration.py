"""glyphd check: every mistake has its place and its cause."""
import re

import pytest

from support import ROOT
from support.daemon import run_glyphd

BUS = "buses:\n  b: {type: serial, device: /nowhere}\ndisplays:\n"
ONE = BUS + "  d: {model: sc4dlitea, bus: b, "

# A ▸ stands where the error must point.
MISTAKES = [
    ("▸", "empty"),
    ("▸- a", "must hold keys"),
    ("▸mqqt: {}", 'unknown key "mqqt"; did you mean "mqtt"?'),
    ("mqtt: {}\n▸mqtt: {}", "repeated"),
    ("mqtt: {port: 1, ▸Port: 2}", "repeated"),
    ("mqtt: {port: ▸70000}", "from 1 to 65535"),
    ("mqtt: {host: ▸'mqtt://me:secret@host'}", "a name or an address alone"),
    ("mqtt: {prefix: ▸homeassistant}", "must differ"),
    ("mqtt: {prefix: ▸a/+}", "without + or #"),
    ("mqtt: {username: a, password: secret, ▸password_file: b}", "not both"),
    ("mqtt: {username: a, password_file: ▸missing}", "No such file"),
    ("mqtt:\n  username: a\n  password: ▸!secret mqtt", "!secret"),
    ("mqtt: {▸tls: {cert_file: a}}", "go together"),
    ("http: {listen: ▸'0.0.0.0:8480'}", "needs a token"),
    ("http: {listen: ▸'example:8480'}", "IP address"),
    ("http:\n  token:▸ #secret", "needs quotes"),
    ("http: {cors_origins: [▸'https://a/']}", "without a / at the end"),
    ("http:\n▸\tlisten: 1", "not tabs"),
    ("http:\n  hosts:\u00a0a\n  token▸: b", "mapping values"),
    ("http: ▸listen:\u00a01", "no-break space"),
    ("http: {}\n---\n▸mqtt: {}", "second document"),
    ("http: {}\n# é ▸\x01", "control characters"),
    ("http: &a {hosts: ▸*a}", "alias"),
    ("buses:\n  ▸a b: {type: virtual}", "not a name"),
    ("buses:\n  b: {type: ▸serail}", 'did you mean "serial"?'),
    ("buses:\n  ▸b: {type: serial}", '"device" is missing'),
    ("buses:\n  b: {type: serial, ▸devise: /a}", 'did you mean "device"?'),
    ("buses:\n  b: {type: i2c, device: /a, ▸baud: 9600}", 'unknown key "baud"'),
    ("buses:\n  b: {type: virtual, gap: ▸5}", "with its unit"),
    ("buses:\n  a: {type: serial, device: /a}\n  ▸b: {type: serial, device: /a}", "same device"),
    ("buses:\n  b: {type: gpio, chip: c, enable: 1, clock: ▸0x1, data: 2}", "same line"),
    ("buses:\n  b: {type: serial, device: /a, gap: ▸9ms}\n"
     "displays: {d: {model: sc4dlitea, bus: b}}", "below the 10ms"),
    ("buses:\n  b: {type: serial, device: /a, baud: ▸2400}\n"
     "displays: {d: {model: sc4dlitea, bus: b}}", "9600, 19200, 38400"),
    (BUS + "  d: {model: ▸sc4dlite, bus: b}", 'did you mean "sc4dlitea"?'),
    (BUS + "  d: {▸modle: sled, bus: b}", 'did you mean "model"?'),
    (BUS + "  d: {model: sled, bus: ▸B}", 'did you mean "b"?'),
    (BUS + "  d: {model: quartron, bus: ▸b}", "it takes gpio"),
    (BUS + "  d: {model: sled, bus: b, ▸uid: 1}", 'unknown key "uid"'),
    (ONE + "uid: 1}\n  e: {model: sled, bus: ▸b}", "cannot share"),
    (ONE + "uid: 1}\n  e: {model: sc4dlitea, bus: b, uid: [2, ▸1]}", "display d already has it"),
    (ONE + "uid: 255}\n  ▸e: {model: sc4dlitea, bus: b}", "uid 255 is repeated"),
    (ONE + "uid: ▸30}", "reserved"),
    (ONE + "uid: ▸0}", "from 1 to 255"),
    (ONE + "uid: ▸[]}", "empty list"),
    (ONE + "on_stop: ▸off}", "blank, mark or keep"),
    (ONE + "refresh: ▸'01:30'}", "must be a duration"),
    (ONE + "night: {from: ▸'25:00', to: '06:00', state: off}}", "00:00 to 23:59"),
    (ONE + "▸night: {from: '22:00', to: '06:00'}}", "needs a brightness"),
    (ONE + "pages: {p: {clock: ▸%H:%M}}}", "put quotes"),
    (ONE + "pages: {▸p: {priority: 1}}}", "one of topic, text"),
    (ONE + "pages: {p: {text: a, ▸number: 1}}}", "do not go together"),
    (ONE + "pages: {p: {text: é, ▸unit: x}}}", "only with number"),
    (ONE + "pages: {p: {number: ▸'1,234'}}}", "ambiguous"),
    (ONE + "pages: {p: {topic: ▸'a/#/b'}}}", "not a valid topic"),
    (ONE + "pages: {p: {▸bitmap: ['#']}}}", "needs a matrix"),
]


def check(tmp_path, content):
    path = tmp_path / "test.yaml"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return run_glyphd("check", "-c", "test.yaml", cwd=tmp_path)


@pytest.mark.parametrize("marked, cause", MISTAKES)
def test_a_mistake_has_its_place_and_cause(tmp_path, marked, cause):
    before = marked[:marked.index("▸")].split("\n")
    result = check(tmp_path, marked.replace("▸", ""))
    assert result.returncode == 78
    assert result.stderr.startswith(f"test.yaml:{len(before)}:{len(before[-1]) + 1}: ")
    assert cause in result.stderr and result.stderr.count("\n") == 1
    assert "secret" not in result.stderr.replace("!secret", "")


def test_aliases_cannot_blow_a_small_file_up(tmp_path):
    lines = ["a0: &a0 [x, x, x, x, x, x, x, x]"]
    lines += [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 8)}]" for n in range(1, 12)]
    assert "too many values" in check(tmp_path, "\n".join(lines)).stderr


def test_two_links_to_one_device_are_one_device(tmp_path):
    (tmp_path / "device").touch()
    (tmp_path / "link").symlink_to("device")
    result = check(tmp_path, "buses: {a: {type: serial, device: device},"
                             " b: {type: serial, device: link}}")
    assert "same device" in result.stderr


def test_check_opens_no_device_and_no_socket(tmp_path, make_wire):
    wire = make_wire()
    (tmp_path / "test.yaml").write_text(
        f"mqtt: {{host: 127.0.0.1}}\nbuses: {{b: {{type: serial, device: {wire.path}}}}}")
    result = run_glyphd("check", "-c", tmp_path / "test.yaml",
                        env={"ASAN_OPTIONS": "detect_leaks=0"},
                        wrapper=["/usr/bin/strace", "-f", "-e", "trace=openat,socket"])
    assert result.returncode == 0 and "test.yaml" in result.stderr
    assert not re.search(r"socket\(|/dev/|wire0", result.stderr)


def test_the_shipped_files_are_fine():
    paths = sorted((ROOT / "config").glob("**/*.yaml"))
    assert len(paths) >= 8
    for path in paths:
        result = run_glyphd("check", "-c", path)
        assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("arguments, code, words", [
    (["--help"], 0, "glyphd program DEVICE"),
    (["--version"], 0, "glyphd 1."),
    (["--frobnicate"], 64, "--help"),
    (["chekc"], 64, 'did you mean "check"?'),
    (["check", "extra"], 64, "unexpected argument: extra"),
    (["check", "--uid", "1"], 64, "--uid does not go"),
    (["demo", "--listen", "0.0.0.0:8480"], 64, "loopback"),
    (["demo", "--mqtt", "127.0.0.1:x"], 64, "HOST:PORT"),
    (["-c", "/nowhere.yaml"], 78, "/nowhere.yaml:1:1: cannot read"),
])
def test_the_command_line(arguments, code, words):
    result = run_glyphd(*arguments)
    assert result.returncode == code
    assert words in (result.stderr if code else result.stdout)
