"""A front for a real broker that makes it one from before MQTT 5."""
import contextlib
import select
import socket
import socketserver
import threading

UNACCEPTABLE_VERSION = b"\x20\x02\x00\x01"


class Relay(socketserver.BaseRequestHandler):
    def handle(self):
        front, client = self.server, self.request
        with contextlib.suppress(OSError):
            if front.tls:
                client = front.tls.wrap_socket(client, server_side=True)
            with client:
                connect = client.recv(65536)
                if b"\0\x04MQTT\x04" in connect:
                    self.relay(client, connect)
                else:
                    client.sendall(front.refusal)

    def relay(self, client, connect):
        with socket.create_connection(("127.0.0.1", self.server.behind.port)) as broker:
            broker.sendall(connect)
            while True:
                source = select.select([client, broker], [], [])[0][0]
                if not (data := source.recv(65536)):
                    return
                (broker if source is client else client).sendall(data)


class OldBroker(socketserver.ThreadingTCPServer):
    """
    refusal is what it sends before it hangs up on MQTT 5. With tls, an ssl.SSLContext, it packs as
    many messages into a record as have arrived, which mosquitto never does.
    """
    daemon_threads = True

    def __init__(self, behind, refusal=UNACCEPTABLE_VERSION, tls=None):
        super().__init__(("127.0.0.1", 0), Relay)
        self.behind, self.refusal, self.tls = behind, refusal, tls
        self.section = {"host": "127.0.0.1", "port": self.server_address[1]}
        threading.Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()

    def server_close(self):
        self.shutdown()
        super().server_close()
