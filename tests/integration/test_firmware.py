"""The bars, the firmware layer, the OLED's rows and power."""
import signal

from harness import AMBER, BLACK, wait_for
from raw import DOWN, KEY_A, TAP, UP

BATTERY = "\ue011"


def test_the_bars_show_their_fields(firmware):
    assert firmware.rows()[0].split() == [BATTERY, "--", "│", "T:000000", "│", "KN-86", "TERM"]
    firmware.ok(
        ("status-set battery", 100),
        ("status-set timer", 1, 2**32 - 1),
        ("status-set mode", "M" * 30),
        ("status-set hint", "H" * 30),
        ("action-set", "CAR=enter\n"),
    )
    rows = firmware.rows()
    assert rows[0].split() == [BATTERY, "100%", "│", "T+1193046:28:15", "│", "M" * 24, "H" * 24]
    assert rows[24].strip() == "CAR=enter?"
    firmware.ok(("action-set", "x" * 79 + "yz"))
    assert firmware.rows()[24] == "x" * 79 + "y"


def test_without_bars_the_whole_bitmap_shows(deck, cartridge, firmware):
    cartridge.ok(("display-set-mode", 1), ("gfx-rect", 0, 0, 960, 600, 1, 1), "present")
    assert len(deck.screenshot().colours()) == 3
    firmware.ok(("bars", 0))
    assert deck.screenshot().colours() == {AMBER}


def test_the_layer_is_shared_and_outlives_its_authors(deck, wire, cartridge, firmware):
    cartridge.ok(("text-puts", 0, 5, "underneath"), "present")
    author, unfinished = wire(deck, "control"), wire(deck, "control")
    unfinished.ok(("text-puts", 0, 5, "half a frame"))
    author.ok(("text-puts", 2, 5, "OV R"), ("text-puts", 0, 0, "BOOT"), "present")
    author.close()
    unfinished.close()

    firmware.ok(("text-restyle", 0, 5, 4, 1), "present")
    row = firmware.heard("row", "get-text")[5]
    assert (row.text.rstrip(), row.flags[:6]) == ("unOV Reath", bytes([0, 0, 1, 1, 0, 0]))
    assert firmware.rows()[0].startswith("BOOT")
    firmware.ok("text-clear", "present")
    assert firmware.rows()[5].rstrip() == "underneath"


def test_what_was_sent_before_closing_still_counts(deck, wire, firmware):
    from_script = wire(deck, "control")
    from_script.write(b"\0\0\0\0\3\0" * 2000 + b"\1\0\0\0\x40\0\0")
    from_script.close()
    wait_for(lambda: firmware.properties()["bars"] is False)


def test_cipher_moves_down_and_ignores_repeats(firmware):
    firmware.ok(("cipher-emit", "one"), ("cipher-emit", "x" * 32 + "a"))
    firmware.ok(("cipher-emit", ""), ("cipher-emit", "x" * 32 + "b"), ("tick", 90))
    assert firmware.oled()[1:3] == ["x" * 32, "one"]
    assert "x" not in "".join(firmware.rows())


def test_a_covered_row_comes_back(firmware):
    long = "0123456789abcdefghijklmnopqrstuvWXYZ"
    firmware.ok(*(("oled-set-row", row, long) for row in range(4)), ("cipher-emit", "under"))
    firmware.ok(("tick", 90))
    assert firmware.oled() == [long[2:34], long[:32], long[:32], long[2:34]]
    firmware.ok(("oled-clear", 1))
    assert firmware.oled()[1:3] == ["under", long[:32]]
    firmware.ok(("oled-clear", -1))
    assert firmware.oled() == [f"{BATTERY}-- T:000001 KN-86 TERM", "under", "", ""]


def test_the_phosphor_changes_the_panel_alone(deck, firmware):
    firmware.ok(("phosphor", 2))
    assert deck.screenshot().colours() == {BLACK, bytes.fromhex("33F033"), bytes.fromhex("197819")}
    assert deck.screenshot("oled").colours() == {BLACK, AMBER}


def test_the_battery_is_measured_or_told_and_never_invented(make_deck, wire, tmp_path):
    def battery():
        return firmware.rows()[0].split()[1]

    capacity = tmp_path / "capacity"
    capacity.write_text("57\n")
    deck = make_deck(config=f"battery = {capacity}\n")
    firmware = wire(deck, "control")
    assert battery() == "57%"
    firmware.ok(("status-set battery", 9))
    assert battery() == "9%"
    firmware.ok(("status-set battery", -1))
    assert battery() == "57%"
    capacity.write_text("full\n")
    deck.daemon.send_signal(signal.SIGHUP)
    wait_for(lambda: battery() == "--")
    assert "does not hold a percentage" in deck.log()


def test_a_key_wakes_both_displays_and_is_not_passed_on(deck, cartridge, firmware):
    before = deck.screenshot(), firmware.oled()
    firmware.ok(("key", KEY_A, DOWN), "blank", ("key", KEY_A, UP))
    assert deck.screenshot().colours() == deck.screenshot("oled").colours() == {BLACK}
    assert [event.state for event in cartridge.heard("key-event")] == [DOWN, UP]
    firmware.ok(("key", KEY_A, TAP))
    assert (deck.screenshot(), firmware.oled()) == before
    assert cartridge.heard("key-event") == []


def test_the_deck_blanks_when_no_key_has_come(make_deck, wire):
    firmware = wire(make_deck(config="idle_seconds = 2\n"), "control")
    firmware.ok(("tick", 119), ("key", KEY_A, TAP), ("tick", 119))
    assert not firmware.properties()["blank"]
    firmware.ok(("tick", 1))
    assert firmware.properties()["blank"]


def test_cartridges_go_on_while_the_display_is_released(deck, cartridge, firmware):
    firmware.ok("release")
    written = firmware.properties("get-stats")["pixels_written"]
    cartridge.ok(("text-puts", 0, 1, "meanwhile"), "present")
    fresh = deck.screenshot()
    assert firmware.properties()["output.state"] == "released"
    assert firmware.properties("get-stats")["pixels_written"] == written
    firmware.ok("acquire")
    assert firmware.properties("get-stats")["pixels_written"] == written + 960 * 600
    assert deck.screenshot() == fresh


def test_a_view_gets_only_the_latest_change(cartridge, firmware):
    def areas():
        events = firmware.heard("pixels", "request-view")
        return [(event.panel, event.x, event.y, event.w, event.h) for event in events]

    assert sum(w * h for *_, w, h in areas()) == 960 * 600 + 256 * 64
    for glyph in b"abc":
        cartridge.ok(("text-putc", 2, 3, glyph), "present")
    assert areas() == [(0, 24, 80, 12, 10)]
    assert areas() == []
    cartridge.ok(("cipher-emit", "psst"))
    assert [event.event for event in firmware.do()] == ["pixels", "view-done"]
