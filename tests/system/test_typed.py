"""YAML, secrets and payloads, as people type them."""
import os
import time

import pytest
import yaml

from support.daemon import run_glyphd
from support.waiting import wait_for

BUS = "buses:\n  b: {type: virtual}\ndisplays:\n"
HALL = BUS + "  hall:\n    model: sc4dlitea\n    bus: b\n"
COMMON = "x-common: &common {model: sc4dlitea, bus: b}\n"

# A ▸ stands where the error must point.
MISTAKES = [
    ("http: {listen: '0.0.0.0:8480', token: ▸null}", "token has no value"),
    ("http: {token: ▸~}", "token has no value"),
    ("x-a: &a NULL\nhttp: {token: ▸*a}", "token has no value"),
    ("mqtt: {username: a, password: ▸Null}", "password has no value"),
    ("http:\n  token: ▸${GLYPHD_UNSET}", "GLYPHD_UNSET is not set"),
    ("mqtt: {username: a, password: ▸'${GLYPHD_EMPTY}'}", "GLYPHD_EMPTY is empty"),
    ("mqtt:\n  password: ▸!secret mqtt_password", "password_file"),
    ("mqtt:\n  password: ▸!env_var A", "${NAME}"),
    ("displays: ▸!include displays.yaml", "one file"),
    ("▸```yaml\nhttp: {}\n```", "Markdown"),
    (HALL + "    pages: {p: {topic: t, map: {a=b: x, ▸a=b: y}}}", "repeated"),

    (HALL + "  ▸pages:\n    p: {text: a}", '"pages" is indented too little'),
    (HALL + "▸pages:\n  p: {text: a}", '"pages" is indented too little'),
    (HALL + "   ▸pages:\n    p: {text: a}", "indented as far"),
    (HALL + "    night:\n      from: '22:00'\n      to: '06:00'\n      ▸pages: {}", "too far"),
    (BUS + "  hall:\n    model: sled\n  ▸bus: b", '"bus" is indented too little'),
    ("buses:\n  b: {type: virtual}\n  ▸displays:\n    d: {}", '"displays" is indented too far'),
    (HALL + "  uid: ▸1", 'belongs to "hall" must be indented'),
    (HALL + "    pages:\n    ▸p: {text: a}", 'belongs to "pages" must be indented'),
    (HALL + "    pages:\n      ▸p:\n      text: a", 'belongs to "p" must be indented'),
    ("mqtt:\n▸username: a", 'belongs to "mqtt" must be indented'),
    (BUS + "  ▸night:\n    bus: b", '"model" is missing'),
    (HALL + "    pages:\n      ▸night: {priority: 1}", "one of topic"),

    (BUS + "  d: {▸model:sled, bus: b}", 'space is missing after the colon of "model"'),
    (BUS + "  d:\n    ▸model:sled\n    bus: b", 'after the colon of "model"'),
    (BUS + "  d:\r\n    bus: b\r\n    ▸model:sled\r\n    refresh: 0", 'after the colon of "model"'),
    (BUS + "  ▸d:{model: sled, bus: b}", 'after the colon of "d"'),
    ("mqtt:\n  ▸password:hunter2", 'after the colon of "password"'),
    ("mqtt: {▸password:hunter2}", 'after the colon of "password"'),
    ("mqtt:\n  ▸password = hunter2", "in the place of the ="),
    ("mqtt: {password: a,▸hunter2}", "holds a comma"),
    (HALL + "    pages: {p: {topic: t, scale: 0,▸001}}", "holds a comma"),
    (HALL + "    pages: {p: {topic: t, path: ▸}}", "path has no value"),
    (HALL + "    pages: {p: {topic: t, path:  ▸, decimals: 1}}", "path has no value"),
    (HALL + "    pages: {p: {topic: ▸$share/group}}", "$share/GROUP/TOPIC"),

    (COMMON + BUS + "  d: {<<: *common, uid: ▸0}", "from 1 to 255"),
    ("x-a: &a {uid: ▸0}\n" + HALL + "    <<: *a", "(through the alias on line 8)"),
    (BUS + "  d: {<<: {model: ▸slde}, bus: b}", 'did you mean "sled"'),
    (COMMON + BUS + "  d: {<<: [*common, ▸1]}", "each item after <<"),
    (COMMON + BUS + "  d: {<<: *common, ▸<<: *common}", "give it a list"),
    (COMMON + BUS + "  d: {<<: *common, bus: b, ▸bus: b}", "repeated"),
]


def check(tmp_path, text, **options):
    (tmp_path / "test.yaml").write_bytes(text.encode())
    return run_glyphd("check", "-c", "test.yaml", cwd=tmp_path, **options)


@pytest.mark.parametrize("marked, cause", MISTAKES)
def test_a_slip_has_its_place_and_real_cause(tmp_path, marked, cause):
    before = marked[:marked.index("▸")].split("\n")
    result = check(tmp_path, marked.replace("▸", ""), env={"GLYPHD_EMPTY": ""})
    assert result.returncode == 78
    assert result.stderr.startswith(f"test.yaml:{len(before)}:{len(before[-1]) + 1}: ")
    assert cause in result.stderr and "hunter2" not in result.stderr


@pytest.mark.parametrize("written, token", [
    ("${GLYPHD_TOKEN}", "from-outside"), ("'${GLYPHD_TOKEN}'", "from-outside"),
    ("a${GLYPHD_TOKEN}", "a${GLYPHD_TOKEN}"), ("'null'", "null")])
def test_which_token_gets_in(start_daemon, written, token):
    daemon = start_daemon({}, env={"GLYPHD_TOKEN": "from-outside"})
    daemon.stop()
    daemon.config_path.write_text(f"http:\n  listen: 127.0.0.1:{daemon.port}\n  token: {written}")
    daemon.start()
    for tried in ("from-outside", "${GLYPHD_TOKEN}", "a${GLYPHD_TOKEN}", "null"):
        answer = daemon.request("GET", "/v1/displays", headers={"Authorization": f"Bearer {tried}"})
        assert answer.status == (200 if tried == token else 401)


def test_a_secret_that_the_service_has_no_copy_of_asks_for_a_restart(tmp_path):
    (tmp_path / "mqtt-password").touch(0)
    (tmp_path / "copies").mkdir()
    (tmp_path / "copies/mqtt-password").write_text("\n")
    # Root reads any file unless it gives that up.
    wrapper = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] * (os.getuid() == 0)
    result = check(tmp_path, "mqtt: {username: a, password_file: mqtt-password}",
                   env={"CREDENTIALS_DIRECTORY": str(tmp_path / "copies")}, wrapper=wrapper)
    assert "Permission denied; a new secret needs a restart" in result.stderr


MERGES = """
.first: &first {text: one, align: right}
x-second: &second {text: two, priority: 3, <<: &inner {blink: true, align: center}}
buses: {b: {type: virtual}}
displays:
  d:
    <<: {model: sc4dlitea, bus: b}
    pages:
      own_after: {<<: *first, text: mine}
      own_before: {text: mine, <<: *first}
      listed: {<<: [*first, *second]}
      nested: {<<: *second}
      inner: {<<: *inner, text: x}
      just_a_key: {topic: t, map: {"<<": left}}
"""


def test_merge_keys_give_what_pyyaml_gives(start_daemon):
    daemon = start_daemon({})
    daemon.stop()
    daemon.config_path.write_text(
        f"http: {{listen: '127.0.0.1:{daemon.port}'}}" + MERGES.replace('"<<"', "<<"))
    daemon.start()
    for name, page in yaml.safe_load(MERGES)["displays"]["d"]["pages"].items():
        assert daemon.get("d")["pages"][name] == page


def test_merge_keys_cannot_blow_a_small_file_up(tmp_path):
    lines = ["x-0: &a0 {k: v}"]
    for n in range(1, 12):
        members = ", ".join(f"k{i}: {{<<: *a{n - 1}}}" for i in range(8))
        lines.append(f"x-{n}: &a{n} {{{members}}}")
    assert "too many values" in check(tmp_path, "\n".join(lines)).stderr


@pytest.fixture
def hall(start_daemon):
    return start_daemon({"buses": {"b": {"type": "virtual"}},
                         "displays": {"hall": {"model": "sc4dlitea", "bus": "b"}}},
                        env={"TZ": "XXX-5"})


def test_a_bare_nan_replaces_the_old_value(hall):
    for word in ("NaN", "-Infinity"):
        hall.post("hall", "21.5")
        hall.post("hall", f'{{"number": {word}}}')
        wait_for(lambda: hall.get("hall")["text"], "----")


def test_a_countdown_takes_a_moment_in_many_forms(hall):
    end = int(time.time()) + 3 * 3600 + 30 * 60 + 30
    for value in ("PT3H30M30S", end, end * 1000,
                  time.strftime("%Y-%m-%d %H:%M:%S", time.gmtime(end + 5 * 3600)),
                  time.strftime("%Y-%m-%dT%H:%M:%S+0100", time.gmtime(end + 3600))):
        hall.post("hall", "0")
        hall.post("hall", {"countdown": value})
        assert hall.get("hall")["text"] in ("3h30", "3h31")
