"""The manual's own examples, so that tests run what readers copy."""
import re

from support import ROOT


def section(page, heading):
    """The text under a heading of docs/PAGE.md, up to the next heading."""
    text = (ROOT / "docs" / f"{page}.md").read_text()
    return re.search(rf"^#+ {re.escape(heading)}\n(.*?)(?=^##|\Z)", text, re.M | re.S)[1]


def example(page, heading, language, replacements=None):
    """That section's first block in the language. Each replacement must find its text."""
    text = re.search(rf"^```{language}\n(.*?)^```", section(page, heading), re.M | re.S)[1]
    for old, new in (replacements or {}).items():
        assert old in text
        text = text.replace(old, str(new))
    return text
