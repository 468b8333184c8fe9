"""The manual's links lead somewhere, and its general examples work."""
import re

import pytest

from support import ROOT
from support.daemon import run_glyphd
from support.manual import code_blocks, read_page, run_lines
from support.mqtt_site import Site

PAGES = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]


def anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_has_its_target():
    links = [(page, *link.partition("#")[::2]) for page in PAGES
             for link in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text())]
    assert len(links) > 50
    for page, name, anchor in links:
        target = page.parent / name if name else page
        assert target.exists() and (not anchor or anchor in anchors(target)), (page, name, anchor)


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in readme] == []


@pytest.mark.parametrize("page", ["../README", "configuration"])
def test_the_whole_configurations_are_fine(page, tmp_path):
    (tmp_path / "example.yaml").write_text(code_blocks(read_page(page), "yaml")[0])
    result = run_glyphd("check", "-c", tmp_path / "example.yaml")
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("page", ["../README", "api", "content", "troubleshooting"])
def test_the_requests_are_taken(page, start_daemon, broker):
    site = Site(start_daemon, broker, {"hall": {}})
    blocks = [block for block in code_blocks(read_page(page), "sh") if block.startswith("curl ")]
    assert blocks
    for block in blocks:
        run_lines(block, site.daemon, broker)
    site.sync()
    assert "refused" not in site.daemon.log


def test_the_readme_leaves_no_made_up_value(start_daemon, broker):
    site = Site(start_daemon, broker, {"hall": {}})
    run_lines(code_blocks(read_page("../README"), "sh")[1], site.daemon, broker)
    site.sync()
    assert site.client.texts("glyphd/hall/error") == []
    assert site.daemon.get("hall")["pages"] == {}


def test_the_path_in_the_architecture_is_the_codes():
    steps = re.findall(r"^\| `(\S+\.c)` \| `(\w+)` \|", read_page("architecture"), re.M)
    assert len(steps) > 8
    for name, function in steps:
        assert re.search(rf"^\w.*\b{function}\(", (ROOT / "daemon" / name).read_text(), re.M), name
