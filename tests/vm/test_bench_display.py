"""kn86-bench on a real kernel's card, alone and beside the daemon."""
import contextlib

import pytest
from card import letterboxed
from guest import quick_guest
from harness import Picture

BENCH = "kn86-bench --rounds 1"


@pytest.fixture(scope="module")
def guest():
    with quick_guest(
        {"/etc/deck.conf": "vt = 7\n"}, programs=["daemon/bench/kn86-bench"]
    ) as booted:
        yield booted


@contextlib.contextmanager
def daemon(guest):
    pid = guest.spawn("setsid kn86d --config /etc/deck.conf --output drm --clock manual")
    guest.wait_until("kn86ctl status")
    guest.wait_for(lambda: state(guest) == "active")
    yield
    guest.run(f"kill {pid}")
    guest.wait_until(f"! grep -s '^State:.[^Z]' /proc/{pid}/status")


def state(guest):
    return guest.status()["output"]["state"]


def assert_whole(report):
    assert "scan-out, Virtual-1 of /dev/dri/card0 at 1024x600" in report
    assert "\nplain letters " in report and "\npresent: firmware" in report


def expect_the_daemons_picture(guest):
    assert state(guest) == "active"
    guest.run("kn86ctl screenshot /run/shot.ppm")
    guest.expect_screen(letterboxed(Picture(guest.read("/run/shot.ppm"))), "after the benchmark")


def test_it_needs_no_daemon(guest):
    assert_whole(guest.run(BENCH))


def test_it_borrows_the_display_and_gives_it_back(guest):
    with daemon(guest):
        assert_whole(guest.run(BENCH))
        expect_the_daemons_picture(guest)


def test_a_signal_gives_it_back_too(guest):
    with daemon(guest):
        pid = guest.spawn("kn86-bench --rounds 256", log="/run/report")
        guest.wait_until("grep Times /run/report")
        assert state(guest) == "released"
        guest.run(f"kill {pid}")
        guest.wait_for(lambda: state(guest) == "active")
        expect_the_daemons_picture(guest)
        assert "present" not in guest.run("cat /run/report")


def test_a_display_that_was_released_stays_so(guest):
    with daemon(guest):
        guest.run("kn86ctl release")
        assert_whole(guest.run(BENCH))
        assert state(guest) == "released"


def test_a_missing_card_is_named(guest):
    guest.run("echo 'card = /dev/dri/card9' >/run/none.conf")
    status, printed = guest.attempt(f"{BENCH} --config /run/none.conf")
    assert status == 1 and "/dev/dri/card9" in printed
