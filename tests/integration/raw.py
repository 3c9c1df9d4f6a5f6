"""What the tests with raw connections share."""
import contextlib
import signal

from harness import wait_for

KEY_E, KEY_A, KEY_SHIFT, KEY_B, KEY_CAPS, KEY_F1 = 18, 30, 42, 48, 58, 59
UP, DOWN, REPEAT, TAP = range(4)
AUTO, NONE = 0, 0x7FFFFFFF


def shown(firmware):
    return firmware.rows()[1].rstrip()


def leave(client, firmware):
    client.close()
    wait_for(lambda: client.id not in firmware.clients())


def keys(client, *commands):
    return [(event.key, event.state) for event in client.heard("key-event", *commands)]


def focus_news(client, *commands):
    return [event.on for event in client.heard("focus-changed", *commands)]


def typed(client, *commands):
    return [event.text for event in client.heard("text", *commands)]


@contextlib.contextmanager
def paused(deck):
    """What is sent meanwhile is all there when the daemon next looks."""
    deck.daemon.send_signal(signal.SIGSTOP)
    wait_for(lambda: open(f"/proc/{deck.daemon.pid}/stat").read().split()[2] == "T")
    try:
        yield
    finally:
        deck.daemon.send_signal(signal.SIGCONT)
