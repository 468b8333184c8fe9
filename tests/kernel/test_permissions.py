"""Who may open the devices, and what the others are told."""
import grp
import os
from pathlib import Path

from kernel.benches import configure, gpio, i2c, serial, spi
from kernel.devices import I2C_PLAIN, SPI, UART, GpioChip, run
from support.waiting import wait_for

AS_NOBODY = ["setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups"]


def access(path):
    status = os.stat(path)
    return grp.getgrgid(status.st_gid).gr_name, status.st_mode & 0o777


def apply_rules():
    run("udevadm", "control", "--reload")
    run("udevadm", "trigger", "--settle", "--subsystem-match=i2c-dev", "--subsystem-match=gpio")


def test_a_permission_error_names_the_group(start_daemon, package, chip, tmp_path, cleanup):
    run("udevadm", "settle")
    for folder in [tmp_path, *tmp_path.parents[:2]]:
        folder.chmod(0o755)
    daemon = start_daemon(configure(uart=serial(UART), board=i2c(I2C_PLAIN),
                                    panel=gpio(GpioChip.LABEL), strip=spi()), wrapper=AS_NOBODY)
    for name, group in (("uart", "dialout"), ("board", "i2c"), ("panel", "gpio"),
                        ("strip", "spi")):
        wait_for(lambda: daemon.get(name)["reason"], f"permission denied; join the group {group}")

    os.chown(chip.path, 0, 0)
    wait_for(lambda: daemon.get("panel")["reason"],
             "permission denied; no group may open it, so install the udev rule")

    # As a getty leaves it.
    cleanup.callback(run, "chmod", "660", UART)
    cleanup.callback(run, "chgrp", "dialout", UART)
    run("chgrp", "tty", UART)
    run("chmod", "620", UART)
    wait_for(lambda: daemon.get("uart")["reason"].split(":")[0],
             "permission denied; a login shell has this port")


def test_the_udev_rule_yields_to_the_systems_own(package, chip, cleanup):
    assert (access(I2C_PLAIN), access(chip.path)) == (("i2c", 0o660), ("gpio", 0o660))
    assert access(SPI) == ("spi", 0o660)
    cleanup.callback(apply_rules)
    for name, rule in (("60-i2c-tools.rules", 'SUBSYSTEM=="i2c-dev", GROUP="plugdev"'),
                       ("99-com.rules", 'SUBSYSTEM=="gpio", GROUP="dialout"')):
        path = Path("/etc/udev/rules.d") / name
        path.write_text(f"{rule}\n")
        cleanup.callback(path.unlink)
    apply_rules()
    assert (access(I2C_PLAIN), access(chip.path)) == (("plugdev", 0o660), ("dialout", 0o660))
