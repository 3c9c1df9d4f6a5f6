"""kn86term beside tmux, and in QEMU beside the kernel's console. `make bench` runs this."""
import contextlib
import os
import random
import re
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from guest import quick_guest
from harness import Deck
from term import CODES, DOWN, ROWS, UP, Term, Tmux
from wire import Wire, encode

FRAME = 1 / 60
TEXT_SIZE = 8_000_000
CONSOLE_SHARE = 200  # the kernel's console would take many minutes over all of it
LOCALE = Path("/usr/lib/locale/C.utf8/LC_CTYPE")
# A terminal answers the question only once it has taken all that came before.
CAT_ON_DEMAND = r"""
stty -echo -icanon
while read -r _ <"$1.go"; do
    cat "$1.text"; printf '\033[5n'; dd bs=1 count=4 >/dev/null 2>&1; echo >"$1.done"
done
"""


def report(what: str, figure: float, unit: str) -> None:
    print(f"  {what:44} {figure:10.2f} {unit}")


def coloured_text() -> bytes:
    """Lines of 40 to 80 columns, in which every word has a colour of its own."""
    chance, lines, size = random.Random(86), [], 0
    words = ["".join(chance.choices("etaoinshrdlu", k=2 + n % 9)) for n in range(500)]
    while size < TEXT_SIZE:
        line, width = "", chance.randrange(40, 70)
        while width > 0:
            word = chance.choice(words)
            line += f"\033[{chance.randrange(2)};{chance.randrange(31, 38)}m{word} "
            width -= len(word) + 1
        lines.append(line + "\033[0m\n")
        size += len(lines[-1])
    return "".join(lines).encode()


@contextlib.contextmanager
def private_deck() -> Iterator[tuple[Deck, Wire]]:
    with tempfile.TemporaryDirectory(prefix="kn86-") as folder:
        with contextlib.closing(Deck(folder, "--clock", "real")) as deck:
            deck.start()
            with contextlib.closing(Wire(deck.dir, "control")) as firmware:
                yield deck, firmware


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def figure_of(pid: int, file: str, label: str) -> int:
    """The sum of the numbers after each match of a label, in a process's file under /proc."""
    found = re.findall(rf"^{label}\s*(\d+)", Path(f"/proc/{pid}/{file}").read_text(), re.M)
    return sum(map(int, found))


def race(rivals: dict[str, Callable[[], object]], rounds: int) -> list[float]:
    """Times the rivals in turn, and returns the median of each."""
    times = [[timed(run) for run in rivals.values()] for _ in range(rounds)]
    medians = [statistics.median(column) for column in zip(*times)]
    for name, median in zip(rivals, medians):
        report(name, median * 1000, "ms")
    return medians


def measure_cat(text: bytes) -> None:
    with private_deck() as (deck, firmware):
        for name in "term", "tmux":
            (deck.dir / f"{name}.text").write_bytes(text)
            os.mkfifo(deck.dir / f"{name}.go")
            os.mkfifo(deck.dir / f"{name}.done")
        term = Term(deck, firmware, "sh", "-c", CAT_ON_DEMAND, "sh", "term").process.pid
        tmux = Tmux(deck, ["sh", "-c", CAT_ON_DEMAND, "sh", "tmux"], deck.env).process.pid

        def cat(name: str) -> None:
            (deck.dir / f"{name}.go").write_text("\n")
            (deck.dir / f"{name}.done").read_text()

        print("\ncat of 8 MB of coloured text")
        rounds = 11
        ours, theirs = race({"kn86term": lambda: cat("term"), "tmux": lambda: cat("tmux")}, rounds)
        for name, pid in ("kn86term", term), ("kn86d", deck.daemon.pid), ("tmux", tmux):
            used = figure_of(pid, "schedstat", "") / rounds / 1e6
            report(f"processor time of {name}", used, "ms")
        report("kn86term against a detached tmux", theirs / ours, "x as fast")

        time.sleep(1)
        before = figure_of(term, "status", r"\w+_ctxt_switches:")
        time.sleep(10)
        woken = figure_of(term, "status", r"\w+_ctxt_switches:") - before
        report("wake-ups of kn86term at rest", woken, "in 10 s")
        private = figure_of(term, "smaps_rollup", r"Private_\w+:")
        report("private memory, with a full scrollback", private, "KiB")


def look(firmware: Wire) -> tuple[str, int]:
    """The terminal's text, and how many frames have been finished."""
    events = firmware.do("get-text", "get-stats")
    rows = [event.text for event in events if event.event == "row"][1 : ROWS + 1]
    (frames,) = (one.number for one in events if one.event == "property" and one.name == "frames")
    return "".join(rows).rstrip(), frames


def time_to_show(firmware: Wire, keys: list[str], ending: str) -> float:
    """from the keys until the text ends so, and a frame has followed. Polling adds a little."""
    strokes = b"".join(encode("key", CODES[key], state) for state in (DOWN, UP) for key in keys)
    _, before = look(firmware)
    start = time.perf_counter()
    firmware.write(strokes)
    while True:
        text, frames = look(firmware)
        if not text.endswith(ending):
            before = frames
        elif frames > before:
            return time.perf_counter() - start


def measure_keys() -> None:
    with private_deck() as (deck, firmware):
        term = Term(deck, firmware, "sh", env={**deck.env, "PS1": "prompt>", "ENV": ""})
        term.expect("prompt>")
        echoes, stops = [], []
        for count in range(1, 62):
            time.sleep(0.04 + count * 7 % 40 / 1000)
            echoes.append(time_to_show(firmware, ["x"], "x" * count) / FRAME)
        term.press("ctrl+u")
        for count in range(21):
            term.enter("yes")
            term.expect("y\n" * 21)
            time.sleep(0.1 + count * 7 % 17 / 1000)
            stops.append(time_to_show(firmware, ["ctrl", "c"], "prompt>") / FRAME)
        print("\nKeys in kn86term, in frames of 1/60 s")
        report("from a key to its echo, from rest", statistics.median(echoes), "frames")
        report("from Ctrl+C in yes to the prompt", statistics.median(stops), "frames")
        report("the slowest of those", max(stops), "frames")


def measure_console(text: bytes) -> None:
    part = text[: text.index(b"\n", len(text) // CONSOLE_SHARE) + 1]
    files = {"/console.text": part, "/term.text": text, "/cat-on-demand": CAT_ON_DEMAND}
    files |= {str(LOCALE): LOCALE}
    with quick_guest(files, programs=["client/kn86term/kn86term"]) as guest:
        guest.run("mkdir -p /dev/pts /run/kn86d; mount -t devpts devpts /dev/pts")
        guest.run("mkfifo /console.go /console.done /term.go /term.done")
        guest.wait_until("grep -q 1024,600 /sys/class/graphics/fb0/virtual_size")
        guest.spawn("setsid sh -c 'exec sh /cat-on-demand console <>/dev/tty1 >&0'")

        def cat(name: str) -> None:
            guest.run(f"echo >/{name}.go; cat /{name}.done")

        print("\nThe same in QEMU, at 1024x600")
        name = f"the kernel's console, on 1/{CONSOLE_SHARE} of it"
        theirs = race({name: lambda: cat("console")}, 3)[0] * len(text) / len(part)
        guest.spawn("setsid kn86d --runtime-dir /run/kn86d --output drm --coprocessor none")
        guest.wait_until("grep -q ready /run/log")
        guest.spawn("kn86term sh /cat-on-demand term")
        guest.wait_for(lambda: guest.status()["focus"], "the terminal")
        (ours,) = race({"kn86term": lambda: cat("term")}, 3)
        report("kn86term against the kernel's console", theirs / ours, "x as fast")


def main(chosen: list[str]) -> None:
    text = coloured_text()
    trials: dict[str, Callable[[], None]] = {
        "cat": lambda: measure_cat(text),
        "keys": measure_keys,
        "console": lambda: measure_console(text),
    }
    for name in chosen or trials:
        trials[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
