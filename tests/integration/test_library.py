"""libkn86client as other programs meet it: its exports, headers, manual and ABI."""
import platform
import re
import shutil
import subprocess

import pytest
from harness import BUILD, SOURCE

LIBRARY = BUILD / "client/lib/.libs/libkn86client.so"
HEADERS = SOURCE / "client/lib"
# From abidw --drop-private-types --short-locs, with the installed headers as --headers-dir.
BASELINE = SOURCE / "tests/compat/v1/libkn86client.abi"
ABIDIFF_FAILED = 0b11


def output(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def symbols(which):
    lines = output("nm", "--dynamic", which, LIBRARY).splitlines()
    return [line.split()[-1] for line in lines if line.split()[-2] != "A"]


def exported():
    return {symbol.partition("@")[0] for symbol in symbols("--defined-only")}


def test_the_exports_are_the_functions_of_the_header_and_each_has_a_version():
    header = output("cc", "-E", "-P", HEADERS / "kn86client.h")
    assert exported() == set(re.findall(r"\b(kn86_\w+)\(", header))
    assert all("@@KN86_" in symbol for symbol in symbols("--defined-only"))


def test_the_manual_has_every_function():
    manual = (SOURCE / "man/libkn86client.3").read_text()
    assert set(re.findall(r"(?m)^\.It Ft .*? Fn (kn86_\w+)", manual)) == exported()


def test_it_needs_only_the_c_library():
    needed = re.findall(r"NEEDED.*\[(\w+)", output("readelf", "--dynamic", LIBRARY))
    assert set(needed) - {"libasan", "libubsan"} == {"libc"}


def test_it_never_prints_exits_or_touches_signals():
    barred = r"_*(v?f?printf|f?puts|perror|exit|abort|signal|sigaction|sigprocmask)(_chk)?(@|$)"
    used = symbols("--undefined-only")
    assert any(symbol.startswith("send@") or symbol == "send" for symbol in used)
    assert [symbol for symbol in used if re.match(barred, symbol)] == []


def compiles(compiler, source, *flags):
    if not shutil.which(compiler):
        pytest.skip(f"there is no {compiler}")
    strict = ["-Wall", "-Wextra", "-Werror", "-pedantic", "-fsyntax-only", f"-I{HEADERS}"]
    source = "#include <kn86client.h>\n" + source
    return not subprocess.run([compiler, *strict, *flags, "-"], input=source.encode()).returncode


@pytest.mark.parametrize(
    "compiler, flags", [("cc", ("-xc", "-std=c99")), ("c++", ("-xc++", "-std=c++11"))]
)
def test_the_header_compiles_and_checks_formats(compiler, flags):
    call = 'int f(struct kn86 *deck) { return kn86_text_printf(deck, 0, 1, "%s", 1); }'
    assert compiles(compiler, call % "%d", *flags)
    assert not compiles(compiler, call % "%s", *flags)


def test_the_constants_of_version_1_keep_their_values():
    """Most are in no function's type, so abidiff cannot see them."""
    kept = map(str.split, BASELINE.with_name("constants.txt").read_text().splitlines())
    assert compiles("cc", "".join(f'_Static_assert({n} == {v}, "{n}");' for n, v in kept), "-xc")


def abi_report(baseline):
    """Empty if a program built against the baseline would run with this library."""
    if not shutil.which("abidiff"):
        pytest.skip("there is no abidiff: install abigail-tools")
    if platform.machine() != "x86_64":
        pytest.skip("the baseline is of x86-64")
    if ".debug_info" not in output("readelf", "--sections", LIBRARY):
        pytest.skip("the library was built without -g")
    command = ["abidiff", "--no-added-syms", baseline, LIBRARY]
    done = subprocess.run(command, capture_output=True, text=True)
    assert not done.returncode & ABIDIFF_FAILED, done.stderr
    return done.stdout if done.returncode else ""


def test_the_abi_is_that_of_version_1():
    assert abi_report(BASELINE) == ""


@pytest.mark.parametrize(
    "now, before",
    [
        (r"kn86_present\b", "kn86_show"),
        (r"(KN86_EVENT_KEY' value=')\d+", r"\g<1>99"),
        (r"'\d+'(>\s*<var-decl name='key_state')", r"'9600'\1"),
    ],
    ids=["lost function", "renumbered constant", "moved field"],
)
def test_the_abi_check_notices_a_break(tmp_path, now, before):
    (tmp_path / "changed.abi").write_text(re.sub(now, before, BASELINE.read_text()))
    assert abi_report(tmp_path / "changed.abi") != ""
