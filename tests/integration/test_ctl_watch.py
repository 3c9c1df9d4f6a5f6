"""kn86ctl watch, on a pseudo-terminal."""
import fcntl
import os
import re
import select
import signal
import struct
import termios

import pytest
from harness import KN86CTL, PATIENCE, wait_for


class Watch:
    def __init__(self, deck, cols=80, rows=30):
        self.master, self.slave = os.openpty()
        self.settings = termios.tcgetattr(self.slave)
        self.output = b""
        self.set_size(cols, rows)
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), self.slave)
        self.process = deck.spawn(KN86CTL, "watch", **streams)
        self.wait_for_line("q: quit")

    def set_size(self, cols, rows):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", rows, cols, 0, 0))

    def read(self):
        while select.select([self.master], [], [], 0)[0]:
            self.output += os.read(self.master, 65536)
        return self.output.decode(errors="ignore")

    def lines(self):
        """By number, since the screen was last cleared. Each line is painted whole."""
        parts = re.split(r"\x1b\[(\d+)H", self.read().split("\x1b[2J")[-1])
        return {int(number) - 1: text for number, text in zip(parts[1::2], parts[2::2])}

    def wait_for_line(self, wanted, number=None):
        def found():
            return [t for n, t in self.lines().items() if wanted in t and number in (None, n)]

        return wait_for(found, wanted)[0]

    def assert_restored(self, status):
        wait_for(lambda: "\x1b[?25h\x1b[?1049l" in self.read())
        assert self.process.wait(PATIENCE) == status
        assert termios.tcgetattr(self.slave) == self.settings


def test_it_follows_both_displays_with_their_attributes(deck):
    watch = Watch(deck)
    deck.script().send(
        "display-set-mode split\ngfx-rect 0 480 24 24 on fill\ntext-attr invert\n"
        'text-puts 0 2 "λ"\ntext-attr blink\ntext-puts 0 3 "blinks"\npresent\n'
        'cipher-emit "fragment"'
    )
    watch.wait_for_line("\x1b[38;5;16;48;5;178mλ", 2)
    watch.wait_for_line("\x1b[38;5;178;48;5;16mblinks", 3)
    watch.wait_for_line("⣿⣿ ", 20)
    watch.wait_for_line("fragment", 27)
    deck.ctl("tick", 20)
    wait_for(lambda: "blinks" not in watch.lines()[3])


def test_a_small_terminal_scrolls_and_a_resize_repaints(deck):
    deck.ctl("oled-set-row", 3, "last row")
    watch = Watch(deck, 40, 10)
    watch.wait_for_line("j, k: scroll", 9)
    os.write(watch.master, b"j" * 15 + b"\x1b[B" * 15)
    line = watch.wait_for_line("last row", 8)
    assert max(watch.lines()) == 9 and len(re.sub(r"\x1b\[[\d;]*m", "", line)) <= 40
    watch.set_size(100, 40)
    watch.process.send_signal(signal.SIGWINCH)
    watch.wait_for_line("last row", 29)


@pytest.mark.parametrize("ending", ["key", "signal"])
def test_the_terminal_is_handed_back(deck, ending):
    watch = Watch(deck)
    assert termios.tcgetattr(watch.slave) != watch.settings
    if ending == "key":
        os.write(watch.master, b"q")
    else:
        watch.process.terminate()
    watch.assert_restored(0)


def test_a_failure_is_told_after_the_terminal_is_handed_back(deck):
    watch = Watch(deck)
    deck.ctl("kick", deck.json("clients")[0]["id"])
    watch.assert_restored(1)
    assert "kicked" in watch.read().split("\x1b[?1049l")[1]


def test_it_outlasts_a_restart(deck):
    watch = Watch(deck)
    deck.crash()
    watch.wait_for_line("waiting for the daemon")
    deck.start()
    deck.ctl("action-set", "back again")
    watch.wait_for_line("back again", 24)


def test_it_needs_a_terminal(deck):
    done = deck.run("watch")
    assert (done.returncode, done.stdout) == (1, b"") and b"needs a terminal" in done.stderr
