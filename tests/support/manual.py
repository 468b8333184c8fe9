"""Examples from the manual, pointed at a test's own daemon and broker."""
import re
import subprocess

from support import ROOT
from support.waiting import PATIENCE


def code_blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def read_page(name):
    return (ROOT / name).read_text()


def run_lines(lines, daemon, broker):
    """Runs curl and mosquitto_pub lines with a shell, and insists that the daemon refuses none."""
    for line in lines.splitlines():
        assert line.startswith(("curl ", "mosquitto_pub ")), line
        line = re.sub("^curl ", "curl -sS --noproxy '*' --fail-with-body ", line)
        line = re.sub("^mosquitto_pub ", f"mosquitto_pub -h 127.0.0.1 -p {broker.port} ", line)
        line = line.replace("localhost:8480", daemon.url)
        assert "127.0.0.1" in line, line
        result = subprocess.run(line, shell=True, capture_output=True, text=True, timeout=PATIENCE)
        assert result.returncode == 0, (line, result.stdout, result.stderr)
