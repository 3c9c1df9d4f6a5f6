"""What the kernel's command line says of a panel: how it is mounted, and its mode."""
import contextlib

import pytest
from card import letterboxed
from guest import quick_guest
from harness import Picture

# A card each: its panel's size, and the option that video= gives it.
PANELS = [
    (600, 1024, "panel_orientation=right_side_up"),
    (1024, 600, "panel_orientation=upside_down"),
    (600, 1024, "panel_orientation=left_side_up"),
    (1024, 600, "1280x720"),
]


@pytest.fixture(scope="module")
def guest():
    devices = [f"virtio-gpu-pci,id=gpu{n},xres={w},yres={h}" for n, (w, h, _) in enumerate(PANELS)]
    arguments = [f"video=Virtual-{n}:{option}" for n, (*_, option) in enumerate(PANELS, 1)]
    with quick_guest(devices=devices, arguments=" ".join(arguments)) as booted:
        yield booted


@contextlib.contextmanager
def daemon(guest, card, setting=""):
    guest.run(f"echo '{setting}' >/run/conf")
    pid = guest.spawn(f"kn86d --config /run/conf --output drm:/dev/dri/card{card} --clock manual")
    try:
        guest.wait_until("kn86ctl status")
        yield
    finally:
        guest.run(f"kill {pid}")
        guest.wait_until("[ ! -e /run/kn86d/control.sock ]")


def turned(picture, degrees):
    """Clockwise."""
    for _ in range(degrees // 90):
        width, height, pixels = picture.width, picture.height, bytearray(picture.pixels)
        for channel in range(3):
            columns = (picture.pixels[3 * x + channel :: 3 * width][::-1] for x in range(width))
            pixels[channel::3] = b"".join(columns)
        picture = Picture(b"P6 %d %d 255 " % (height, width) + pixels)
    return picture


def glass(guest, card):
    guest.qmp("screendump", filename=str(guest.dir / "glass.ppm"), device=f"gpu{card}")
    return Picture((guest.dir / "glass.ppm").read_bytes())


def test_the_console_turns_clockwise_for_a_panel_with_its_right_side_up(guest):
    """The next test's reading of the kernel's names rests on this."""
    assert guest.run("cat /sys/class/graphics/fbcon/rotate") == "1"


@pytest.mark.parametrize(
    "card, setting, degrees",
    [(0, "", 90), (1, "", 180), (2, "", 270), (1, "rotate = 0", 0), (2, "rotate = 90", 90)],
)
def test_the_glass_shows_the_upright_screenshot_turned(guest, card, setting, degrees):
    with daemon(guest, card, setting):
        for prompt in ("one buffer", "the other", "the first again"):
            guest.run(f"kn86ctl action-set '{prompt}' && kn86ctl screenshot /run/shot.ppm")
            wanted = turned(letterboxed(Picture(guest.read("/run/shot.ppm"))), degrees)
            guest.wait_for(lambda: glass(guest, card) == wanted, prompt)


def test_a_mode_from_the_command_line_comes_before_the_panels_own(guest):
    with daemon(guest, 3):
        assert "1024x600" in guest.run("cat /sys/class/drm/card3-*/modes")
        assert guest.status()["output"]["mode"].startswith("1280x720@")
