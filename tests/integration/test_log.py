"""Nothing that the daemon writes to can stop it, or keep it from ending."""
import contextlib
import os
import socket
import termios

import pytest
from harness import KN86D, wait_for


def fill(descriptor):
    os.set_blocking(descriptor, False)
    with contextlib.suppress(BlockingIOError):
        while True:
            os.write(descriptor, b"\n" * 512)
    os.set_blocking(descriptor, True)


def drain(descriptor):
    os.set_blocking(descriptor, False)
    text = b""
    with contextlib.suppress(BlockingIOError):
        while True:
            text += os.read(descriptor, 1 << 16)
    return text


def start(deck, **options):
    deck.daemon = deck.spawn(KN86D, *deck.flags, **options)
    wait_for(lambda: deck.run("status").returncode == 0)


@pytest.mark.parametrize("kind", ["terminal", "pipe", "journal"])
def test_a_log_that_nobody_reads_loses_lines_and_counts_them(make_deck, wire, kind):
    ends = {
        "terminal": os.openpty,
        "pipe": os.pipe,
        "journal": lambda: [end.detach() for end in socket.socketpair()],
    }
    reader, writer = ends[kind]()
    deck = make_deck(start=False)
    start(deck, stderr=writer)
    termios.tcflow(writer, termios.TCOOFF) if kind == "terminal" else fill(writer)

    assert wire(deck).refusals("blank", "blank") == ["not-permitted"] * 2
    assert deck.json("stats")["log_lines_lost"] == 2
    assert os.get_blocking(writer)

    if kind == "terminal":
        termios.tcflow(writer, termios.TCOON)
    drain(reader)
    wire(deck).do("blank")
    heard = bytearray()
    wait_for(lambda: heard.extend(drain(reader)) or b"refused blank" in heard)
    assert b"lost 2 log lines" in heard

    termios.tcflow(writer, termios.TCOOFF) if kind == "terminal" else fill(writer)
    wire(deck).do("blank")
    deck.stop()
    os.close(reader)
    os.close(writer)


def test_a_service_manager_that_stops_reading_stops_nothing(make_deck, wire):
    deck = make_deck(start=False)
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(deck.dir / "notify"))
        deck.env |= {"NOTIFY_SOCKET": manager.getsockname(), "WATCHDOG_USEC": "4000"}
        start(deck)
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as other:
            other.connect(manager.getsockname())
            fill(other.fileno())
        firmware = wire(deck, "control")
        for _ in range(200):
            firmware.ok("release", "acquire")
        deck.stop()
