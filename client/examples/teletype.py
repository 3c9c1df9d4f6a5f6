#!/usr/bin/python3
"""A cartridge with no library, written from kn86-protocol(7): what you type appears on the deck."""
import os
import socket
import struct
import sys
import time
from collections.abc import Iterator

HELLO, PRESENT, TEXT_ATTR, TEXT_PUTS, TEXT_CLEAR = 0x01, 0x02, 0x10, 0x11, 0x14
TEXT_CURSOR, TEXT_REGION, TEXT_PRINT = 0x17, 0x18, 0x1A
GOODBYE, ERROR, FOCUS_CHANGED, KEY_EVENT = 0x81, 0x82, 0x85, 0x86
PLAIN, INVERT, KEY_UP, LIMIT = 0, 1, 0, 7
HEADER = struct.Struct("<IH")  # the payload's size, and the type
FIRST_ROW, LAST_ROW, KEPT = 4, 22, 2000

# An evdev code names a place on the keyboard, and counts up along each row of keys.
KEY_ROWS = {2: "1234567890-=", 16: "QWERTYUIOP[]\n", 30: "ASDFGHJKL;'", 44: "ZXCVBNM,./", 57: " "}
LETTERS = {code: key for first, keys in KEY_ROWS.items() for code, key in enumerate(keys, first)}
KEY_BACKSPACE = 14


def message(kind: int, layout: str = "", *fields: int | bytes, text: str | None = None) -> bytes:
    """Numbers are little-endian. Text is a 16-bit size, then UTF-8."""
    payload = struct.pack("<" + layout, *fields)
    if text is not None:
        payload += struct.pack("<H", len(text.encode())) + text.encode()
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
        self.rank = 0  # our place in the focus order, which a restarted daemon gives back

    def frame(self) -> bytes:
        """Nothing shows before the present, and it all leaves in one write."""
        return b"".join(
            [
                message(TEXT_CLEAR),
                message(TEXT_ATTR, "B", INVERT),
                message(TEXT_PUTS, "hh", 0, 2, text=" λ TELETYPE "),
                message(TEXT_ATTR, "B", PLAIN),
                message(TEXT_REGION, "hh", FIRST_ROW, LAST_ROW),
                message(TEXT_CURSOR, "hhB", 0, FIRST_ROW, True),
                message(TEXT_PRINT, text=self.typed),
                message(PRESENT),
            ]
        )

    def press(self, key: int) -> None:
        typed = self.typed[:-1] if key == KEY_BACKSPACE else self.typed + LETTERS.get(key, "")
        self.typed = typed[-KEPT:]

    def run(self, deck: socket.socket) -> None:
        deck.sendall(message(HELLO, "4sHq", b"KN86", 1, self.rank, text="teletype") + self.frame())
        for kind, payload in events(deck):
            # An event may grow, so we unpack from its start and ignore the rest.
            if kind == KEY_EVENT:
                key, state = struct.unpack_from("<HB", payload)
                if state != KEY_UP:
                    self.press(key)
                    deck.sendall(self.frame())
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
