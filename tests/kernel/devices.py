"""The guest's hardware: a 16550, FTDI adapters, two I2C adapters, SPI and GPIO chips."""
import contextlib
import io
import struct
import subprocess
from collections import namedtuple
from pathlib import Path

from support.waiting import wait_until

UART = "/dev/ttyS1"
# Each has chips at 0x0c, 0x70 and 0x71.
I2C_SMBUS_ONLY, I2C_PLAIN = "/dev/i2c-0", "/dev/i2c-1"
SPI = "/dev/spidev0.0"
Transfer = namedtuple("Transfer", "time mode bits speed data")


def run(*command, check=True, **options):
    """Returns what the command printed, on either stream."""
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          timeout=300, **options)
    assert not check or done.returncode == 0, done.stdout
    return done.stdout


class Module:
    """The parameters of one of the guest's kernel modules; see vm/modules."""

    def __init__(self, name):
        self._folder = Path("/sys/module", name, "parameters")

    def __getitem__(self, name):
        return (self._folder / name).read_text().strip()

    def __setitem__(self, name, value):
        (self._folder / name).write_text(str(value))

    @contextlib.contextmanager
    def setting(self, name, value):
        before, self[name] = self[name], value
        try:
            yield
        finally:
            self[name] = before


class Sink(Module):
    """A module that records what it receives, from now on."""

    def __init__(self, name):
        super().__init__(name.replace("-", "_"))
        self._record = Path("/sys/kernel/debug", name)
        self.clear()

    def clear(self):
        self["size"] = 0

    @property
    def received(self):
        return self._record.read_bytes()


class SpiSink(Sink):
    HEADER = struct.Struct("=Q4I")

    def __init__(self):
        super().__init__("spi-sink")

    def transfers(self):
        """One for each pulse of the chip select."""
        record, transfers = io.BytesIO(self.received), []
        while header := record.read(self.HEADER.size):
            nanoseconds, *settings, length = self.HEADER.unpack(header)
            transfers.append(Transfer(nanoseconds / 1e9, *settings, record.read(length)))
        return transfers

    def frames(self):
        return [transfer.data for transfer in self.transfers()]


class Tm1637Sink(Sink):
    CHIP, LABEL, LINES = "/dev/gpiochip0", "tm1637-sink", {"clock": "GPIO23", "data": "GPIO24"}

    def __init__(self):
        super().__init__(self.LABEL)
        self["clashes"] = 0

    def frames(self):
        """The bytes that it acknowledged, between each start and its stop."""
        return [bytes.fromhex(line) for line in self.received.decode().split("\n")[:-1] if line]


class Capture:
    """What leaves a serial port from now on, as QEMU records it outside the guest's kernel."""

    def __init__(self, name):
        self._path = Path(f"/run/vm/{name}.bin")
        self._start = len(self._path.read_bytes())

    @property
    def received(self):
        return self._path.read_bytes()[self._start:]

    def decode(self, decoder):
        decoder.feed(self.received)
        return decoder


class Ftdi:
    """number is 1 for the adapter that is plugged in at boot, or 2."""

    def __init__(self, number):
        self.number = number
        self.name = f"VM{number}"
        self.link = f"/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_{self.name}-if00-port0"

    @property
    def device(self):
        return str(Path(self.link).resolve())

    def plug(self):
        self._set(True, f"device_add usb-serial,id={self.name},chardev={self.name},"
                        f"serial={self.name},port={self.number},always-plugged=on")

    def unplug(self):
        self._set(False, f"device_del {self.name}")

    def _set(self, plugged, order):
        if Path(self.link).exists() == plugged:
            return
        with open("/dev/virtio-ports/monitor", "wb", buffering=0) as monitor:
            monitor.write(f"{order}\n".encode())
            wait_until(lambda: Path(self.link).is_symlink() == plugged, order)
        run("udevadm", "settle")


class GpioChip:
    """Eight lines, of which the last three have names."""
    LABEL = "test-chip"
    NAMES = {5: "STROBE", 6: "TICK", 7: "BITS"}

    def __init__(self):
        self._top = Path("/sys/kernel/config/gpio-sim/test")
        self._bank = self._top / "bank0"
        self._bank.mkdir(parents=True)
        (self._bank / "num_lines").write_text("8")
        (self._bank / "label").write_text(self.LABEL)
        for offset, name in self.NAMES.items():
            (self._bank / f"line{offset}").mkdir()
            (self._bank / f"line{offset}/name").write_text(name)

    def plug(self):
        (self._top / "live").write_text("1")
        self.path = "/dev/" + (self._bank / "chip_name").read_text().strip()
        # The number of the first line in the kernel's trace, and for /sys/class/gpio/export.
        self.base = int(next((folder / "base").read_text()
                             for folder in Path("/sys/class/gpio").glob("gpiochip*")
                             if (folder / "label").read_text().strip() == self.LABEL))
        run("udevadm", "settle")
        return self

    def remove(self):
        if (self._top / "live").read_text().strip() == "1":
            (self._top / "live").write_text("0")
        for folder in [*self._bank.glob("line?"), self._bank, self._top]:
            folder.rmdir()
