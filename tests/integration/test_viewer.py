"""kn86view in a real window, on an X server of the test's own."""
import contextlib
import os
import select
import shutil
import signal
import socket
import struct
import subprocess
import threading

import pytest
from harness import BUILD, HEIGHT, KN86CTL, PATIENCE, WIDTH, read_line, wait_for

KN86VIEW = BUILD / "client/kn86view/kn86view"
FACE_HEIGHT, OLED_LEFT, OLED_TOP = 696, 352, 616
SCENE = 'text-attr dim\ntext-puts 3 2 "dim"\ndisplay-set-mode split\ngfx-circle 99 400 70 on\n'
SCENE += 'present\ncipher-emit "on the oled"'


class Desktop:
    """Xvfb, of just the window's size, with its screen in a file."""

    def __init__(self, deck, scale=1):
        for tool in "Xvfb", "xdotool":
            if not shutil.which(tool):
                pytest.skip(f"there is no {tool}")
        self.deck, self.scale = deck, scale
        size = f"{WIDTH * scale}x{FACE_HEIGHT * scale}x24"
        flags = ["-displayfd", 1, "-nolisten", "tcp", "-noreset", "-fbdir", deck.dir]
        self.server = deck.spawn("Xvfb", *flags, "-screen", 0, size, stdout=subprocess.PIPE)
        self.env = {**deck.env, "DISPLAY": ":" + read_line(self.server.stdout)}
        # Xlib and the GL drivers keep memory to the end, and are slow to start.
        self.env.update(ASAN_OPTIONS="detect_leaks=0", SDL_RENDER_DRIVER="software")
        self.env.update(SDL_FRAMEBUFFER_ACCELERATION="0")
        self.env.pop("WAYLAND_DISPLAY", None)

    def close(self):
        self.server.terminate()
        self.server.wait(PATIENCE)

    def open(self, *flags):
        viewer = self.deck.spawn(KN86VIEW, "--scale", self.scale, *flags, env=self.env)
        wait_for(self.shows_the_deck, "the first picture")
        return viewer

    def xdotool(self, *words):
        return subprocess.check_output(["xdotool", *words], env=self.env, timeout=PATIENCE)

    def window(self):
        return self.xdotool("search", "--name", "KN-86").split()[0]

    def shows(self, picture, left, top):
        dump = (self.deck.dir / "Xvfb_screen0").read_bytes()
        header = struct.unpack_from(">20I", dump)
        start, pitch, step = header[0] + 12 * header[19], header[12], 4 * self.scale
        for y in range(picture.height * self.scale):
            at = start + (top * self.scale + y) * pitch + left * step
            line = dump[at : at + picture.width * step]
            wanted = picture.pixels[y // self.scale * picture.width * 3 :][: picture.width * 3]
            for byte in range(step):
                if byte % 4 < 3 and line[byte::step] != wanted[2 - byte % 4 :: 3]:
                    return False
        return True

    def shows_the_deck(self):
        return self.shows(self.deck.screenshot(), 0, 0) and self.shows(
            self.deck.screenshot("oled"), OLED_LEFT, OLED_TOP
        )


@pytest.fixture
def desktop(deck, request):
    with contextlib.closing(Desktop(deck, getattr(request, "param", 1))) as made:
        yield made


@pytest.mark.parametrize("desktop", [1, 2], indirect=True)
def test_the_window_has_the_daemons_pixels_and_follows_them(deck, desktop):
    script = deck.script()
    script.send(SCENE)
    viewer = desktop.open()
    script.send('gfx-line 0 300 959 570 xor\ntext-puts 79 5 "x"\npresent\ncipher-emit "next"')
    wait_for(desktop.shows_the_deck, "a change")
    deck.ctl("phosphor", "green")
    wait_for(desktop.shows_the_deck, "another colour")
    viewer.terminate()
    assert viewer.wait(PATIENCE) == 0


def test_keys_reach_the_cartridge_and_none_stays_down(deck, desktop):
    cartridge = deck.spawn(
        KN86CTL, "draw", "--events", stdin=subprocess.PIPE, stdout=subprocess.PIPE
    )
    cartridge.stdin.write(b"present\n")
    assert read_line(cartridge.stdout) == "focus on"
    viewer = desktop.open()
    desktop.xdotool("windowfocus", "--sync", desktop.window())
    desktop.xdotool("key", "Return", "keydown", "Shift_L")
    assert [read_line(cartridge.stdout) for _ in range(3)] == [
        "key KEY_ENTER down",
        "key KEY_ENTER up",
        "key KEY_LEFTSHIFT down",
    ]
    viewer.terminate()
    assert read_line(cartridge.stdout) == "key KEY_LEFTSHIFT up"


def test_the_picture_returns_with_the_daemon(deck, desktop):
    script = deck.script()
    script.send(SCENE)
    desktop.open()
    deck.crash()
    wait_for(lambda: b"waiting" in desktop.xdotool("getwindowname", desktop.window()))
    deck.start()
    script.send('text-puts 0 7 "again"\npresent')
    wait_for(desktop.shows_the_deck, "the picture")


def test_a_stopped_viewer_holds_nothing_up_and_catches_up(deck, desktop):
    viewer, script = desktop.open(), deck.script()
    viewer.send_signal(signal.SIGSTOP)
    frames = "".join(f"gfx-rect 0 0 960 {HEIGHT - i} xor fill\npresent\n" for i in range(301))
    script.send("display-set-mode bitmap\n" + frames)
    viewer.send_signal(signal.SIGCONT)
    wait_for(desktop.shows_the_deck, "the last frame")
    assert viewer.poll() is None and "kn86view" not in deck.log()


def forward(listener, path, sizes):
    """Carries bytes alone, as ssh -L does, and notes how many the daemon sent."""
    with listener, listener.accept()[0] as near, socket.socket(socket.AF_UNIX) as far:
        far.connect(str(path))
        with contextlib.suppress(ConnectionError):
            while data := (source := select.select([near, far], [], [])[0][0]).recv(1000):
                sizes.append(len(data) if source is far else 0)
                (near if source is far else far).sendall(data)


def test_a_forwarded_socket_carries_only_what_changed(deck, desktop):
    (deck.dir / "far").mkdir()
    listener, sizes = socket.socket(socket.AF_UNIX), []
    listener.bind(str(deck.dir / "far/control.sock"))
    listener.listen()
    arguments = listener, deck.dir / "control.sock", sizes
    threading.Thread(target=forward, args=arguments, daemon=True).start()

    script = deck.script()
    script.send(SCENE)
    desktop.open("--runtime-dir", deck.dir / "far")
    whole = sum(sizes)
    script.send('text-puts 40 9 "x"\npresent')
    wait_for(desktop.shows_the_deck, "one cell")
    assert 0 < sum(sizes) - whole < whole / 100


@pytest.mark.parametrize(
    "flags, status, cause",
    [
        ([], 1, b"kn86ctl watch"),
        (["--scale", "9"], 2, b"1 to 8"),
        (["--runtime-dir=."], 1, b"no d"),
    ],
)
def test_what_stops_it_is_named(deck, flags, status, cause):
    env = {name: value for name, value in deck.env.items() if "DISPLAY" not in name}
    env.update(ASAN_OPTIONS="detect_leaks=0", XDG_RUNTIME_DIR=os.fspath(deck.dir))
    done = subprocess.run([KN86VIEW, *flags], env=env, capture_output=True, timeout=PATIENCE)
    assert done.returncode == status and cause in done.stderr
