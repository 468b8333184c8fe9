"""The page gets in, stays connected, and fits into other sites."""
import contextlib
import http.client
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from selenium.webdriver.common.keys import Keys

from support.waiting import wait_for, wait_until

pytest_plugins = ["support.browser"]

CONTROLS = "a, button, input, select, summary"
STREAMS_MAX = 16


class OtherSite(BaseHTTPRequestHandler):
    """Passes /led/PATH on to the daemon, and puts /frame/PATH of the daemon into a frame."""

    def answer(self):
        _, kind, path = (self.path + "/" * (self.path.count("/") < 2)).split("/", 2)
        daemon = self.server.glyphd
        if kind != "led":
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(f'<iframe src="{daemon.url}/{path}"></iframe>'.encode())
            return
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", daemon.port)) as upstream:
            upstream.request(self.command, f"/{path}", body or None, dict(self.headers))
            reply = upstream.getresponse()
            self.send_response(reply.status)
            self.send_header("Content-Type", reply.getheader("Content-Type"))
            self.end_headers()
            with contextlib.suppress(OSError, http.client.IncompleteRead):
                while data := reply.read1():
                    self.wfile.write(data)

    do_GET = do_PUT = answer


@pytest.fixture
def other_site(house):
    with ThreadingHTTPServer(("127.0.0.1", 0), OtherSite) as server:
        server.glyphd = house.daemon
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def open_stream(daemon, cleanup):
    """Returns whether the daemon had one to give."""
    connection = http.client.HTTPConnection("127.0.0.1", daemon.port)
    connection.request("GET", "/v1/events")
    if connection.getresponse().status != 200:
        connection.close()
        return False
    cleanup.callback(connection.close)
    return True


def test_the_token_is_asked_for_remembered_and_forgotten(browser, start_house):
    house = start_house(http={"token": "s3cret"})
    browser.open(house.daemon.url).find("#token").send_keys("wrong", Keys.ENTER)
    wait_for(lambda: browser.texts("#token-note"), ["That token was not accepted."])
    assert not browser.visible(".card")
    browser.press("s3cret", Keys.ENTER)
    browser.submit(text="1")
    wait_for(lambda: house.chain.decoder.text(1), "   1")
    assert "s3cret" not in browser.driver.page_source

    browser.driver.refresh()
    wait_for(lambda: browser.digits("hall"), "   1")
    browser.find("#forget").click()
    browser.find("#token")
    assert not browser.texts("#token-note")


def test_a_restart_keeps_what_was_typed(browser, house):
    browser.fill(text="42")
    house.daemon.stop()
    wait_until(lambda: browser.texts("#trouble"))
    browser.submit()
    wait_for(lambda: browser.texts(".tab .error"), ["glyphd does not answer"])
    house.daemon.start()
    wait_for(lambda: browser.texts("#trouble"), [])
    browser.submit()
    wait_for(lambda: browser.digits("hall"), "  42")


def test_a_restart_with_a_token_asks_for_it(browser, house):
    house.daemon.kill()
    house.daemon.write_config({**house.daemon.config, "http": {"token": "s3cret"}})
    house.daemon.start()
    browser.find("#token").send_keys("s3cret", Keys.ENTER)
    wait_for(lambda: browser.digits("desk"), "1234")


def test_a_reload_adds_removes_and_reshapes_displays(browser, house):
    assert house.daemon.reload({**house.daemon.config, "displays": {
        "__proto__": {"model": "sled", "bus": "trial", "pages": {"p": {"text": "HELP"}}},
        "meter": {"model": "sc4dlitea", "bus": "chain", "uid": 2, "pages": {"p": {"number": 7}}}}})
    wait_for(lambda: browser.texts(".caption strong"), ["__proto__", "meter"])
    wait_for(lambda: browser.digits("__proto__") + browser.digits("meter"), "HELP   7")
    assert browser.texts("#controls h2") == ["__proto__"]


def test_the_page_waits_for_a_free_stream(browser, start_house):
    daemon = start_house().daemon
    with contextlib.ExitStack() as others:
        assert all(open_stream(daemon, others) for _ in range(STREAMS_MAX))
        browser.open(daemon.url)
        wait_for(lambda: browser.texts("#trouble"),
                 ["16 event streams are open already; trying again"])
    wait_for(lambda: browser.digits("desk"), "1234")


def test_a_hidden_tab_gives_up_its_stream(browser, house):
    driver, tab = browser.driver, browser.driver.current_window_handle
    with contextlib.ExitStack() as others:
        assert sum(open_stream(house.daemon, others) for _ in range(STREAMS_MAX)) == STREAMS_MAX - 1
        driver.switch_to.new_window("tab")
        others.callback(driver.switch_to.window, tab)
        others.callback(driver.close)
        wait_until(lambda: open_stream(house.daemon, others))
        house.daemon.post("hall", "5")
    wait_for(lambda: browser.digits("hall"), "   5")


@pytest.mark.parametrize("names", [["hall"], ["desk", "hall"]])
def test_displays_are_shown_alone_in_a_frame(browser, house, other_site, names):
    browser.open(f"{other_site}/frame/?display={','.join(names)}").driver.switch_to.frame(0)
    house.daemon.post("hall", "21.5")
    wait_for(lambda: browser.digits("hall"), " 21.5")
    assert [card.get_attribute("data-name") for card in browser.visible(".card")] == names
    assert not browser.visible(CONTROLS)
    assert browser.run("return document.documentElement.scrollHeight - innerHeight") == 0


def test_the_controls_are_never_framed(browser, house, other_site):
    browser.open(f"{other_site}/frame/")
    wait_until(lambda: "frame-ancestors" in "".join(browser.complaints()))
    # This proxy drops the policy.
    browser.run("frames[0].location = '/led/'")
    browser.driver.switch_to.frame(0)
    wait_for(lambda: browser.digits("desk"), "1234")
    assert not browser.visible(CONTROLS)


def test_a_dashboard_gives_the_token_in_the_address(browser, start_house):
    daemon = start_house(http={"token": "a+b/c=&"}).daemon
    browser.open(f"{daemon.url}/?display=desk#token=a+b/c=%26")
    wait_for(lambda: browser.digits("desk"), "1234")
    assert browser.run("return localStorage.length") == 0


def test_an_unknown_display_is_named(browser, house):
    for names in ("attic", "hall,attic"):
        browser.open(f"{house.daemon.url}/?display={names}")
        wait_until(lambda: '"attic"' in "".join(browser.texts("#trouble")))


def test_the_page_works_under_a_sub_path(browser, house, other_site):
    browser.open(f"{other_site}/led/").submit(text="7")
    wait_for(lambda: browser.digits("hall"), "   7")
    assert browser.texts(".curl code") == [f"curl {other_site}/led/v1/displays/hall -d 7"]
