"""Headless Chromium, and the web page as a person uses it. Load it with pytest_plugins."""
import os
import shutil
from collections import namedtuple

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from support.decoders.sc4dlitea import Chain
from support.decoders.scdm168 import Scdm168
from support.decoders.segments import read_cells
from support.waiting import wait_until

# Chromium takes this name for loopback, but does not trust it as it does localhost.
LAN_NAME = "glyphd.test"
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
         "--disable-dev-shm-usage",
         f"--host-resolver-rules=MAP {LAN_NAME} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]

House = namedtuple("House", "daemon chain sign")

# Where to look for each part of a digit, in shares of its cell.
PROBES = {"a": (.5, .05), "b": (.78, .27), "c": (.78, .73), "d": (.5, .95), "e": (.22, .73),
          "f": (.22, .27), "g": (.5, .5), ".": (.98, .95)}
VISIBLE = "[...document.querySelectorAll(arguments[0])].filter((node) => node.checkVisibility())"
LIT_AT = """
    const [name, points] = arguments;
    return [...document.querySelectorAll(`.card[data-name="${name}"] .module`)].map((module) => {
        const lit = module.querySelector(".lit"), style = getComputedStyle(lit);
        const seen = style.visibility === "visible" && style.opacity > 0;
        return points.map(([x, y]) => seen && lit.isPointInFill(
            new DOMPoint(x * module.width.baseVal.value, y * module.height.baseVal.value)));
    });
"""


def find_program(name):
    path = shutil.which(name)
    assert path, f"{name} is not installed"
    return path


class Browser:
    def __init__(self):
        options = webdriver.ChromeOptions()
        options.binary_location = find_program("chromium")
        for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.driver = webdriver.Chrome(service=Service(find_program("chromedriver")),
                                       options=options)
        self.run = self.driver.execute_script

    def open(self, url, width=1280, height=900, scheme="light", scale=1):
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": scale, "mobile": False})
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {
            "features": [{"name": "prefers-color-scheme", "value": scheme}]})
        self.driver.get(url)
        return self

    def leave(self):
        self.driver.switch_to.default_content()
        self.run("try { localStorage.clear() } catch {}")
        self.driver.get("about:blank")

    def complaints(self):
        """Takes what the console got, less the failed requests that refusals are."""
        return [entry["message"] for entry in self.driver.get_log("browser")
                if entry["source"] != "network"]

    def visible(self, selector):
        return self.run(f"return {VISIBLE}", selector)

    def find(self, selector):
        return wait_until(lambda: self.visible(selector), f"{selector} appears")[0]

    def texts(self, selector):
        return self.run(f"return {VISIBLE}.map((node) => node.textContent).filter(Boolean)",
                        selector)

    def overflow(self):
        """By how many pixels the page, or its controls, are too wide."""
        return self.run("return Math.max("
                        "...[...document.querySelectorAll('html, #controls, .tabs')]"
                        ".map((node) => node.scrollWidth - node.clientWidth))")

    def press(self, *keys):
        webdriver.ActionChains(self.driver).send_keys(*keys).perform()

    def choose(self, display, tab=None):
        self.find(f'.card[data-name="{display}"]').click()
        if tab:
            self.driver.find_element(By.XPATH, f'//*[@class="tabs"]/label[.="{tab}"]').click()

    def fill(self, **values):
        for name, value in values.items():
            control = self.find(f'.tab [name="{name}"]')
            if control.tag_name == "select":
                Select(control).select_by_visible_text(value)
            else:
                control.send_keys(Keys.CONTROL, "a", Keys.NULL, Keys.DELETE, value)

    def submit(self, **values):
        self.fill(**values)
        self.find(".tab .primary").click()

    def lit_at(self, display, points):
        """For each module, whether it glows at these shares of its width and height."""
        return self.run(LIT_AT, display, points)

    def digits(self, display):
        """Reads the drawn shapes of four-digit modules."""
        points = [((cell + x) / 4, y) for cell in range(4) for x, y in PROBES.values()]
        lit = sum(self.lit_at(display, points), [])
        return read_cells({part for part, on in zip(PROBES, lit[start:]) if on}
                          for start in range(0, len(lit), len(PROBES)))

    def dots(self, display):
        """Reads a 16x8 matrix as rows of # and ."""
        points = [(x / 16, y / 8) for y in range(8) for x in range(16)]
        lit = "".join(".#"[on] for on in sum(self.lit_at(display, points), []))
        return [lit[start:start + 16] for start in range(0, len(lit), 16)]


@pytest.fixture(scope="session")
def chromium():
    started = Browser()
    yield started
    started.driver.quit()


@pytest.fixture
def browser(chromium):
    """Fails the test on a script's error or a breach of the content security policy."""
    yield chromium
    chromium.leave()
    assert chromium.complaints() == []


@pytest.fixture
def start_house(start_daemon, make_wire):
    """Takes further sections of the configuration. The chain and the sign are on ptys."""
    def start(**sections):
        chain, sign = make_wire(Chain()), make_wire(Scdm168())
        daemon = start_daemon({
            "buses": {"chain": {"type": "serial", "device": chain.path, "baud": 38400},
                      "shed": {"type": "serial", "device": sign.path},
                      "board": {"type": "virtual"}, "trial": {"type": "virtual"}},
            "displays": {
                "hall": {"model": "sc4dlitea", "bus": "chain", "uid": 1},
                "meter": {"model": "sc4dlitea", "bus": "chain", "uid": [2, 3]},
                "sign": {"model": "scdm168", "bus": "shed", "speed": 3, "refresh": 0},
                "desk": {"model": "mr400", "bus": "board", "pages": {"time": {"text": "12:34"}}},
                "bench": {"model": "sled", "bus": "trial"}},
            **sections})
        return House(daemon.wait_healthy(), chain, sign)
    return start


@pytest.fixture
def house(start_house, browser):
    """A house whose page is open."""
    started = start_house()
    browser.open(started.daemon.url).find(".card")
    return started
