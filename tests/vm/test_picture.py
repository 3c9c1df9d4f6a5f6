"""From a cartridge to a real KMS plane and a real UART, with no systemd."""
import images
import pytest
from card import FRAGMENT, card, letterboxed, without_bars
from guest import quick_guest
from harness import BUILD, Picture

# The port starts with each kind of flow control on, and behind a symbolic link, as a Pi's may.
PREPARE_PORT = "stty -F /dev/ttyS1 ixon ixoff crtscts && ln -s ttyS1 /dev/serial0"


@pytest.fixture(scope="module")
def guest(pico):
    """The daemon starts with its default settings, before there is a card or a port."""
    with quick_guest(None, "evdev", [images.CARTRIDGE], uart=f"unix:{pico[0]}") as booted:
        booted.spawn("kn86d --clock manual")
        booted.wait_until("kn86ctl status")
        booted.first_status = booted.status()
        booted.run(f"modprobe virtio_gpu && {PREPARE_PORT}")
        booted.spawn("cartridge")
        booted.wait_for(lambda: booted.status()["focus"], "the cartridge")
        yield booted


def firmware(guest, script):
    guest.run(f"kn86ctl draw --firmware <<'END'\n{script}\nsync\nEND")


def link(guest):
    return guest.status()["coprocessor"]


def test_a_card_and_a_port_that_come_late_are_taken_up(guest):
    output, coprocessor = guest.first_status["output"], guest.first_status["coprocessor"]
    assert (output["kind"], coprocessor["state"]) == ("memory", "none")
    guest.wait_for(lambda: guest.status()["output"]["kind"] == "drm", "the card")
    guest.wait_for(lambda: link(guest)["state"] == "up", "the link")


def test_the_glass_shows_the_formulas_picture_between_two_black_borders(guest):
    firmware(guest, "bars off")
    guest.expect_screen(card("cartridge", control="open"), "card")
    guest.screen().save(BUILD / "vm/card.ppm")


def test_the_bars_cover_only_their_rows_and_a_screenshot_equals_the_glass(guest):
    firmware(guest, "bars on")
    guest.run("kn86ctl screenshot /run/shot.ppm")
    shot = letterboxed(Picture(guest.read("/run/shot.ppm")))
    guest.expect_screen(shot, "screenshot")
    assert shot != card("cartridge", control="open")
    assert without_bars(shot) == without_bars(card("cartridge", control="open"))


def test_the_far_end_of_the_uart_decodes_the_fragment(guest, pico):
    guest.wait_for(lambda: pico[1]().get(1) == FRAGMENT.encode().ljust(32), "the fragment")


def test_all_256_glyph_codes_cross_the_uart(guest, pico):
    for first in (0, 128):
        rows = {row: bytes(range(first + 32 * row, first + 32 * row + 32)) for row in range(4)}
        for row, codes in rows.items():
            text = "".join(f"\\u{0xE000 + code:04X}" for code in codes)
            firmware(guest, f'oled-set-row {row} "{text}"')
        guest.wait_for(lambda: pico[1]() == rows, f"the codes from {first}")
    firmware(guest, "oled-clear")


def test_changed_port_settings_are_set_back_and_the_doctor_names_the_cause(guest):
    guest.wait_for(lambda: link(guest)["state"] == "up", "the link")
    guest.run("stty -F /dev/ttyS1 sane")
    guest.wait_for(lambda: link(guest)["counters"]["sessions"] > 1, "a new session")
    assert "-icanon" in guest.run("stty -F /dev/ttyS1 -a")
    report = guest.attempt("kn86ctl doctor")[1]
    assert "another program has changed the settings of ttyS1" in report
    assert "wiring" not in report and "TX and RX" not in report


@pytest.mark.parametrize("port, cause", [("ttyS1", "locked"), ("ttyS0", "kernel's console")])
def test_a_port_that_is_taken_is_left_alone_and_the_cause_is_named(guest, port, cause):
    folder = f"/run/{port}"
    daemon = guest.spawn(f"kn86d --runtime-dir {folder} --output memory --coprocessor /dev/{port}")
    guest.wait_until(f'KN86_RUNTIME_DIR={folder} kn86ctl status | grep "{cause}"')
    guest.run(f"kill {daemon}")
