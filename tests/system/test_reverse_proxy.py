"""The manual's nginx example, moved to loopback."""
import http.client
import ssl

import pytest

from support.certificates import Authority
from support.event_stream import read_events
from support.manual import example
from support.ports import free_port
from support.server import serving
from support.waiting import PATIENCE

TOKEN = {"Authorization": "Bearer sesame"}


@pytest.fixture
def start_proxy(start_daemon, tmp_path, cleanup):
    """Takes the daemon's http section. Returns a function that asks as the site's page would."""
    def start(**http_section):
        daemon = start_daemon({"http": http_section, "buses": {"trial": {"type": "virtual"}},
                               "displays": {"hall": {"model": "sled", "bus": "trial"}}})
        authority, port = Authority(tmp_path, "authority"), free_port()
        certificate, key = authority.issue("127.0.0.1")
        server = example("integrations", "Reverse proxy", "nginx", {
            "listen 443": f"listen 127.0.0.1:{port}", "127.0.0.1:8480": f"127.0.0.1:{daemon.port}",
            "/etc/ssl/certs/displays.crt": certificate, "/etc/ssl/private/displays.key": key})
        folders = "".join(f"{kind}_temp_path {kind};\n"
                          for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
        (tmp_path / "nginx.conf").write_text(
            "daemon off; master_process off; pid nginx.pid; error_log stderr; events {}\n"
            f"http {{\naccess_log off;\n{folders}{server}}}\n")
        cleanup.enter_context(serving(tmp_path, port, "nginx", "-p", tmp_path, "-c", "nginx.conf",
                                      "-e", "stderr"))
        context = ssl.create_default_context(cafile=authority.certificate)

        def ask(method, path, body=None, **headers):
            site = f"displays.example:{port}"
            connection = http.client.HTTPSConnection("127.0.0.1", port, timeout=PATIENCE,
                                                     context=context)
            cleanup.callback(connection.close)
            connection.request(method, path, body,
                               {"Host": site, "Origin": f"https://{site}", **headers})
            return connection.getresponse()
        return ask
    return start


def test_the_token_and_the_origin_still_count(start_proxy):
    ask = start_proxy(token="sesame")
    assert ask("GET", "/").status == 200
    assert ask("PUT", "/v1/displays/hall", "1", **TOKEN).status == 200
    assert ask("PUT", "/v1/displays/hall", "2").status == 401
    assert ask("PUT", "/v1/displays/hall", "3", Origin="https://x.example", **TOKEN).status == 403
    assert b'"text":"1"' in ask("GET", "/v1/displays/hall", **TOKEN).read()


@pytest.mark.parametrize("section, status", [({}, 403), ({"hosts": ["displays.example"]}, 200)])
def test_without_a_token_the_name_must_be_listed(start_proxy, section, status):
    assert start_proxy(**section)("PUT", "/v1/displays/hall", "1").status == status


def test_events_are_not_held_back(start_proxy):
    ask = start_proxy(token="sesame")
    events = read_events(ask("GET", "/v1/events", **TOKEN))
    assert next(events)[0] == "state"
    for value in ("1", "2"):
        assert ask("PUT", "/v1/displays/hall", value, **TOKEN).status == 200
        assert next(data for name, data in events if name == "state")["text"] == value
