"""Each fixture ends whatever it started."""
import contextlib
import itertools

import pytest

from support.broker import Broker
from support.daemon import Daemon
from support.decoders.sc4dlitea import Chain
from support.wire import Wire


@pytest.fixture
def cleanup():
    with contextlib.ExitStack() as stack:
        yield stack


@pytest.fixture
def make_broker(tmp_path, cleanup):
    """Takes the arguments of Broker, less the folder. The broker is not started."""
    def make(*arguments):
        made = Broker(tmp_path, *arguments)
        cleanup.callback(made.stop)
        return made
    return make


@pytest.fixture
def broker(make_broker):
    return make_broker().start()


@pytest.fixture
def make_wire(tmp_path, cleanup):
    """Takes the arguments of Wire, less the path."""
    numbers = itertools.count()

    def make(*arguments, **options):
        made = Wire(tmp_path / f"wire{next(numbers)}", *arguments, **options)
        cleanup.callback(made.unplug)
        return made
    return make


@pytest.fixture
def wire(make_wire):
    """With a chain of SC4DliteA modules on it."""
    return make_wire(Chain())


@pytest.fixture
def start_daemon(tmp_path, cleanup):
    """Takes the arguments of Daemon, less the folder. It must later stop with exit 0."""
    numbers = itertools.count()

    def start(config, **options):
        daemon = Daemon(tmp_path / f"daemon{next(numbers)}", config, **options)
        cleanup.callback(daemon.stop)
        return daemon.start()
    return start
