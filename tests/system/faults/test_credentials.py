"""Passwords, TLS and client certificates, against a real mosquitto."""
import shutil
import subprocess

import pytest

from support.certificates import Authority
from support.waiting import wait_for, wait_until

PASSWORD, WRONG, TOKEN = "right-s3cret", "wrong-s3cret", "token-s3cret"


@pytest.fixture
def guarded(make_broker, tmp_path):
    """A broker that wants a password."""
    passwords = tmp_path / "passwords"
    subprocess.run(["mosquitto_passwd", "-b", "-c", passwords, "user", PASSWORD], check=True)
    return make_broker(f"password_file {passwords}").start()


@pytest.fixture
def stranger(tmp_path):
    return Authority(tmp_path, "theirs")


def log_in(client):
    client.username_pw_set("user", PASSWORD)


def tls_section(broker, authority, **files):
    return {**broker.section, "host": "localhost",
            "tls": {"ca_file": authority.certificate, **files}}


def client_files(authority):
    return dict(zip(("cert_file", "key_file"), authority.issue("glyphd")))


def check_value_arrives(bystander, broker, *arguments):
    broker.pub("glyphd/calm/set", "-r", "-m", "4242", *arguments)
    wait_for(lambda: bystander.wire.decoder.text(1), "4242")
    assert bystander.daemon.wait_healthy()


def check_one_clear_line(bystander, broker, words):
    """It says why once, however often it tries."""
    daemon = bystander.daemon

    def attempts():
        log = broker.log_path.read_text()
        return log.count("New connection from") + log.count("Client connection from")
    wait_until(lambda: "warning" in daemon.log, lambda: daemon.log)
    first = attempts()
    bystander.check()
    wait_until(lambda: attempts() >= first + 3, broker.log_path.read_text)
    lines = [line for line in daemon.log.splitlines() if "MQTT" in line]
    assert len(lines) == 1 and words in lines[0], daemon.log
    assert words in daemon.status_line


def test_password(bystander, guarded):
    bystander.start({"mqtt": {**guarded.section, "username": "user", "password": PASSWORD}})
    check_value_arrives(bystander, guarded, "-u", "user", "-P", PASSWORD)


def test_a_wrong_password_until_its_file_is_put_right(bystander, guarded, tmp_path):
    secret = tmp_path / "secret"
    secret.write_text(f"{WRONG}\n")
    daemon = bystander.start(
        {"mqtt": {**guarded.section, "username": "user", "password_file": str(secret)}})
    check_one_clear_line(bystander, guarded, "check the username and password")
    secret.write_bytes(f"{PASSWORD}\r\n".encode())
    assert daemon.reload()
    check_value_arrives(bystander, guarded, "-u", "user", "-P", PASSWORD)


def test_no_secret_is_in_a_log_a_reply_or_a_topic(start_daemon, guarded):
    client = guarded.client("#", prepare=log_in)
    config = {"mqtt": {**guarded.section, "username": "user", "password": WRONG},
              "http": {"token": TOKEN}, "buses": {"trial": {"type": "virtual"}},
              "displays": {"d": {"model": "sled", "bus": "trial"}}}
    daemon = start_daemon(config)
    daemon.stop()
    daemon.start("-v")
    wait_until(lambda: "password" in daemon.log)

    def replies():
        return [daemon.request("GET", path, headers=headers).text
                for path in ("/", "/healthz", "/metrics", "/v1/status", "/v1/displays", "/nowhere")
                for headers in ({}, {"Authorization": f"Bearer {WRONG}"})]
    said = replies()
    for broken in (f"password: [{WRONG}]", f"password: \"{WRONG}", f"password {WRONG}",
                   f"password: {{{WRONG}}}", f"password: *{WRONG}", f"password: !{WRONG} x",
                   f"pasword: {WRONG}", f"password: a: {WRONG}"):
        daemon.reload(f"mqtt:\n  host: 127.0.0.1\n  port: {guarded.port}\n  {broken}\nhttp: 7\n")
    config["mqtt"]["password"] = PASSWORD
    assert daemon.reload(config)
    wait_until(lambda: client.last("glyphd/d/state"))
    said += [*replies(), *daemon.notifications, *map(str, client.messages), daemon.log]
    assert not [text for text in said if "s3cret" in text]


@pytest.mark.parametrize("host", ["localhost", "127.0.0.1"])
def test_tls(bystander, make_broker, authority, host):
    broker = make_broker("allow_anonymous true\n" + authority.listener(host)).start()
    bystander.start({"mqtt": {**tls_section(broker, authority), "host": host}})
    check_value_arrives(bystander, broker, "--cafile", authority.certificate, "--insecure")


def test_tls_true_trusts_the_systems_authorities(bystander, make_broker, authority):
    broker = make_broker("allow_anonymous true\n" + authority.listener("127.0.0.1")).start()
    bystander.env["SSL_CERT_FILE"] = authority.certificate
    bystander.start({"mqtt": {**broker.section, "tls": True}})
    check_value_arrives(bystander, broker, "--cafile", authority.certificate)


def test_tls_true_trusts_no_other(bystander, make_broker, authority):
    broker = make_broker("allow_anonymous true\n" + authority.listener("127.0.0.1")).start()
    daemon = bystander.start({"mqtt": {**broker.section, "tls": True}})
    wait_until(lambda: "unknown CA" in daemon.status_line, lambda: daemon.log)


def test_an_unknown_ca_until_its_file_is_replaced(bystander, make_broker, authority, stranger):
    broker = make_broker("allow_anonymous true\n" + authority.listener()).start()
    bystander.start({"mqtt": tls_section(broker, stranger)})
    check_one_clear_line(bystander, broker, "unknown CA")
    shutil.move(shutil.copy(authority.certificate, f"{stranger.certificate}.new"),
                stranger.certificate)
    check_value_arrives(bystander, broker, "--cafile", authority.certificate, "--insecure")


def test_a_wrong_host_name(bystander, make_broker, authority):
    broker = make_broker("allow_anonymous true\n" + authority.listener("other.invalid")).start()
    bystander.start({"mqtt": tls_section(broker, authority)})
    check_one_clear_line(bystander, broker, "for another host name")


def test_tls_to_a_plain_port(bystander, broker, authority):
    bystander.start({"mqtt": tls_section(broker, authority)})
    check_one_clear_line(bystander, broker, "TLS")


def test_no_tls_to_a_port_that_wants_it(bystander, make_broker, authority):
    broker = make_broker("allow_anonymous true\n" + authority.listener()).start()
    bystander.start({"mqtt": broker.section})
    check_one_clear_line(bystander, broker, "TLS")


@pytest.fixture
def demanding(make_broker, authority):
    """A broker that wants a client certificate."""
    return make_broker("require_certificate true\nuse_identity_as_username true\n"
                       + authority.listener()).start()


def test_client_certificate(bystander, demanding, authority):
    files = client_files(authority)
    bystander.start({"mqtt": tls_section(demanding, authority, **files)})
    check_value_arrives(bystander, demanding, "--cafile", authority.certificate, "--insecure",
                        "--cert", files["cert_file"], "--key", files["key_file"])


def test_no_client_certificate(bystander, demanding, authority):
    bystander.start({"mqtt": tls_section(demanding, authority)})
    check_one_clear_line(bystander, demanding, "client certificate")


def test_a_strangers_client_certificate(bystander, demanding, authority, stranger):
    bystander.start({"mqtt": tls_section(demanding, authority, **client_files(stranger))})
    check_one_clear_line(bystander, demanding, "client certificate")


def test_a_key_that_is_not_the_certificates(bystander, demanding, authority, stranger):
    files = {**client_files(authority), "key_file": client_files(stranger)["key_file"]}
    bystander.start({"mqtt": tls_section(demanding, authority, **files)})
    check_one_clear_line(bystander, demanding, "key")
