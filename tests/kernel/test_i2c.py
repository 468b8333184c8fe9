"""The MR400 behind the kernel's i2c-dev."""
import pytest

from kernel.benches import configure, i2c, i2c_text, serial, serial_text
from kernel.devices import I2C_PLAIN, I2C_SMBUS_ONLY, UART, Capture, Module
from support.waiting import wait_for

ADAPTERS = pytest.mark.parametrize("device", [I2C_PLAIN, I2C_SMBUS_ONLY], ids=["plain", "smbus"])


@ADAPTERS
def test_only_what_changed_is_sent_with_one_byte_per_transfer(start_daemon, trace, device):
    daemon = start_daemon(configure(d=i2c(device, refresh=0))).wait_healthy()
    daemon.post("d", "-3.14")
    wait_for(lambda: i2c_text(trace, device), "-3.14")
    sent = len(trace.i2c_transfers(device))
    daemon.post("d", "-3.15")
    wait_for(lambda: i2c_text(trace, device), "-3.15")
    transfers = trace.i2c_transfers(device)
    assert transfers[sent:] == [b"\x05"]
    assert {len(transfer) for transfer in transfers} == {1}


@ADAPTERS
def test_a_missing_chip_leaves_its_neighbour_online(start_daemon, trace, device):
    config = configure(there=i2c(device))
    config["displays"]["missing"] = {"model": "mr400", "bus": "there", "address": 0x0d}
    daemon = start_daemon(config)
    wait_for(lambda: daemon.status_line,
             "1 of 2 displays online (missing: no chip answers at 0x0d)")
    daemon.post("missing", "1111")
    daemon.post("there", "2222")
    wait_for(lambda: i2c_text(trace, device), "2222")
    assert daemon.request("GET", "/healthz").status == 503


@pytest.mark.parametrize("fault, reason", [
    (("vanished", 0x0c), "no chip answers at 0x0c"),
    (("stuck", "Y"), "the bus is stuck, or has another master")], ids=["vanished", "stuck"])
def test_a_chip_is_lost_and_returns_while_others_go_on(start_daemon, trace, fault, reason):
    uart = Capture("uart")
    daemon = start_daemon(configure(d=i2c(I2C_PLAIN), other=i2c(I2C_SMBUS_ONLY),
                                    uart=serial(UART))).wait_healthy()
    daemon.post("d", "1234")
    wait_for(lambda: i2c_text(trace, I2C_PLAIN), "1234")

    with Module("i2c_sink").setting(*fault):
        daemon.post("d", "1235")
        wait_for(lambda: daemon.get("d").get("reason"), reason)
        for name, value in (("d", "1236"), ("other", "7"), ("uart", "8")):
            daemon.post(name, value)
        wait_for(lambda: (i2c_text(trace, I2C_SMBUS_ONLY), serial_text(uart)), ("   7", "   8"))
        sent = len(trace.i2c_transfers(I2C_PLAIN))

    # It may have lost power, so all five bytes are due.
    wait_for(lambda: sorted(trace.i2c_transfers(I2C_PLAIN)[sent:]),
             [b"\x06", b"\x13", b"\x22", b"\x31", b"\x80"])
    daemon.wait_healthy()
    assert daemon.log.count(reason) == 1


def test_another_kind_of_device_is_named_as_such(start_daemon):
    daemon = start_daemon(configure(d=i2c("/dev/null")))
    wait_for(lambda: daemon.get("d")["reason"], "not an I2C adapter that can send a byte")
