"""Each example runs, answers its keys, outlives the daemon, and replays from a recording."""
import os
import signal
import sys

import pytest
from harness import BUILD, KN86CTL, PATIENCE, SOURCE, assert_same_picture, wait_for
from test_ctl_record import start_recording

# The command, and keys that change its picture.
CARTRIDGES = {
    "hello": ([BUILD / "client/examples/hello"], []),
    "mission-board": ([BUILD / "client/examples/mission-board"], ["down", "enter"]),
    "sonar": ([BUILD / "client/examples/sonar"], []),
    "teletype": ([sys.executable, SOURCE / "client/examples/teletype.py"], ["h", "i"]),
    "tuner": ([SOURCE / "client/examples/tuner.sh"], ["right"]),
}
each_cartridge = pytest.mark.parametrize("name", CARTRIDGES)


def content(deck):
    return deck.screenshot().rows(1, 23)


def spawn(deck, name):
    path = f"{KN86CTL.parent}:{os.environ['PATH']}"
    return deck.spawn(*CARTRIDGES[name][0], env={**deck.env, "PATH": path})


def start(deck, name):
    process = spawn(deck, name)
    wait_for(lambda: any(content(deck)), f"the picture of {name}")
    return process


def play(deck, name):
    for key in CARTRIDGES[name][1]:
        before = content(deck)
        deck.ctl("key", key)
        wait_for(lambda: content(deck) != before, f"an answer to {key}")


def has_text(deck, text):
    return any(text in row for row in deck.rows())


def test_every_example_is_tested():
    sources = (SOURCE / "client/examples").iterdir()
    names = {path.stem for path in sources if path.suffix in (".c", ".py", ".sh")}
    assert names == {*CARTRIDGES, "firmware"}


@each_cartridge
def test_its_picture_returns_after_a_crash_and_goes_when_it_does(deck, name):
    process = start(deck, name)
    play(deck, name)
    (client,) = [client for client in deck.json("clients") if client["role"] == "cartridge"]
    assert (client["name"], client["refused"]) == (name, 0)

    before = deck.screenshot()
    deck.crash()
    deck.start()
    wait_for(lambda: deck.screenshot() == before, "the same picture")
    assert process.poll() is None
    process.terminate()
    wait_for(lambda: not any(content(deck)), "an empty screen")


@each_cartridge
def test_its_recording_replays_to_the_same_pixels(make_deck, name):
    deck, other = make_deck(), make_deck()
    start(deck, name)
    recorder, path = start_recording(deck)
    play(deck, name)
    still = content(deck)
    for each in deck, other:
        each.ctl("tick", 1)
    wait_for(lambda: name != "sonar" or content(deck) != still, "the sweep to move")
    recorder.send_signal(signal.SIGINT)
    assert recorder.wait(PATIENCE) == 0

    replay = other.script()
    replay.send(path.read_text())
    assert replay.errors() == ""
    assert_same_picture(other.screenshot(), deck.screenshot(), name)


@each_cartridge
def test_it_says_so_when_there_is_no_daemon(make_deck, name, capfd):
    deck = make_deck(start=False)
    assert spawn(deck, name).wait(PATIENCE) == 1
    assert str(deck.dir) in capfd.readouterr().err


def test_the_mission_board_speaks_on_the_oled_alone(deck):
    start(deck, "mission-board")
    wait_for(lambda: "two ledgers" in deck.oled()[1])
    play(deck, "mission-board")
    assert [row.strip() for row in deck.oled()[1:]] == [
        "signed. no way back.",
        "something in there is awake.",
        "2/6 COLD ORCHARD",
    ]
    assert has_text(deck, "TAKEN") and not has_text(deck, "signed")


def test_the_firmware_owns_the_bars_and_keeps_the_keys_of_its_dialog(deck):
    cartridge = deck.script("--events")
    assert cartridge.send("present") == ["focus on"]
    deck.spawn(BUILD / "client/examples/firmware")
    wait_for(lambda: "F1:SYS" in deck.rows()[0] and "SYSTEM MENU" in deck.rows()[24])
    deck.ctl("key", "f1")
    wait_for(lambda: has_text(deck, "PHOSPHOR"))
    for key in "up", "enter":
        deck.ctl("key", key)
    wait_for(lambda: not has_text(deck, "PHOSPHOR"))
    assert deck.json("status")["phosphor"] == "green" and cartridge.send("") == []

    before = deck.screenshot()
    deck.crash()
    deck.start()
    wait_for(lambda: deck.screenshot() == before, "the firmware's state")
