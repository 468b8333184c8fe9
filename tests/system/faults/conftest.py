import contextlib
import subprocess
from pathlib import Path

import pytest

pytest.register_assert_rewrite("support.bystander")

from support.bystander import Bystander  # noqa: E402
from support.certificates import Authority  # noqa: E402
from support.decoders.sc4dlitea import Chain  # noqa: E402


@pytest.fixture(scope="session")
def shim(tmp_path_factory):
    library = tmp_path_factory.mktemp("shim") / "shim.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-D_GNU_SOURCE", "-D_FILE_OFFSET_BITS=64", "-o",
                    library, Path(__file__).with_name("shim.c"), "-ldl"], check=True)
    return library


@pytest.fixture
def fault(tmp_path):
    """A context in which a fault of shim.c lasts. It gives a count of the calls that it struck."""
    @contextlib.contextmanager
    def during(name):
        flag = tmp_path / name
        flag.touch()
        try:
            yield lambda: flag.stat().st_size
        finally:
            flag.unlink()
    return during


@pytest.fixture
def bystander(tmp_path, make_wire, shim):
    made = Bystander(tmp_path, make_wire(Chain()),
                     {"LD_PRELOAD": str(shim), "FAULTS": str(tmp_path)})
    yield made
    made.stop()


@pytest.fixture
def authority(tmp_path):
    return Authority(tmp_path, "ours")
