#!/usr/bin/python3
"""A cartridge with no library, written from kn86-protocol(7): what you type appears on the deck."""
import os
import socket
import struct
import sys
import time
from collections.abc import Iterator

HELLO, PRESENT, TEXT_PUTS, TEXT_CLEAR = 0x01, 0x02, 0x11, 0x14
TEXT_CURSOR, TEXT_REGION, TEXT_PRINT, TEXT_JOIN = 0x17, 0x18, 0x1A, 0x1C
WELCOME, GOODBYE, ERROR, FOCUS_CHANGED, KEY_EVENT, TEXT = 0x80, 0x81, 0x82, 0x85, 0x86, 0x90
VERSION, KEY_UP, LIMIT = 2, 0, 7
KEY_BACKSPACE, KEY_ENTER = 14, 28  # evdev codes, for the keys that type nothing
HEADER = struct.Struct("<IH")  # the payload's size, and the type
FIRST_ROW, LAST_ROW, KEPT = 4, 22, 2000


def text(string: str) -> bytes:
    """A 16-bit size, then UTF-8."""
    return struct.pack("<H", len(string.encode())) + string.encode()


def message(kind: int, layout: str = "", *fields: int | bytes, rest: bytes = b"") -> bytes:
    """Numbers are little-endian."""
    payload = struct.pack("<" + layout, *fields) + rest
    return HEADER.pack(len(payload), kind) + payload


def events(deck: socket.socket) -> Iterator[tuple[int, bytes]]:
    """Ends when the daemon does. The size lets us pass over events that we do not know."""
    with deck.makefile("rb") as stream:
        while len(header := stream.read(HEADER.size)) == HEADER.size:
            size, kind = HEADER.unpack(header)
            if len(payload := stream.read(size)) == size:
                yield kind, payload


class Teletype:
    def __init__(self) -> None:
        self.typed = "LINE OPEN. GO AHEAD.\n\n"
        self.id = self.rank = 0  # with these, a restarted daemon gives us our place back

    def frame(self) -> bytes:
        """Nothing shows before the present, and it all leaves in one write."""
        return b"".join(
            [
                message(TEXT_CLEAR),
                message(TEXT_JOIN, "B", True),
                message(TEXT_PUTS, "hh", 0, 2, rest=text("══ λ TELETYPE ".ljust(80, "═"))),
                message(TEXT_REGION, "hh", FIRST_ROW, LAST_ROW),
                message(TEXT_CURSOR, "hhB", 0, FIRST_ROW, True),
                message(TEXT_PRINT, rest=text(self.typed)),
                message(PRESENT),
            ]
        )

    def show(self, deck: socket.socket, typed: str) -> None:
        self.typed = typed[-KEPT:]
        deck.sendall(self.frame())

    def run(self, deck: socket.socket) -> None:
        name_and_id = text("teletype") + struct.pack("<I", self.id)
        deck.sendall(message(HELLO, "4sHq", b"KN86", VERSION, self.rank, rest=name_and_id))
        self.show(deck, self.typed)
        for kind, payload in events(deck):
            # An event may grow, so we unpack from its start and ignore the rest.
            if kind == TEXT:
                (size,) = struct.unpack_from("<H", payload)
                self.show(deck, self.typed + payload[2 : 2 + size].decode())
            elif kind == KEY_EVENT:
                key, state = struct.unpack_from("<HB", payload)
                if state != KEY_UP and key in (KEY_ENTER, KEY_BACKSPACE):
                    self.show(deck, self.typed + "\n" if key == KEY_ENTER else self.typed[:-1])
            elif kind == WELCOME:
                _, _, self.id = struct.unpack_from("<4sHI", payload)
            elif kind == FOCUS_CHANGED:
                _, self.rank = struct.unpack_from("<Bq", payload)
            elif kind == ERROR:
                serial, _, _, size = struct.unpack_from("<IHBH", payload)
                print(f"teletype: command {serial}: {payload[9:9 + size]!r}", file=sys.stderr)
            elif kind == GOODBYE and payload[0] != LIMIT:
                (size,) = struct.unpack_from("<H", payload, 1)
                sys.exit(f"teletype: the daemon ended the connection: {payload[3:3 + size]!r}")


def find_socket() -> str:
    folders = ["/run/kn86d"]
    if given := os.environ.get("KN86_RUNTIME_DIR"):
        folders = [given]
    elif own := os.environ.get("XDG_RUNTIME_DIR"):
        folders.insert(0, f"{own}/kn86d")
    for folder in folders:
        with socket.socket(socket.AF_UNIX) as probe:
            if not (error := probe.connect_ex(f"{folder}/cartridge.sock")):
                return f"{folder}/cartridge.sock"
    sys.exit(f"teletype: cannot reach a daemon in {' or '.join(folders)}: {os.strerror(error)}")


def main() -> None:
    path, teletype = find_socket(), Teletype()
    while True:
        try:
            with socket.socket(socket.AF_UNIX) as deck:
                deck.connect(path)
                teletype.run(deck)
        except (ConnectionError, FileNotFoundError):
            pass  # The daemon is restarting.
        time.sleep(0.1)


if __name__ == "__main__":
    main()
