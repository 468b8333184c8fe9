"""A client that is generated from /openapi.json takes the document's own examples."""
import json
import subprocess

from support import ROOT
from support.openapi import Description

PROGRAMS = ROOT / "tests/node_modules/.bin"


def test_the_examples_compile_and_a_wrong_one_does_not(start_daemon, tmp_path):
    daemon = start_daemon({"buses": {"trial": {"type": "virtual"}},
                           "displays": {"d": {"model": "sled", "bus": "trial"}}})
    served = daemon.request("GET", "/openapi.json")
    (tmp_path / "openapi.json").write_text(served.text)
    subprocess.run([PROGRAMS / "openapi-typescript", "openapi.json", "-o", "api.d.ts"],
                   cwd=tmp_path, check=True)

    api = Description(served.json)
    lines = ['import type { operations } from "./api";',
             'type Body<Name extends keyof operations> =',
             '  NonNullable<operations[Name]["requestBody"]>["content"];']
    for operation in api.operations.values():
        content = api.resolve(operation.get("requestBody", {})).get("content", {})
        lines += [f'({json.dumps(media["example"])}) satisfies '
                  f'Body<"{operation["operationId"]}">["{kind}"];'
                  for kind, media in content.items()]
    assert len(lines) > 10
    lines += ['({"command": "save", "slot": 0}) satisfies Body<"command">["application/json"];',
              "// @ts-expect-error",
              '({"text": "a", "align": 1}) satisfies Body<"setMain">["application/json"];']
    (tmp_path / "client.ts").write_text("\n".join(lines))
    compiled = subprocess.run([PROGRAMS / "tsc", "--strict", "--noEmit", "--lib", "es2022",
                               "client.ts"], cwd=tmp_path, capture_output=True, text=True)
    assert compiled.returncode == 0, compiled.stdout
