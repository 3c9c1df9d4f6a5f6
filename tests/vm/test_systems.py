"""The packages on other systems than a fresh x86-64 Debian 13: the deck's own, and older ones."""
import subprocess

import images
import pytest
from card import FRAGMENT
from guest import PANEL, USB_KEYBOARD
from harness import SOURCE
from service import USB_KEYS, Service

RELEASE_1_0_0 = "b6f536f7b2fc588061d7f796f85e9ed31fdd3ac8"


def test_the_decks_packages_draw_take_a_key_and_reach_the_pico_on_arm64(pico):
    socket, oled_rows = pico
    options = {"devices": [PANEL, *USB_KEYBOARD], "uart": f"unix:{socket}"}
    with Service(system=images.DECK, **options) as guest, guest.running("one"):
        assert guest.run("uname -m; readlink /dev/serial0").split() == ["aarch64", "ttyAMA0"]
        assert guest.run("findmnt -no OPTIONS /").startswith("ro,")
        guest.expect_open(USB_KEYS)
        guest.expect_live_card()
        guest.wait_for(lambda: oled_rows().get(1) == FRAGMENT.encode().ljust(32), "the fragment")
        assert guest.show("NRestarts") == "0"


def test_the_service_draws_and_recovers_from_a_crash_on_debian_12():
    with Service(system=images.DEBIAN_12) as guest, guest.running("one"):
        assert guest.run("systemctl --version").startswith("systemd 252")
        with guest.replacing_the_daemon() as old:
            guest.run(f"kill -9 {old}")
        guest.expect_live_card()


def test_an_upgrade_from_the_release_keeps_edited_settings_and_running_cartridges():
    if subprocess.run(["git", "cat-file", "-e", RELEASE_1_0_0], cwd=SOURCE).returncode:
        pytest.skip("this is not a git clone with the commit of version 1.0.0")
    new = {f"/opt/new/{name}.deb": deb for name, deb in images.deck_packages().items()}
    with Service(new, commit=RELEASE_1_0_0) as guest:
        assert guest.run("kn86d --version") == "kn86d 1.0.0"
        guest.run("mount -o remount,rw / && echo 'phosphor = green' >>/etc/kn86d.conf")
        guest.run("systemctl reload kn86d")
        edited, green = guest.read("/etc/kn86d.conf"), bytes.fromhex("33F033")
        with guest.running("one", phosphor=green):
            # Enter is the answer if dpkg asks about the edited file.
            with guest.replacing_the_daemon():
                guest.run("echo | dpkg --install /opt/new/*.deb")
            assert guest.run(f"/proc/{guest.show('MainPID')}/exe --version") != "kn86d 1.0.0"
            assert guest.read("/etc/kn86d.conf") == edited
            guest.expect_live_card(phosphor=green)
        with guest.running("two", phosphor=green):
            assert guest.show("NRestarts") == "0"
