import contextlib
import tempfile

import pytest
from harness import Deck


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
