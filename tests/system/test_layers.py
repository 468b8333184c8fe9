"""Includes point down only, as docs/architecture.md says."""
import graphlib
import re

from support import ROOT

LAYERS = ["protocols", "base", "content", "config", "bus", "display", "saved", "api", "cli",
          "daemon"]
SOURCES = [*(ROOT / "protocols").glob("*.[ch]"), *(ROOT / "daemon").rglob("*.[ch]")]


def name_of(path):
    return str(path.relative_to(ROOT)).removeprefix("daemon/")


def layer_of(name):
    return LAYERS.index(name.split("/")[0] if "/" in name else "daemon")


def includes(path):
    found = re.findall(r'^#include "(.*)"', path.read_text(), re.MULTILINE)
    return [name for name in found if name not in ("version.h", "assets.h")]


def test_no_include_points_up():
    assert len(SOURCES) > 100
    assert [(name_of(path), name) for path in SOURCES for name in includes(path)
            if layer_of(name) > layer_of(name_of(path))] == []


def test_no_modules_need_each_other():
    needs = {}
    for path in SOURCES:
        module = name_of(path)[:-2]
        needs.setdefault(module, set()).update({name[:-2] for name in includes(path)} - {module})
    assert len(list(graphlib.TopologicalSorter(needs).static_order())) == len(needs)


def test_protocols_are_pure_and_the_daemon_names_no_model():
    for path in SOURCES:
        text = path.read_text()
        if path.parent.name == "protocols":
            assert set(re.findall(r"#include <(.*)\.h>", text)) <= {
                "assert", "stdbool", "stddef", "stdint", "string"}, path
        else:
            assert not re.search(r"sc4dlite|scdm168|quartron|\bsled\b|mr400|tm1637|max7219|ht16k33",
                                 text, re.I), path
