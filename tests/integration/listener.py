"""What a cartridge hears of a keyboard, for the tests of layouts and of the viewers."""
import contextlib
import select
import socket
import struct
import threading

from wire import HEADER

UP, DOWN, REPEAT = 0, 1, 2
SHIFT, CAPS_LOCK, CTRL, ALT, NUM_LOCK, SUPER, ALTGR = (1 << bit for bit in range(7))
KEY_F12 = 88


class Heard:
    """All up to a tap of F12, which a test sends to mark the end."""

    def __init__(self, cartridge):
        self.text, self.keys, self.downs = "", [], []
        while (event := cartridge.event()).event != "key-event" or event.key != KEY_F12:
            if event.event == "text":
                self.text += event.text
            elif event.event == "key-event":
                self.keys.append((event.key, event.state))
                if event.state == DOWN:
                    self.downs.append((event.key, event.modifiers & ~NUM_LOCK, event.keysym))
        while (event.key, event.state) != (KEY_F12, UP):
            event = cartridge.event()


def forward(listener, path, sizes, version):
    with listener, listener.accept()[0] as near, socket.socket(socket.AF_UNIX) as far:
        far.connect(str(path))
        if version:
            start = near.recv(HEADER.size + 6, socket.MSG_WAITALL)
            far.sendall(start[:-2] + struct.pack("<H", version))
        with contextlib.suppress(ConnectionError):
            while data := (source := select.select([near, far], [], [])[0][0]).recv(1000):
                sizes.append(len(data) if source is far else 0)
                (near if source is far else far).sendall(data)


def forwarded(deck, version=None):
    """Carries the control socket's bytes to another folder, as ssh -L does.

    Returns the folder, and a growing list of the sizes that the daemon sent. A version replaces
    the one in the hello, and the daemon then answers as one of that version.
    """
    folder, listener, sizes = deck.dir / "far", socket.socket(socket.AF_UNIX), []
    folder.mkdir()
    listener.bind(str(folder / "control.sock"))
    listener.listen()
    arguments = listener, deck.dir / "control.sock", sizes, version
    threading.Thread(target=forward, args=arguments, daemon=True).start()
    return folder, sizes
