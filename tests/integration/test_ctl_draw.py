"""kn86ctl draw: its input, its reports, its signals, and a daemon that restarts."""
import random
import re
import signal
import unicodedata

import pytest
from harness import KN86CTL, PATIENCE, assert_same_picture, read_line, wait_for

SCRIPT = '# café\ntext-attr invert\ntext-puts 2 3 "Éà ▼"\n\ngfx-pixel 1 0x1f on\npresent\n'


def hold(deck, path):
    process = deck.spawn(KN86CTL, "draw", "--hold", path)
    wait_for(lambda: deck.json("status")["focus"], "the script's present")
    return process


@pytest.mark.parametrize(
    "saved",
    [
        SCRIPT.replace("\n", "\r\n").encode("utf-8-sig"),
        SCRIPT.replace("\n", "\r").encode(),
        SCRIPT.replace("\n", "\r\n").encode("utf-16"),
        ("\ufeff" + SCRIPT).encode("utf-16-be"),
        unicodedata.normalize("NFD", SCRIPT).encode(),
        SCRIPT.replace("\n", " \n\t ").replace("2 3", "2\t3").encode(),
        SCRIPT.upper().replace("À", "à").encode(),
        SCRIPT.rstrip().encode(),
    ],
    ids="bom-crlf cr utf16le utf16be decomposed blanks capitals no-last-newline".split(),
)
def test_a_script_is_the_same_however_it_was_saved(deck, saved):
    (deck.dir / "saved.draw").write_bytes(saved)
    hold(deck, deck.dir / "saved.draw")
    assert deck.rows()[3].rstrip() == "  Éà ▼"


def test_refusals_name_their_lines_and_the_script_goes_on(deck):
    path = deck.dir / "a.draw"
    path.write_text('text-puts 0 0 "x"\n\n# note\ndraw-sprite 1 0 0\nsync\nbars off\n')
    done = deck.run("draw", path)
    assert (done.returncode, done.stdout) == (1, b"synced\n")
    assert re.findall(f"(?m)^{path}:(.*?: .*?): .+$", done.stderr.decode()) == [
        "1: row-authority",
        "4: no-such-sprite",
        "6: not-permitted",
    ]


def test_no_refusal_of_a_long_script_is_lost_or_misplaced(deck):
    done = deck.run("draw", stdin=b"gfx-pixel 0 0 on\ntext-putc 0 0 1\n" * 20000)
    lines = re.findall(rb"(?m)^<stdin>:(\d+): row-authority", done.stderr)
    assert list(map(int, lines)) == list(range(2, 40001, 2))


def test_a_blit_that_leaves_in_bands_keeps_later_lines_right(deck):
    blit = b"gfx-blit 0 0 4000 1000 " + b"AA" * 500000
    assert deck.run("draw", stdin=blit + b"\nbars on").stderr.startswith(b"<stdin>:2: not-perm")


@pytest.mark.parametrize("bad, cause", [(b"presnt", "did you mean 'present'"), (b"a\0b", "NUL")])
def test_bad_syntax_stops_the_script_after_earlier_reports(deck, bad, cause):
    script = b'gfx-clear\naction-set "before"\n%s\naction-set "after"\n' % bad
    done = deck.run("draw", "--firmware", "--hold", stdin=script)
    refusal, syntax = done.stderr.decode().splitlines()
    assert done.returncode == 2 and refusal.startswith("<stdin>:1: not-permitted: ")
    assert syntax.startswith("<stdin>:3: ") and cause in syntax
    assert deck.rows()[24].strip() == "before"


@pytest.mark.parametrize("name, cause", [("absent", b"No such file"), (".", b"Is a directory")])
def test_a_script_that_cannot_be_read_fails(deck, name, cause):
    done = deck.run("draw", deck.dir / name)
    assert done.returncode == 1 and cause in done.stderr


def test_a_line_acts_with_nothing_after_it(deck):
    deck.script("--firmware").process.stdin.write(b'action-set "at once"\n')
    wait_for(lambda: "at once" in deck.rows()[24])


def test_events_are_printed_even_during_a_sleep(deck):
    script = deck.script("--events").process
    script.stdin.write(b"present\nsleep 1000000\n")
    assert read_line(script.stdout) == "focus on"
    deck.ctl("key", "enter")
    deck.script().send("present")
    assert [read_line(script.stdout) for _ in range(3)] == [
        "key KEY_ENTER down",
        "key KEY_ENTER up",
        "focus off",
    ]


@pytest.mark.parametrize(
    "number, rest, status",
    [(signal.SIGINT, "", 0), (signal.SIGHUP, "sleep 1000000", 0), (signal.SIGTERM, "blank", 1)],
)
def test_a_signal_ends_a_held_script_cleanly(deck, number, rest, status):
    script = deck.script("--hold")
    script.process.stdin.write(f"present\n{rest}\n".encode())
    script.process.stdin.close()
    wait_for(lambda: deck.json("status")["focus"] and bool(script.errors()) == bool(status))
    script.process.send_signal(number)
    assert script.process.wait(PATIENCE) == status


def test_a_held_script_that_forgot_its_present_is_told(deck):
    script = deck.script("--hold")
    script.send('text-puts 0 1 "unseen"')
    script.process.stdin.close()
    wait_for(lambda: "no 'present'" in script.errors())


def random_line(pick):
    def numbers(*ranges):
        return " ".join(str(pick.randrange(*span)) for span in ranges)

    cell, point = numbers((0, 12), (0, 9)), numbers((-20, 90), (270, 380))
    ink, attrs = pick.choice(["on", "off", "xor"]), pick.choice(["none", "dim", "invert"])
    word, side = pick.choice("abcdefg") * pick.randrange(9), pick.randrange(1, 9)
    return pick.choice(
        [
            f'text-puts {cell} "{word}"',
            f"text-restyle {cell} {side} {attrs}",
            f"text-attr {attrs}",
            f"text-erase {cell} {pick.choice([side, 99])} 2",
            f"text-box {cell} {side} 3 single",
            f"text-cursor {cell} on",
            f"text-region {numbers((1, 6), (4, 9))}",
            f"text-scroll {numbers((-1, 2))}",
            f'text-print "{word}\\n{word}"',
            f"gfx-line {point} {numbers((0, 90), (270, 380))} {ink}",
            f"gfx-rect {point} {numbers((0, 70), (0, 70))} {ink} {pick.choice(['fill', ''])}",
            f"gfx-circle {point} {side} {ink} fill",
            f'gfx-text {point} 2 {ink} "{word}"',
            f"sprite-define {side % 2} 8 {side} {pick.randbytes(side).hex()}",
            f"draw-sprite {side % 2} {point}",
            f'cipher-emit "{word}"',
            f'oled-context "{word}"',
            pick.choice(["present"] * 8 + ["text-clear", "gfx-clear"]),
        ]
    )


def assert_picture_returns(deck, script, name):
    before = deck.screenshot(), deck.oled()
    deck.crash()
    deck.start()
    script.send("")
    assert_same_picture(deck.screenshot(), before[0], name)
    assert deck.oled() == before[1]


@pytest.mark.parametrize("seed", range(4))
def test_a_restart_loses_nothing_shown_or_pending(make_deck, seed):
    pick = random.Random(seed)
    decks = restarted, steady = make_deck(), make_deck()
    scripts = [deck.script() for deck in decks]
    for _ in range(5):
        lines = "\n".join(random_line(pick) for _ in range(150))
        for script in scripts:
            script.send("display-set-mode split\npresent\n" + lines)
        assert_same_picture(restarted.screenshot(), steady.screenshot(), "pending")
        assert_picture_returns(restarted, scripts[0], "restart")
        scripts[1].send("")
    assert scripts[0].errors() == scripts[1].errors()


def test_a_mode_that_was_not_presented_stays_pending_over_a_restart(deck):
    script = deck.script()
    script.send('text-puts 0 1 "shown"\npresent\ndisplay-set-mode bitmap')
    assert_picture_returns(deck, script, "mode")


def test_firmware_gets_its_state_back(deck):
    script = deck.script("--firmware")
    script.send('phosphor green\naction-set "a"\noled-set-row 1 "b"\ntext-puts 0 5 "c"\npresent')
    assert_picture_returns(deck, script, "firmware")


def test_a_held_picture_returns_by_itself(deck):
    (deck.dir / "a.draw").write_text(SCRIPT)
    hold(deck, deck.dir / "a.draw")
    before = deck.screenshot()
    deck.crash()
    deck.start()
    wait_for(lambda: deck.screenshot() == before)


def test_lines_that_come_while_the_daemon_is_away_wait_for_it(deck):
    script = deck.script("--firmware")
    script.send("")
    deck.crash()
    script.process.stdin.write(b"tick 5\nkick 999\n")
    deck.start()
    script.send("")
    assert deck.json("status")["frame"] == 5
    assert script.errors().startswith("<stdin>:4: out-of-range")
