import contextlib
import os
import signal
import tempfile

import pytest
from harness import Deck
from wire import Wire

# Children inherit an ignored signal, as under nohup or in the background, but not a handled one.
for number in signal.SIGHUP, signal.SIGINT, signal.SIGQUIT:
    if signal.getsignal(number) == signal.SIG_IGN:
        signal.signal(number, lambda *_: None)


@pytest.fixture
def make_deck():
    """Starts daemons, and checks at the end that each exits cleanly."""
    with contextlib.ExitStack() as stack:

        def make(*flags, config="", start=True):
            # Not pytest's own folder: a socket's path must be short.
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="kn86-"))
            made = Deck(folder, *flags, config=config)
            stack.callback(made.close)
            if start:
                made.start()
            return made

        yield make


@pytest.fixture
def deck(make_deck):
    return make_deck()


@pytest.fixture
def wire():
    """Opens raw connections to a deck, and closes them at the end."""
    with contextlib.ExitStack() as stack:

        def open_wire(deck, role="cartridge", **options):
            if options.get("uid") is not None and os.geteuid() != 0:
                pytest.skip("only root can connect as another user")
            return stack.enter_context(contextlib.closing(Wire(deck.dir, role, **options)))

        yield open_wire


@pytest.fixture
def firmware(deck, wire):
    return wire(deck, "control")


@pytest.fixture
def cartridge(deck, wire):
    """A raw connection that has the focus."""
    made = wire(deck)
    made.ok("present")
    return made


@pytest.fixture
def show(deck, wire):
    """Connects a cartridge that presents its name on row 1."""

    def connect_and_show(word, **options):
        made = wire(deck, name=word, **options)
        made.told = made.heard("focus-changed", ("text-puts", 0, 1, word), "present")
        return made

    return connect_and_show
