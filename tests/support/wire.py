"""A pty in the place of a serial line, with a decoder in the place of the modules."""
import os
import select
import threading
import tty


class Wire:
    """The daemon opens path, a link like those in /dev/serial/by-id."""

    def __init__(self, path, decoder=None, plugged=True):
        self.path = str(path)
        self.decoder = decoder
        self.received = b""
        self.master = self.slave = self._reader = None
        if plugged:
            self.plug()

    def plug(self):
        """Makes a new pty, and points the link at it."""
        # Holding the other end keeps the pty alive between the daemon's opens.
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        self.device = os.ttyname(self.slave)
        os.symlink(self.device, self.path)
        self.resume()

    def unplug(self):
        if self.master is None:
            return
        os.unlink(self.path)
        self.pause()
        os.close(self.master)
        os.close(self.slave)
        self.master = self.slave = None

    def pause(self):
        """Takes what has arrived, then stops reading."""
        if self._reader:
            os.close(self._stop)
            self._reader.join()
            self._reader = None

    def resume(self):
        stopped, self._stop = os.pipe()
        self._reader = threading.Thread(target=self._read, args=(stopped,), daemon=True)
        self._reader.start()

    def _read(self, stopped):
        poller = select.poll()
        poller.register(self.master, select.POLLIN)
        poller.register(stopped, select.POLLIN)
        while self.master in dict(poller.poll()):
            data = os.read(self.master, 4096)
            if self.decoder:
                self.decoder.feed(data)
            self.received += data
        os.close(stopped)
