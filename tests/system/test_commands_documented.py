"""Each model's page in the manual is complete, and its examples work."""
import re

import pytest
import yaml

from support import ROOT
from support.daemon import run_glyphd
from support.manual import code_blocks

PAGES = {path.stem: path.read_text() for path in sorted((ROOT / "docs" / "models").glob("*.md"))}


def test_each_page_names_every_option_command_and_argument(start_daemon):
    daemon = start_daemon({"buses": {"b": {"type": "virtual"}},
                           "displays": {"d": {"model": "sled", "bus": "b"}}})
    models = daemon.request("GET", "/v1/models").json
    assert {model["name"] for model in models} == set(PAGES)
    for model in models:
        page = PAGES[model["name"]]
        rows = dict(re.findall(r"^\| `(\w+)` \|(.*)", page[:page.index("## Commands")], re.M))
        address = [model["address"]["key"]] if "address" in model else []
        assert {*address, *(option["name"] for option in model["options"])} <= set(rows)
        rows = dict(re.findall(r"^\| `(\w+)` \|(.*)", page[page.index("## Commands"):], re.M))
        for command in model["commands"]:
            row = rows[command["name"]]
            assert all(f"`{argument['name']}`" in row for argument in command["arguments"]), row
            assert row.endswith("| yes |" if command["takes_over"] else "| no |"), row
        assert "tried on a real module" in page


@pytest.mark.parametrize("model", PAGES)
def test_the_examples_work(model, tmp_path, start_daemon):
    files = code_blocks(PAGES[model], "yaml")
    for text in files:
        (tmp_path / "example.yaml").write_text(text)
        result = run_glyphd("check", "-c", tmp_path / "example.yaml")
        assert result.returncode == 0, result.stderr

    # The examples name real devices, which a test must not open.
    config = yaml.safe_load(files[0])
    daemon = start_daemon({"buses": {name: {"type": "virtual"} for name in config["buses"]},
                           "displays": config["displays"]}).wait_healthy()
    requests = re.findall(r"curl -d '(.*?)'[\s\\]+localhost:8480/v1/displays/(\S+)", PAGES[model])
    assert requests and len(requests) == PAGES[model].count("curl ")
    for body, path in requests:
        assert daemon.post(path, body)["warnings"] == []
