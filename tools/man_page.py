#!/usr/bin/env python3
"""Prints a page of the manual as a man page, after reshaping what a terminal shows badly."""
import re
import subprocess
import sys
from pathlib import Path

OTHER_PAGES = {"operation.md": "glyphd(8)", "configuration.md": "glyphd.yaml(5)"}


def spell_link(link: re.Match[str]) -> str:
    label, target = link[1], link[2].partition("#")[0]
    target = OTHER_PAGES.get(target, target)
    if not target:
        return label
    return target if label.endswith(".md") else f"{label} ({target})"


def split_row(row: str) -> list[str]:
    return [cell.strip().replace(r"\|", "|") for cell in re.split(r"(?<!\\)\|", row)[1:-1]]


def table_as_list(table: re.Match[str]) -> str:
    """Three columns of prose do not fit in 80, so each row becomes a term and its description."""
    heads, _, *rows = map(split_row, table[0].splitlines())
    main = max(range(1, len(heads)), key=lambda column: sum(len(row[column]) for row in rows))
    entries = []
    for row in rows:
        notes = [f"{heads[column]}: {row[column]}" for column in range(1, len(heads))
                 if column != main and row[column]]
        text = " ".join(part.rstrip(".") + "." for part in [row[main], *notes] if part != "none")
        entries.append(f"{row[0]}\n: {text.replace('Default: required', 'Required')}\n")
    return "\n".join(entries)


def reshape_prose(text: str) -> str:
    text = re.sub(r"\[([^\]]+)\]\(([^)]+)\)", spell_link, text)
    text = re.sub(r"(?m)(^\|.*\n)+", table_as_list, text)
    text = re.sub(r"(?m)^## (.*)", lambda heading: f"# {heading[1].upper()}", text)
    return re.sub(r"(?m)^####+ ", "### ", text)


def reshape(manual: str) -> str:
    body = "## Description\n" + manual.partition("\n")[2]
    # By custom the synopsis comes first.
    body = re.sub(r"(?s)\A(.*?\n)(## Synopsis\n.*?\n)(?=## )", r"\2\1", body)
    parts = re.split(r"(?ms)(^```.*?^```$)", body)
    return "".join(part if part.startswith("```") else reshape_prose(part) for part in parts)


def main(md2man: str, source: str, name: str, section: str, summary: str, version: str) -> None:
    others = ", ".join(page for page in OTHER_PAGES.values() if page != f"{name}({section})")
    markdown = (f'{name.upper()} {section} "" "glyphd {version}"\n===\n\n'
                f"# NAME\n\n{name} - {summary}\n\n"
                f"{reshape(Path(source).read_text(encoding='utf-8'))}\n"
                f"# SEE ALSO\n\n{others}\n\n"
                "The .md pages named here are in share/doc/glyphd under the installation's "
                "prefix, such as /usr.\n")
    roff = subprocess.run([md2man], input=markdown, stdout=subprocess.PIPE, encoding="utf-8",
                          check=True).stdout
    # Examples need the width, and a name must not be split by a hyphen that is not its own.
    roff = roff.replace(".RS\n\n.nf", ".RS 2\n.nf").replace("\n.SH NAME", "\n.nh\n.ad l\n.SH NAME")
    # Otherwise a list would seem to belong to the term before it.
    roff = roff.replace(".RS\n.IP", ".PP\n.RS 0\n.IP")
    sys.stdout.buffer.write(roff.encode())


if __name__ == "__main__":
    main(*sys.argv[1:])
