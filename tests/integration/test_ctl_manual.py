"""Every command and flag is in the help and in the manual."""
import re
import subprocess

from harness import KN86CTL, SOURCE

TABLE = (SOURCE / "protocol/message-table.c").read_text()
SENT = re.findall(r'SCRIPT\(\w+,\s+"(.+?)"', TABLE)


def help_of(*command):
    return subprocess.check_output([KN86CTL, *command, "--help"], text=True)


def items(page, macro):
    return re.findall(rf"(?m)^\.It {macro} (.+)", (SOURCE / "man" / page).read_text())


def missing(names, entries):
    return [name for name in names if not any(f"{e} ".startswith(f"{name} ") for e in entries)]


def listed_commands():
    return re.findall(r"(?m)^  (status-set \w+|[a-z][a-z-]+)", help_of())


def test_every_script_command_is_in_its_manual():
    local = re.findall(r'\.name = "(.+?)"', (SOURCE / "client/script/grammar.c").read_text())
    assert "gfx-line" in SENT and "sleep" in local
    assert missing(SENT + local, items("kn86-draw.5", "Ic")) == []


def test_every_firmware_command_has_a_one_line_form():
    firmware = SENT[SENT.index("bars") :]
    assert missing(firmware, listed_commands()) == ["key-reserve", "modal"]


def test_every_command_and_flag_has_help_and_is_in_the_manual():
    commands = listed_commands()
    assert "doctor" in commands and missing(commands, items("kn86ctl.1", "Cm")) == []
    for command in commands:
        assert f"usage: kn86ctl {command}" in help_of(command.split()[0])
    manual = (SOURCE / "man/kn86ctl.1").read_text()
    assert [f for f in re.findall(r"-(-[a-z-]+)", help_of()) if f"Fl {f}" not in manual] == []
