"""The TM1637, MAX7219 and HT16K33 on the kernel's GPIO, spidev and i2c-dev."""
import fcntl
import os

import pytest

from kernel.benches import configure, decode, i2c, i2c_text, spi, two_wire
from kernel.devices import I2C_PLAIN, I2C_SMBUS_ONLY, SPI, Module, Tm1637Sink
from support.daemon import run_glyphd
from support.decoders.ht16k33 import Ht16k33
from support.decoders.max7219 import Max7219
from support.decoders.tm1637 import Tm1637
from support.waiting import wait_for, wait_until

# From linux/spi/spidev.h and linux/i2c.h.
SPI_IOC_WR_MODE, MODE_3_LOWEST_BIT_FIRST = 0x40016B01, b"\x0b"
SMBUS_WITHOUT_BLOCKS = 0x1F0000
HT16K33 = {"model": "ht16k33", "board": "digits"}
# 3.142 on each chip, from its datasheet.
TM1637_PI = [bytes.fromhex(frame) for frame in ("40", "C0 CF 06 66 5B", "8F")]
MAX7219_PI = [bytes.fromhex(frame) for frame in ("016D", "0233", "0330", "04F9")]
HT16K33_PI = bytes.fromhex("00 CF00 0600 0000 6600 5B00 0000 0000 0000")


def ht16k33_text(trace, device, address=0x70):
    board = decode(Ht16k33("digits", address), trace.i2c_transfers(device, address), address)
    return board.lights() != [None] and board.text()


def reason(daemon, name):
    return daemon.get(name).get("reason")


def test_the_service_drives_all_three_and_each_is_lost_and_returns_alone(make_unit, tm1637,
                                                                         spi_sink, trace):
    unit = make_unit(configure(pins=two_wire(), spi=spi(), i2c=i2c(I2C_PLAIN, **HT16K33),
                               absent=spi({"device": "/dev/spidev9.9"}))).start()
    wait_for(lambda: unit.status_line, "3 of 4 displays online (absent: no such device)")
    texts = {"pins": lambda: decode(Tm1637("points"), tm1637.frames()).text(),
             "spi": lambda: decode(Max7219("digits"), spi_sink.frames()).text(),
             "i2c": lambda: ht16k33_text(trace, I2C_PLAIN)}

    def show(value, names):
        for name in texts:
            unit.post(name, value)
        for name in names:
            wait_for(lambda: (texts[name]() or "").strip(), value)

    show("3.142", texts)
    wait_for(lambda: tm1637.frames()[-3:], TM1637_PI)
    assert spi_sink.frames()[-4:] == MAX7219_PI
    assert trace.i2c_transfers(I2C_PLAIN, 0x70)[-1] == HT16K33_PI

    for value, (lost, forget, fault, why) in enumerate([
        ("pins", tm1637.clear, tm1637.setting("vanished", "Y"), "no chip answers; check"),
        ("pins", tm1637.clear, tm1637.setting("shorted", "Y"), "the data line stays low"),
        ("spi", spi_sink.clear, spi_sink.setting("failing", "Y"), "the SPI transfer failed"),
        ("i2c", trace.clear, Module("i2c_sink").setting("vanished", 0x70), "no chip answers at"),
    ], 1111):
        with fault:
            show(str(value), set(texts) - {lost})
            wait_until(lambda: (reason(unit, lost) or "").startswith(why), lambda: unit.log)
            # As a chip that has lost power, its decoder must be told everything again.
            forget()
        wait_for(lambda: (texts[lost]() or "").strip(), str(value))
        wait_for(lambda: reason(unit, lost), None)
        assert unit.log.count(why) == 1


@pytest.mark.parametrize("bus, speed", [({}, 1000000), ({"speed": 20000}, 20000)],
                         ids=["on the loop", "as jobs"])
def test_a_chain_gets_one_transfer_for_each_pulse_whatever_was_set_before(start_daemon, spi_sink,
                                                                          bus, speed):
    with open(SPI, "wb") as last_user:
        fcntl.ioctl(last_user, SPI_IOC_WR_MODE, MODE_3_LOWEST_BIT_FIRST)
    daemon = start_daemon(configure(d=spi(bus, chips=32))).wait_healthy()
    daemon.post("d", "12345678901")
    wait_for(lambda: (decode(Max7219("digits", 32), spi_sink.frames()).text() or "").strip(),
             "12345678901")
    daemon.stop()
    assert decode(Max7219("digits", 32), spi_sink.frames()).text().isspace()
    assert {(transfer.mode, transfer.bits, transfer.speed, len(transfer.data))
            for transfer in spi_sink.transfers()} == {(0, 8, speed, 64)}


def test_an_spi_device_that_is_taken_or_is_none_is_named(start_daemon, spi_sink):
    with open(SPI, "wb") as holder:
        fcntl.flock(holder, fcntl.LOCK_EX)
        daemon = start_daemon(configure(taken=spi(), none=spi({"device": os.devnull})))
        assert reason(daemon, "taken") == "in use by another program"
        assert reason(daemon, "none") == "not an SPI device"
        assert not spi_sink.frames()
    wait_for(lambda: reason(daemon, "taken"), None)


@pytest.mark.parametrize("device, functions, longest", [
    (I2C_PLAIN, None, 17), (I2C_SMBUS_ONLY, None, 17), (I2C_SMBUS_ONLY, SMBUS_WITHOUT_BLOCKS, 2)],
    ids=["plain", "smbus", "smbus without blocks"])
def test_two_ht16k33_share_a_bus_with_an_mr400(start_daemon, trace, cleanup, device, functions,
                                               longest):
    if functions:
        cleanup.enter_context(Module("i2c_stub").setting("functionality", functions))
    config = configure(mr400=i2c(device))
    config["displays"].update(left={**HT16K33, "bus": "mr400", "refresh": "1s"},
                              right={**HT16K33, "bus": "mr400", "address": 0x71})
    daemon = start_daemon(config).wait_healthy()
    for name, value in (("left", "1.234"), ("mr400", "5678"), ("right", "90.12")):
        daemon.post(name, value)
    wait_for(lambda: (ht16k33_text(trace, device), i2c_text(trace, device),
                      ht16k33_text(trace, device, 0x71)), ("1.234", "5678", "90.12"))
    assert max(map(len, trace.i2c_transfers(device, 0x70))) == longest
    assert {len(transfer) for transfer in trace.i2c_transfers(device)} == {1}

    # After a power cut that no write noticed, it answers but is dark until the refresh.
    trace.clear()
    wait_for(lambda: ht16k33_text(trace, device), "1.234")


def test_ports_lists_them_and_sends_nothing(tm1637, spi_sink, trace):
    lines = run_glyphd("ports").stdout.splitlines()
    assert lines[-5:] == [f"{I2C_SMBUS_ONLY}  I2C SMBus stub driver", f"{I2C_PLAIN}  I2C i2c-sink",
                          f"{SPI}  SPI", f"{Tm1637Sink.CHIP}  GPIO tm1637-sink, 2 lines",
                          "  free: GPIO23 GPIO24"]
    assert not trace.events() and not spi_sink.received and not tm1637.received
