"""The trials of docs/robustness.md. Each is bounded in time, and the daemon in memory."""
import contextlib
import multiprocessing
import os
import random
import re
import resource
import signal
import sys
import tempfile
import time
from pathlib import Path

from harness import BUILD, KN86CTL, Deck, wait_for
from wire import Wire, connect, encode, hello

MEMORY_CAP = 128 << 20
FLOOD_SECONDS = 30
TWO_FRAMES_MS = 2000 / 60
PRESENT = encode("present")
missed = []


def report(what, figure, unit, target=None, at_least=False):
    verdict = ""
    if target is not None:
        met = figure >= target if at_least else figure <= target
        verdict = f"{'>=' if at_least else '<='} {target:.4g}: {'met' if met else 'MISSED'}"
        missed.extend([] if met else [what])
    print(f"  {what:44} {figure:9.1f} {unit:9} {verdict}", flush=True)


def start_capped(deck):
    deck.start(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP)))


@contextlib.contextmanager
def capped_deck(title, *flags):
    print(title, flush=True)
    with tempfile.TemporaryDirectory(prefix="kn86-") as folder:
        with contextlib.closing(Deck(folder, *flags)) as deck:
            start_capped(deck)
            yield deck


def kib(deck, label):
    status = Path(f"/proc/{deck.daemon.pid}/status").read_text()
    return int(re.search(rf"{label}:\s*(\d+)", status)[1])


def p99(seconds):
    return 1000 * sorted(seconds)[len(seconds) * 99 // 100]


def timed(action, *arguments):
    start = time.monotonic()
    action(*arguments)
    return time.monotonic() - start


def costly_commands():
    noise = random.Random(86).randbytes(72_000)
    return [
        encode("gfx-rect", 0, 0, 960, 600, 2, 1) + PRESENT,
        encode("gfx-circle", 480, 300, 600, 2, 1) + PRESENT,
        encode("gfx-circle", -32000, 300, 32500, 2, 0),
        encode("gfx-text", -32768, 0, 1, 2, "▒" * 21_000),
        encode("text-print", "\n" * 65_535),
        encode("text-print", "e\u0301ü" * 13_000) + encode("text-scroll", 25),
        encode("gfx-blit", 1, 0, 960, 600, noise) + PRESENT,
        encode("draw-sprite", 0, 3, 0) + PRESENT,
    ], b"".join(encode("sprite-define", number, 960, 600, noise, noise) for number in range(7))


def flood(deck, sprites, command):
    client = Wire(deck.dir, name="flooder")
    client.write(sprites)
    batch = command * (100_000 // len(command) + 1)
    client.socket.settimeout(None)
    while True:
        client.write(batch)


def never_read(deck):
    while True:
        with contextlib.closing(Wire(deck.dir, name="deaf")) as client:
            with contextlib.suppress(ConnectionError):
                client.write(encode("text-puts", 0, 0, "x") * 1_000_000)


def stay_silent(deck):
    while True:
        with contextlib.ExitStack() as stack:
            for _ in range(200):
                stack.enter_context(connect(deck.dir))
            time.sleep(1)


def ask_status(deck, end, results):
    times = []
    while time.monotonic() < end:
        times.append(timed(deck.ctl, "status"))
        time.sleep(0.05)
    results.put(times)


def trial_of_hostile_clients():
    title = "8 cartridges flood, 8 never read, 200 connections stay silent"
    with capped_deck(title, "--clock", "real") as deck:
        commands, sprites = costly_commands()
        jobs = [(flood, deck, sprites, command) for command in commands]
        jobs += [(never_read, deck)] * 8 + [(stay_silent, deck)]
        hostile = [
            multiprocessing.Process(target=job[0], args=job[1:], daemon=True) for job in jobs
        ]
        for process in hostile:
            process.start()
        firmware = Wire(deck.dir, "control")
        wait_for(lambda: len(firmware.clients()) >= 16)

        honest = Wire(deck.dir, name="honest")
        firmware.ok(("focus", honest.id), ("status-set timer", 3, 0))
        results = multiprocessing.Queue()
        end = time.monotonic() + FLOOD_SECONDS
        multiprocessing.Process(target=ask_status, args=(deck, end, results), daemon=True).start()
        frames, syncs = firmware.properties("get-stats")["frames"], []
        while time.monotonic() < end:
            rows = [("text-puts", 0, row, f"{len(syncs):8}" * 10) for row in range(1, 24)]
            syncs.append(timed(honest.ok, *rows, "present"))
        frames = firmware.properties("get-stats")["frames"] - frames

        assert all(process.is_alive() for process in hostile), "a hostile client gave up"
        report("frames of an honest cartridge", frames / FLOOD_SECONDS, "a second", 59, True)
        report("its syncs, 99th percentile", p99(syncs), "ms", TWO_FRAMES_MS)
        report("kn86ctl status, 99th percentile", p99(results.get()), "ms", TWO_FRAMES_MS)
        report("the daemon's peak resident memory", kib(deck, "VmHWM") / 1024, "MiB", 32)
        for process in hostile:
            process.kill()
            process.join()


def die_while_drawing(deck, count, numbers):
    sprite = encode("sprite-define", 1, 64, 64, bytes(512), bytes(512))
    frame = sprite + encode("draw-sprite", 1, 9, 99) + encode("text-puts", 0, 1, "doomed") + PRESENT
    whole = (
        hello() + encode("display-set-mode", 2) + frame + encode("cipher-emit", "hi") + frame * 3
    )
    for _ in range(count):
        sent = whole[: numbers.randrange(len(whole) + 1)]
        if (child := os.fork()) == 0:
            with connect(deck.dir) as peer:
                peer.sendall(sent)
                os.sched_yield()
                os.kill(os.getpid(), signal.SIGKILL)
        assert os.waitpid(child, 0)[1] == signal.SIGKILL


def trial_of_dying_clients():
    with capped_deck("10,000 cartridges draw, and are killed at a random byte") as deck:
        firmware, numbers = Wire(deck.dir, "control"), random.Random(86)

        def holdings():
            wait_for(lambda: not firmware.clients())
            return kib(deck, "RssAnon"), len(os.listdir(f"/proc/{deck.daemon.pid}/fd"))

        picture = firmware.pixels(), firmware.oled()
        die_while_drawing(deck, 500, numbers)
        before = holdings()
        die_while_drawing(deck, 10_000, numbers)
        after = holdings()
        assert (firmware.pixels(), firmware.oled()) == picture
        assert firmware.properties("get-stats")["presents"] > 1000
        report("growth in memory, after the first 500", after[0] - before[0], "KiB", 0)
        report("growth in descriptors", after[1] - before[1], "", 0)


def trial_of_restarts():
    with capped_deck("100 times kill -9 and restart of the daemon") as deck:

        def picture():
            with contextlib.closing(Wire(deck.dir, "control")) as firmware:
                return len(firmware.clients()), firmware.pixels()

        script = deck.dir / "held.draw"
        script.write_text('text-puts 1 1 "held"\npresent\n')
        examples = BUILD / "client/examples"
        commands = [[examples / "hello"], [examples / "sonar"], [KN86CTL, "draw", "--hold", script]]
        cartridges, wanted = [], picture()
        for command in [*commands, [examples / "mission-board"]]:
            cartridges.append(deck.spawn(*command))
            wait_for(lambda: picture()[1] != wanted[1])
            wanted = picture()

        def restart():
            start_capped(deck)
            wait_for(lambda: picture() == wanted)

        times, numbers = [], random.Random(86)
        for _ in range(100):
            deck.crash()
            time.sleep(numbers.random() * 0.3)
            times.append(timed(restart))
        exits = sum(cartridge.poll() is not None for cartridge in cartridges)
        report("cartridges that exited, of 4", exits, "", 0)
        report("the same pixels are back, median", 1000 * sorted(times)[50], "ms")
        report("the same pixels are back, slowest", 1000 * max(times), "ms", 250)


if __name__ == "__main__":
    multiprocessing.set_start_method("fork")
    signal.alarm(600)
    trial_of_hostile_clients()
    trial_of_dying_clients()
    trial_of_restarts()
    sys.exit(bool(missed))
