"""kn86-bench in memory. Its use of a display is tested in a guest."""
import re
import subprocess

import pytest
from harness import BUILD


def bench(*arguments):
    command = [BUILD / "daemon/bench/kn86-bench", "--memory", *arguments]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_report_has_each_trial_and_what_it_wrote():
    done = bench("--rounds", "1")
    assert (done.returncode, done.stderr) == (0, "")
    assert "Buffers   memory\n" in done.stdout and "\ngfx-copy: " in done.stdout
    written = dict(re.findall(r"^(\S.*?)(?: +[\d.]+){3} +(\d\.\d{3})\b", done.stdout, re.M))
    assert written["plain letters"] == written["RGB565: plain letters"] == "0.667"
    assert written["a bitmap"] == written["every glyph and inversion changes"] == "1.000"


@pytest.mark.parametrize("words", ["--rounds 0", "--rounds 257", "--rounds 1x", "--fast", "word"])
def test_bad_usage_is_named(words):
    done = bench(*words.split())
    assert (done.returncode, done.stdout) == (2, "") and "kn86-bench" in done.stderr
