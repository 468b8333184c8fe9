"""The manual's own examples, so that tests run what readers copy."""
import re
import subprocess

from support import ROOT
from support.waiting import PATIENCE


def read_page(page):
    return (ROOT / "docs" / f"{page}.md").read_text()


def code_blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.M | re.S)


def section(page, heading):
    """The text under a heading, up to the next heading."""
    return re.search(rf"^#+ {re.escape(heading)}\n(.*?)(?=^##|\Z)", read_page(page), re.M | re.S)[1]


def example(page, heading, language, replacements=None):
    """That section's first block in the language. Each replacement must find its text."""
    text = code_blocks(section(page, heading), language)[0]
    for old, new in (replacements or {}).items():
        assert old in text
        text = text.replace(old, str(new))
    return text


def run_lines(lines, daemon, broker):
    """Runs curl and mosquitto_pub lines with a shell, pointed at this daemon and broker."""
    for line in lines.splitlines():
        assert line.startswith(("curl ", "mosquitto_pub ")), line
        line = re.sub("^curl ", "curl -sS --noproxy '*' --fail-with-body ", line)
        line = re.sub("^mosquitto_pub ", f"mosquitto_pub -h 127.0.0.1 -p {broker.port} ", line)
        line = re.sub(r"(localhost|http://127\.0\.0\.1):8480", daemon.url, line)
        assert daemon.url in line or str(broker.port) in line, line
        result = subprocess.run(line, shell=True, capture_output=True, text=True, timeout=PATIENCE)
        assert result.returncode == 0, (line, result.stdout, result.stderr)
