"""A link between a node and its master that can be cut, on loopback."""
import select
import socket
import threading
import time
from contextlib import suppress

from cluster import free_port


class Relay:
    """Passes a pair of ports on to the master's."""

    def __init__(self, master_port):
        port = free_port()
        self.address = f"127.0.0.1:{port}"
        self.cut_until, self.silent = 0, False
        for offset in (0, 1):
            door = socket.create_server(("127.0.0.1", port + offset))
            threading.Thread(target=self.accept, args=(door, master_port + offset), daemon=True).start()

    def cut(self, seconds, silent):
        """A silent cut holds every byte back, as a pulled cable does. The other kind closes the connections."""
        self.cut_until, self.silent = time.monotonic() + seconds, silent

    def accept(self, door, port):
        while True:
            threading.Thread(target=self.carry, args=(door.accept()[0], port), daemon=True).start()

    def carry(self, near, port):
        with suppress(OSError), near, socket.create_connection(("127.0.0.1", port)) as far:
            for each in (near, far):
                each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while True:
                ready = select.select([near, far], [], [], 0.1)[0]
                while time.monotonic() < self.cut_until:
                    if not self.silent:
                        return
                    time.sleep(0.05)
                for source in ready:
                    if not (data := source.recv(1 << 16)):
                        return
                    (far if source is near else near).sendall(data)
