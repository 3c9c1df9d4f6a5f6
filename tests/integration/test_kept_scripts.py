"""Scripts and recordings of version 1 must go on giving the same pixels."""
import hashlib
import os
import re

import pytest
from harness import BUILD, KN86CTL, SOURCE, wait_for
from test_ctl_manual import SENT

KEPT = SOURCE / "tests/compat/v1"
CARTRIDGE_PIXELS = "x"
RECORDING_PIXELS = "y"


@pytest.fixture
def deck(make_deck, tmp_path):
    """With a font that never changes, unlike the built-in one."""
    font = b"".join(hashlib.sha256(bytes([code])).digest()[:8] for code in range(256))
    (tmp_path / "font").write_bytes(font)
    return make_deck("--font", tmp_path / "font", "--cipher-escape-user", os.getuid())


def play(deck, name, last_words):
    """The script's last act is to put those words on the OLED."""
    with (deck.dir / "errors").open("wb") as errors:
        deck.spawn(KN86CTL, "draw", "--hold", KEPT / name, stdout=errors, stderr=errors)
    wait_for(lambda: last_words in deck.oled()[3])


def assert_pixels(deck, digest):
    """The bars are left out: their look is not promised."""
    picture = deck.screenshot()
    if hashlib.sha256(picture.rows(1, 23)).hexdigest()[:16] != digest:
        picture.save(BUILD / "failed-kept-script.ppm")
        pytest.fail(
            f"{hashlib.sha256(picture.rows(1, 23)).hexdigest()[:16]} the pixels have changed: see failed-kept-script.ppm"
        )


def test_the_kept_scripts_play_as_they_did(deck):
    play(deck, "cartridge.draw", "context")
    wait_for(lambda: (deck.dir / "errors").read_text() == "synced\n")
    assert_pixels(deck, CARTRIDGE_PIXELS)
    assert [row.strip() for row in deck.oled()[1:]] == ["second", "first", "context"]

    done = deck.run("draw", "--firmware", KEPT / "firmware.draw")
    assert done.stdout == b"synced\n"
    assert re.fullmatch(rb".*firmware.draw:23: out-of-range: .*\n", done.stderr)
    status = deck.json("status")
    assert (status["frame"], status["phosphor"], status["blank"]) == (20, "green", False)
    assert deck.rows()[24].strip() == "LAYER"
    assert [row.strip() for row in deck.oled()[:2]] == ["covered", "second"]
    deck.ctl("bars", "on")
    assert all(field in deck.rows()[0] for field in ("80", "KEPT", "HINT", "05:3"))
    assert "CAR=enter" in deck.rows()[24]


def test_the_kept_recording_plays_as_it_did(deck):
    play(deck, "recording.draw", "the end")
    assert_pixels(deck, RECORDING_PIXELS)
    assert (deck.dir / "errors").read_text() == ""


def test_every_command_is_in_a_kept_script():
    """A later version adds a folder of its own for the commands that it brings."""
    kept = "".join(path.read_text() for path in KEPT.parent.glob("*/*.draw"))
    assert [name for name in SENT if not re.search(rf"(?m)^{name}( |$)", kept)] == []
