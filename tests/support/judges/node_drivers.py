"""johnny-five and tm1637 from npm, which drivers.js runs."""
import json
import subprocess
from pathlib import Path

from support.judges.two_wire import read_frames
from support.waiting import PATIENCE


def run(driver, pictures, options):
    return json.loads(subprocess.run(
        ["node", Path(__file__).with_name("drivers.js")], check=True, stdout=subprocess.PIPE,
        input=json.dumps({"driver": driver, "pictures": pictures, "options": options}).encode(),
        timeout=PATIENCE).stdout)


def npm_tm1637(pictures):
    return [read_frames(changes) for changes in run("tm1637", pictures, {})]


def johnny_five(pictures, **options):
    return [[(bytes(frame), address) for frame, address in frames]
            for frames in run("johnnyFive", pictures, options)]
