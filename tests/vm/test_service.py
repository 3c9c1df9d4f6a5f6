"""The packaged service under a real systemd, judged by what is on the glass."""
import contextlib
import json
import re

import images
import pytest
from card import card, without_bars
from guest import systemd_guest
from harness import AMBER

KEY_Q, KEY_LEFTCTRL, KEY_Z, KEY_LEFTALT = 16, 29, 44, 56
GREEN = bytes.fromhex("33F033")
GPU_DRIVER = "/sys/bus/virtio/drivers/virtio_gpu"


def boot(**options):
    program = images.built(images.CARTRIDGE)
    files = {f"/usr/libexec/kn86d/cartridges/{name}": program for name in ("one", "two", "null")}
    return systemd_guest({**files, "/opt/kn86d.deb": images.packages()["kn86d"]}, **options)


def show(guest, name, unit="kn86d"):
    return guest.run(f"systemctl show --value -p {name} {unit}")


def expect_card(guest, name, **details):
    guest.expect_screen(card(name, **details), f"card {name} {details}", without_bars)


def expect_no_card(guest):
    wanted = without_bars(card("one"))
    guest.wait_for(lambda: without_bars(guest.screen()) != wanted, "the picture to go")


def expect_state(guest, state):
    guest.wait_for(lambda: guest.status()["output"]["state"] == state, f"the state {state}")


def expect_live_card(guest):
    """A dead picture can stay on the glass, but it does not answer to a key."""
    expect_state(guest, "active")
    expect_card(guest, "one")
    guest.press("q")
    expect_card(guest, "one", keys=[KEY_Q])


def expect_new_daemon(guest, old):
    guest.wait_for(lambda: show(guest, "MainPID") not in ("0", old), "a new daemon")


@contextlib.contextmanager
def running(guest, name, **details):
    """A cartridge on the screen, which must be the same process at the end."""
    unit = f"kn86-cartridge@{name}"
    guest.run(f"systemctl start {unit}")
    try:
        pid = show(guest, "MainPID", unit)
        expect_card(guest, name, **details)
        yield pid
        assert show(guest, "MainPID", unit) == pid
    finally:
        guest.run(f"systemctl stop {unit}")


def change_root(guest, command):
    guest.run("mount -o remount,rw /")
    try:
        guest.run(command)
    finally:
        guest.run("mount -o remount,ro /")


@contextlib.contextmanager
def configured(guest, setting):
    change_root(guest, f"echo '{setting}' >>/etc/kn86d.conf")
    try:
        yield
    finally:
        change_root(guest, "sed -i '$d' /etc/kn86d.conf")
        guest.run("systemctl reload kn86d")


def priorities(guest, text):
    """The journal's levels for the daemon's own lines that hold the text."""
    entries = map(json.loads, guest.run("journalctl -t kn86d -o json").splitlines())
    return {int(entry["PRIORITY"]) for entry in entries if text in entry["MESSAGE"]}


@pytest.fixture(scope="module")
def guest():
    with boot() as booted:
        booted.wait_until("systemctl is-active multi-user.target")
        yield booted


@pytest.fixture
def cartridge(guest):
    with running(guest, "one") as pid:
        yield pid


def test_the_screen_comes_up_by_itself_on_a_read_only_root(guest):
    # Before any client, whose connection would start the service.
    guest.wait_for(lambda: AMBER in guest.screen().colours(), "an amber screen")
    assert show(guest, "NRestarts") == "0"
    assert guest.run("findmnt -no OPTIONS /").startswith("ro,")
    assert guest.run(f"stat -c %U /proc/{show(guest, 'MainPID')}/fd/..") == "kn86d"
    guest.wait_for(lambda: "1024x600" in show(guest, "StatusText"), "the mode in the status")


def test_the_package_pulls_in_no_gui_library(guest):
    installed = guest.run("dpkg-query -Wf '${Package}\n'").split()
    gui = r"lib(sdl|x11|xcb|wayland|gl[1vex]|egl|gbm|gtk|qt|cairo|pixman|freetype)"
    assert "libdrm2" in installed
    assert [name for name in installed if re.match(gui, name)] == []


@pytest.mark.parametrize("unit", ["kn86d.service", "kn86-cartridge@one.service"])
def test_the_unit_is_valid_and_its_exposure_is_2_or_less(guest, cartridge, unit):
    verify = f"mount -t tmpfs scratch /tmp && systemd-analyze verify --man=no {unit}"
    assert guest.run(f"unshare --mount sh -c '{verify}'") == ""
    print(guest.run(f"systemd-analyze security --threshold=20 {unit}").splitlines()[-1])


def test_the_sandbox_lets_the_daemon_open_serial0(guest):
    held = f"ls -l /proc/{show(guest, 'MainPID')}/fd | grep /dev/ttyS1"
    guest.wait_until(held)


def test_an_unprivileged_cartridge_draws_and_cannot_open_the_control_socket(guest, cartridge):
    expect_card(guest, "one", control="denied")
    (client,) = json.loads(guest.run("kn86ctl clients --json"))
    assert client["pid"] == int(cartridge) and client["uid"] != 0
    modes = guest.run("stat -c '%a %G' /run/kn86d/cartridge.sock /run/kn86d/control.sock")
    assert modes.splitlines() == ["660 kn86-cart", "660 kn86-control"]


def test_a_key_reaches_the_focused_cartridge_alone(guest, cartridge):
    with running(guest, "two"):
        guest.press("z")
        guest.press("q")
        expect_card(guest, "two", keys=[KEY_Z, KEY_Q])
    expect_live_card(guest)
    assert "zq" not in guest.run("cat /dev/vcs1 /dev/vcs7")


def test_the_picture_returns_after_kill_9(guest, cartridge):
    old = show(guest, "MainPID")
    guest.run(f"kill -9 {old}")
    expect_new_daemon(guest, old)
    expect_live_card(guest)


def test_the_picture_returns_after_the_watchdog_ends_a_stopped_daemon(guest, cartridge):
    old, fed = show(guest, "MainPID"), show(guest, "WatchdogTimestampMonotonic")
    guest.wait_for(lambda: show(guest, "WatchdogTimestampMonotonic") != fed, "a watchdog ping")
    guest.run(f"kill -STOP {old}")
    expect_new_daemon(guest, old)
    guest.wait_until("journalctl -u kn86d | grep 'Watchdog timeout'")
    expect_live_card(guest)


def test_the_picture_returns_after_release_and_acquire(guest, cartridge):
    guest.run("kn86ctl release")
    expect_no_card(guest)
    guest.run("kn86ctl acquire")
    expect_live_card(guest)


def test_the_picture_returns_after_a_visit_to_the_login_console(guest, cartridge):
    # A reload runs more processes in the unit, and none of them may take the terminal.
    guest.run("systemctl reload kn86d")
    guest.press("ctrl", "alt", "f1")
    guest.wait_until("grep tty1 /sys/class/tty/tty0/active")
    expect_no_card(guest)
    guest.press("ctrl", "alt", "f7")
    expect_state(guest, "active")
    expect_card(guest, "one", keys=[KEY_LEFTCTRL, KEY_LEFTALT])


def test_the_picture_returns_after_the_driver_is_unbound_and_bound(guest, cartridge):
    daemon = show(guest, "MainPID")
    device = guest.run(f"cd {GPU_DRIVER} && echo virtio*")
    guest.run(f"echo {device} >{GPU_DRIVER}/unbind")
    expect_state(guest, "waiting")
    guest.run(f"echo {device} >{GPU_DRIVER}/bind")
    expect_live_card(guest)
    assert show(guest, "MainPID") == daemon


def test_a_reload_applies_the_configuration(guest, cartridge):
    daemon = show(guest, "MainPID")
    with configured(guest, "phosphor = green"):
        guest.run("systemctl reload kn86d")
        expect_card(guest, "one", phosphor=GREEN)
    expect_live_card(guest)
    assert show(guest, "MainPID") == daemon


def test_a_bad_reload_fails_and_log_levels_reach_the_journal(guest, cartridge):
    daemon = show(guest, "MainPID")
    with configured(guest, "phosphor = mauve"):
        assert guest.attempt("systemctl reload kn86d")[0] != 0
        assert guest.wait_for(lambda: priorities(guest, "mauve"), "the error") == {3}
        expect_live_card(guest)
    assert priorities(guest, "ready") == {6}
    assert show(guest, "MainPID") == daemon


def test_only_the_null_cartridge_has_the_account_that_can_be_given_the_escape(guest):
    with configured(guest, "cipher_escape_user = kn86-cart-null"):
        guest.run("systemctl reload kn86d")
        with running(guest, "one", capabilities=0), running(guest, "null", capabilities=1) as pid:
            assert guest.run(f"stat -c %U /proc/{pid}") == "kn86-cart-null"


def test_a_cartridge_outlives_an_upgrade_of_the_package(guest, cartridge):
    old = show(guest, "MainPID")
    change_root(guest, "dpkg -i /opt/kn86d.deb")
    expect_new_daemon(guest, old)
    expect_live_card(guest)


def test_a_purge_gives_the_console_back_and_an_install_takes_it_with_no_reboot(guest):
    change_root(guest, "dpkg --purge kn86d")
    assert guest.run("ls /run/kn86d") == ""
    guest.wait_for(lambda: AMBER not in guest.screen().colours(), "the console")
    change_root(guest, "dpkg -i /opt/kn86d.deb")
    guest.wait_for(lambda: AMBER in guest.screen().colours(), "an amber screen")


def test_a_daemon_that_starts_before_the_driver_attaches_when_it_appears():
    arguments = "modprobe.blacklist=virtio_gpu systemd.wants=kn86-cartridge@one.service"
    with boot(arguments=arguments) as guest:
        guest.wait_until("systemctl is-active kn86d")
        guest.wait_for(lambda: guest.status()["focus"], "the cartridge")
        assert guest.status()["output"]["state"] == "waiting"
        guest.run("modprobe virtio_gpu")
        expect_live_card(guest)
        assert show(guest, "NRestarts") == "0"
