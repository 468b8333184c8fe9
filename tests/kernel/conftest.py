"""These tests change the clock, install a package and open devices: they run only in the guest."""
from pathlib import Path

import pytest

from kernel.devices import Ftdi, GpioChip, SpiSink, Tm1637Sink, run
from kernel.ftrace import Trace
from kernel.unit import CONFIG_FOLDER, STATE_FILE, Unit, install_package

if "vm-command.service" not in Path("/proc/cmdline").read_text():
    pytest.exit("these tests need their guest: run ./dev test-kernel")


@pytest.fixture
def ftdi(cleanup):
    adapter = Ftdi(1)
    # So that it is ttyUSB0 again, whatever the test did.
    cleanup.callback(adapter.plug)
    cleanup.callback(adapter.unplug)
    return adapter


@pytest.fixture
def absent_chip(cleanup):
    made = GpioChip()
    cleanup.callback(made.remove)
    return made


@pytest.fixture
def chip(absent_chip):
    return absent_chip.plug()


@pytest.fixture
def spi_sink():
    return SpiSink()


@pytest.fixture
def tm1637():
    sink = Tm1637Sink()
    yield sink
    assert sink["clashes"] == "0"


@pytest.fixture
def trace(cleanup):
    made = Trace()
    cleanup.callback(made.stop)
    return made


@pytest.fixture
def package():
    """Installed, with the service stopped."""
    if not Path("/var/lib/dpkg/info/glyphd.list").exists():
        install_package()
    run("systemctl", "stop", "glyphd")


@pytest.fixture
def make_unit(package, cleanup):
    """Takes a configuration. The service is not started, and has no saved state."""
    def make(config):
        STATE_FILE.unlink(missing_ok=True)
        unit = Unit(config)
        cleanup.callback(unit.stop)
        return unit
    return make


@pytest.fixture
def write_secret(package, cleanup):
    def write(name, text):
        path = CONFIG_FOLDER / name
        path.touch(mode=0o600)
        path.write_text(text)
        cleanup.callback(path.unlink, missing_ok=True)
    return write
