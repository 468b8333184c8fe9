#!/usr/bin/env python3
"""Turns the web page, the OpenAPI document and the demo's configuration into C strings.

The page's scripts and styles are put inside it, because with a token only / may be fetched
without one. Their hashes become its content security policy.
"""
import base64
import hashlib
import json
import re
import sys
from pathlib import Path


def inline(page: Path, pattern: str, tag: str, html: str) -> tuple[str, str]:
    """Returns the page with those files inside it, and the sources that its policy must allow."""
    hashes: list[str] = []

    def replace(match: re.Match[str]) -> str:
        text = (page.parent / match[1]).read_text(encoding="utf-8")
        digest = base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
        hashes.append(f"'sha256-{digest}'")
        return f"<{tag}>{text}</{tag}>"

    return re.sub(pattern, replace, html), " ".join(hashes) or "'none'"


def c_array(name: str, text: str) -> str:
    lines = text.encode().splitlines(keepends=True)
    literals = "".join('\n"' + "".join(f"\\{byte:03o}" for byte in line) + '"' for line in lines)
    return f"const char {name}[] = {literals};\n"


def main(source: str, header: str, version: str, page: str, openapi: str, demo: str) -> None:
    html = Path(page).read_text(encoding="utf-8")
    html, styles = inline(Path(page), r'<link rel="stylesheet" href="([^"]+)">', "style", html)
    html, scripts = inline(Path(page), r'<script src="([^"]+)"></script>', "script", html)
    policy = (f"default-src 'none'; script-src {scripts}; style-src {styles}; "
              "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'")
    api = Path(openapi).read_text(encoding="utf-8").replace("@version@", version)
    assets = {
        "asset_page": html,
        "asset_openapi": json.dumps(json.loads(api), separators=(",", ":")) + "\n",
        "asset_demo": Path(demo).read_text(encoding="utf-8"),
    }
    Path(source).write_text("".join(c_array(name, text) for name, text in assets.items()))
    Path(header).write_text(f'#pragma once\n#define ASSET_PAGE_POLICY "{policy}"\n'
                            + "".join(f"extern const char {name}[];\n" for name in assets))


if __name__ == "__main__":
    main(*sys.argv[1:])
