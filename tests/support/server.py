"""Somebody else's server, run privately for the length of a test."""
import contextlib
import os
import shutil
import subprocess

from support.ports import is_listening
from support.waiting import wait_until


@contextlib.contextmanager
def serving(folder, port, name, *arguments):
    program = shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin")
    assert program, f"{name} is not installed"
    log_path = folder / f"{name}.log"
    with open(log_path, "wb") as log:
        process = subprocess.Popen([program, *arguments], cwd=folder, stderr=log)
    try:
        wait_until(lambda: is_listening(port) or process.poll() is not None, log_path.read_text)
        assert process.poll() is None, log_path.read_text()
        yield
    finally:
        process.kill()
        process.wait()
