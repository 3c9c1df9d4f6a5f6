"""The daemon, kn86ctl and the simulator together, over a pseudo-terminal."""
from pathlib import Path

import pytest
from harness import wait_for
from picosim import SILENT, Pico
from wire import encode


def link(deck):
    return deck.json("status")["coprocessor"]


def wait_for_state(deck, state):
    wait_for(lambda: link(deck)["state"] == state, f"the link to be {state}")


def plug(deck, *flags):
    return Pico(deck, "--symlink", deck.dir / "pico", *flags)


def firmware(deck, text):
    deck.ctl("draw", "--firmware", stdin=text.encode())


def focused_cartridge(deck):
    script = deck.script()
    script.send("present")
    return script


@pytest.fixture
def deck(make_deck):
    made = make_deck(start=False)
    made.flags += ["--coprocessor", made.dir / "pico"]
    return made


@pytest.fixture
def pico(deck):
    made = plug(deck)
    deck.start()
    wait_for_state(deck, "up")
    return made


def test_fragments_and_context_reach_the_oled(deck, pico):
    focused_cartridge(deck).send('cipher-emit "one"\ncipher-emit "two"\noled-context "here"')
    for number, text in enumerate([b"two", b"one", b"here"], 1):
        pico.wait_for_row(number, text)
    assert pico.row(0).strip()


def test_every_glyph_code_crosses(deck, pico):
    for first in range(0, 256, 32):
        codes = bytes(range(first, first + 32))
        firmware(deck, 'oled-set-row 1 "%s"' % "".join(chr(0xE000 + code) for code in codes))
        pico.wait_for_row(1, codes)


def test_the_ticker_moves_on_the_pico(deck, pico):
    text = b"0123456789abcdefghijklmnopqrstuvwxyzABCDEFGH"
    focused_cartridge(deck).send(f'oled-context "{text.decode()}"')
    pico.wait_for_row(3, text[:32])
    deck.ctl("tick", 180)
    moved = deck.oled()[3].encode()
    assert moved in text[1:]
    pico.wait_for_row(3, moved)


def test_the_newest_of_a_flood_shows(deck, pico):
    focused_cartridge(deck).send("\n".join(f'cipher-emit "{n}"' for n in range(10000)))
    pico.wait_for_row(1, b"9999")
    pico.wait_for_row(2, b"9998")


def test_status_counts_the_traffic(deck, pico):
    before = link(deck)
    assert (before["firmware"], before["problem"], before["queue_depth"]) == ("1.0.0", None, 0)
    assert before["counters"]["sessions"] == 1
    firmware(deck, 'oled-set-row 2 "x"')
    pico.wait_for_row(2, b"x")
    assert link(deck)["counters"]["bytes_sent"] >= before["counters"]["bytes_sent"] + 10


def test_a_reboot_is_repaired(deck, pico):
    firmware(deck, 'oled-set-row 2 "kept"\npsg-write 13 9')
    wait_for(lambda: pico.registers()[13] == 9)
    pico.reboot()
    wait_for(lambda: pico.lines().count("boot") == 2)
    wait_for(lambda: link(deck)["counters"]["sessions"] == 2)
    pico.wait_for_row(2, b"kept")
    wait_for(lambda: pico.registers()[13] == 9)


def test_a_lost_port_shows_on_row_24_until_it_is_back(deck, pico):
    firmware(deck, 'action-set "PROMPT"\noled-set-row 2 "kept"')
    pico.stop()
    wait_for(lambda: "COPROCESSOR LOST" in deck.rows()[24])
    assert link(deck)["state"] == "degraded"
    focused_cartridge(deck).send('text-puts 0 1 "alive"\npresent')
    assert deck.rows()[1].startswith("alive")

    plug(deck).wait_for_row(2, b"kept")
    wait_for(lambda: "PROMPT" in deck.rows()[24])
    assert link(deck)["counters"]["reopens"] == 1


def test_the_link_that_a_killed_simulator_left_leads_to_nobodys_terminal(deck, pico):
    pico.process.kill()
    wait_for(lambda: "make the link anew" in (link(deck)["problem"] or ""))
    plug(deck)
    wait_for_state(deck, "up")
    assert link(deck)["counters"]["reopens"] == 1


def test_an_absent_port_is_logged_once_and_waited_for(deck):
    deck.start()
    wait_for(lambda: "NO COPROCESSOR" in deck.rows()[24])
    assert link(deck)["state"] == "connecting" and "no such port" in link(deck)["problem"]
    plug(deck)
    wait_for_state(deck, "up")
    assert deck.log().count("no such port") == 1


def test_a_second_daemon_waits_for_the_port(deck, pico, make_deck):
    second = make_deck("--coprocessor", deck.dir / "pico")
    wait_for(lambda: "locked" in (link(second)["problem"] or ""))
    deck.crash()
    wait_for_state(second, "up")


def test_another_protocol_is_named_once(deck):
    pico = plug(deck, "--protocol-major", 3)
    deck.start()
    wait_for(lambda: link(deck)["counters"]["frames_received"] >= 4)
    assert link(deck)["state"] == "degraded" and "protocol 3.2" in link(deck)["problem"]
    assert deck.log().count("protocol 3.2") == 1
    assert len(pico.history("row ")) == 4


def test_a_stall_is_reported_and_repaired(deck):
    pico = plug(deck, "--stall-every", 0.1, "--stall-for", 0.02)
    deck.start()
    script = deck.script("--firmware")
    busy = "psg-write 0 1\n" * 500
    wait_for(lambda: script.send(busy) or link(deck)["counters"]["overflows"])
    script.send('oled-set-row 2 "after"')
    pico.wait_for_row(2, b"after")


def test_only_the_focused_cartridge_plays(deck, pico):
    hidden, shown = focused_cartridge(deck), focused_cartridge(deck)
    hidden.send("psg-write 0 1")
    shown.send("psg-write 1 2")
    wait_for(lambda: pico.registers()[1] == 2)
    assert pico.registers()[0] == 0 and "not-focused" in hidden.errors()
    shown.send("psg-reset")
    wait_for(lambda: pico.registers() == SILENT)


@pytest.mark.parametrize("cause", ["leave", "crash", "focus", "modal", "exit"])
def test_sound_ends_with_its_player(deck, wire, pico, cause):
    player = focused_cartridge(deck)
    player.send('psg-write 8 15\ncipher-emit "playing"')
    wait_for(lambda: pico.registers()[8] == 15)
    pico.wait_for_row(1, b"playing")
    endings = {
        "leave": player.end,
        "crash": player.process.kill,
        "focus": lambda: focused_cartridge(deck),
        "modal": lambda: wire(deck, "control").ok(("modal", 1)),
        "exit": deck.stop,
    }
    endings[cause]()
    wait_for(lambda: pico.registers() == SILENT)
    if cause == "exit":
        pico.wait_for_row(1, b"")


def test_a_flood_of_sound_is_slowed_and_keeps_its_order(deck, pico):
    values = [1 + n % 255 for n in range(5000)]
    focused_cartridge(deck).send("\n".join(f"psg-write 0 {value}" for value in values))
    assert link(deck)["queue_depth"] <= 256

    def heard():
        states = [registers[0] for registers in pico.history("psg ")]
        return [value for value, before in zip(states[1:], states) if value != before]

    wait_for(lambda: heard() == values, "every write, in order")


def test_a_dead_cartridge_does_not_play_out_its_socket(deck, wire, pico):
    player, runtime = wire(deck), wire(deck, "control")
    player.ok("present")
    player.write((encode("psg-write", 8, 15) + encode("psg-write", 8, 14)) * 10_000)
    player.close()
    wait_for(lambda: player.id not in runtime.clients())
    wait_for(lambda: pico.registers() == SILENT)
    assert link(deck)["counters"]["frames_sent"] <= 10_000


def test_firmwares_note_ends_with_firmware_and_not_with_a_cartridge(deck, wire, pico):
    player, runtime, tool = wire(deck), wire(deck, "control"), wire(deck, "control")
    runtime.ok(("psg-write", 10, 15))
    player.ok("present", ("psg-write", 8, 5), "psg-reset", ("psg-write", 9, 6))
    wait_for(lambda: pico.registers()[8:11] == bytes([0, 6, 15]))
    player.close()
    wait_for(lambda: pico.registers()[8:11] == bytes([0, 0, 15]))
    tool.ok(("psg-write", 8, 3), "leave-behind")
    tool.close()
    runtime.close()
    wait_for(lambda: pico.registers()[8:11] == bytes([3, 0, 0]))


def test_firmwares_beep_does_not_wait_for_a_stream(deck, wire, pico):
    player, runtime = wire(deck), wire(deck, "control")
    player.ok("present")
    player.write((encode("psg-write", 0, 1) + encode("psg-write", 0, 2)) * 10_000)
    runtime.ok(*[("psg-write", 10, volume) for volume in range(1, 16)], ("kick", player.id))
    wait_for(lambda: pico.registers()[10] == 15)
    assert len(pico.history("psg ")) < 10_000


@pytest.mark.parametrize("blank", ["blank", ("tick", 60)], ids=["by command", "when idle"])
def test_a_note_ends_when_its_cartridge_gets_no_more_frames(deck, wire, blank):
    deck.config.write_text("idle_seconds = 1\n")
    pico = plug(deck)
    deck.start()
    player, runtime = wire(deck), wire(deck, "control")
    player.ok("present", ("psg-write", 8, 15))
    runtime.ok(("psg-write", 10, 15))
    wait_for(lambda: pico.registers()[8:11] == bytes([15, 0, 15]))
    runtime.ok(blank)
    wait_for(lambda: pico.registers()[8:11] == bytes([0, 0, 15]))
    player.ok(("psg-write", 9, 7))
    wait_for(lambda: pico.registers()[9] == 7)
    player.ok("request-frame")
    wait_for(lambda: pico.registers()[8:11] == bytes([0, 0, 15]))


def test_a_blank_deck_sleeps_though_no_pico_took_its_sound(deck, wire):
    deck.start()
    player, runtime = wire(deck), wire(deck, "control")
    player.ok("present", ("tone", 0, 440, 10, 15), "request-frame")
    runtime.ok("blank")
    status = Path(f"/proc/{deck.daemon.pid}/status")
    wait_for(lambda: "(sleeping)" in status.read_text(), "the daemon to sleep")


@pytest.mark.parametrize("config, period", [("", 284), ("psg_clock = 1789773\n", 254)])
def test_a_tone_has_its_pitch_and_ends_by_itself(deck, wire, config, period):
    deck.config.write_text(config)
    pico = plug(deck)
    deck.start()
    wait_for_state(deck, "up")
    player = wire(deck)
    player.ok("present", ("tone", 1, 440, 300, 9), ("tone", 2, 440, 60_000, 4))
    wait_for(lambda: pico.registers()[8:11] == bytes([0, 0, 4]))
    assert int.from_bytes(pico.registers()[2:4], "little") == period
    assert 9 in [registers[9] for registers in pico.history("psg ")]
    player.ok(("tone", 2, 440, 0, 15))
    wait_for(lambda: pico.registers()[8:11] == bytes(3))
