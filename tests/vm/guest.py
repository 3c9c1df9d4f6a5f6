"""A QEMU guest with no network: its shell, its screen, its keyboard and its UART."""
import contextlib
import json
import re
import shlex
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import images
from harness import Picture, assert_same_picture

PANEL = "virtio-gpu-pci,xres=1024,yres=600"
# An emulated guest on a busy machine is slow. Only a failing test ever waits this long.
PATIENCE = 180


class Guest:
    """
    Boots a kernel with `files` ({path: text, bytes or Path}) in its initramfs, and a read-only
    `disk`. `uart` is the QEMU character device at the far end of /dev/ttyS1.
    """

    def __init__(self, files, devices=(PANEL,), uart="null", disk=None, arguments=""):
        with contextlib.ExitStack() as stack:
            self.stack = stack
            self.dir = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="kn86-")))
            images.initramfs(self.dir / "initrd", files)
            monitor, shell = socket.socketpair(), socket.socketpair()
            command = [
                *"qemu-system-x86_64 -nodefaults -nic none -display none -no-reboot -m 768".split(),
                *("-kernel", images.kernel() / "vmlinuz", "-initrd", self.dir / "initrd"),
                *("-append", f"console=ttyS0 quiet panic=-1 no_timer_check {arguments}"),
                *("-serial", f"file:{self.dir}/console", "-serial", uart),
                *("-chardev", f"socket,id=monitor,fd={monitor[1].fileno()}"),
                *("-mon", "monitor,mode=control"),
                *("-chardev", f"socket,id=shell,fd={shell[1].fileno()}"),
                *("-device", "virtio-serial-pci", "-device", "virtserialport,chardev=shell"),
                *(word for device in devices for word in ("-device", device)),
                *(("-drive", f"file={disk},format=raw,if=virtio,readonly=on") if disk else ()),
            ]
            with monitor[1], shell[1]:
                fds = [monitor[1].fileno(), shell[1].fileno()]
                qemu = subprocess.Popen(command, stdin=subprocess.DEVNULL, pass_fds=fds)
            stack.enter_context(qemu)
            stack.callback(qemu.kill)
            self.monitor, self.shell = self.open(monitor[0]), self.open(shell[0])
            self.qmp("qmp_capabilities")
            self.run("true")
            self.stack = stack.pop_all()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stack.close()

    def open(self, end):
        self.stack.enter_context(end).settimeout(PATIENCE)
        return self.stack.enter_context(end.makefile("rwb"))

    def exchange(self, channel, request=""):
        """Sends the request, and returns the next line."""
        with contextlib.suppress(OSError):
            channel.write(request.encode())
            channel.flush()
            if line := channel.readline():
                return line
        raise AssertionError(f"the guest does not answer. Its console:\n{self.console()}")

    def console(self):
        path = self.dir / "console"
        return path.read_text(errors="replace") if path.exists() else ""

    def qmp(self, command, **arguments):
        request = json.dumps({"execute": command, "arguments": arguments})
        while "return" not in (reply := json.loads(self.exchange(self.monitor, request))):
            assert "error" not in reply, reply
            request = ""
        return reply["return"]

    def execute(self, command):
        request = f"sh -c {shlex.quote(command)} >/run/out 2>&1 </dev/null; "
        request += "echo $? $(wc -c </run/out); cat /run/out; rm /run/out\n"
        status, size = map(int, self.exchange(self.shell, request).split())
        return status, self.shell.read(size)

    def attempt(self, command):
        """Runs a shell command as root. Returns its exit status and all that it printed."""
        status, printed = self.execute(command)
        return status, printed.decode(errors="replace")

    def read(self, path):
        status, content = self.execute(f"cat {path}")
        assert status == 0, content
        return content

    def run(self, command):
        status, printed = self.attempt(command)
        assert status == 0, f"{command}: {printed}"
        return printed.rstrip("\n")

    def spawn(self, command, log="/run/log"):
        """Starts a command in the background, and returns its process id."""
        return int(self.run(f"{command} >>{log} 2>&1 & echo $!"))

    def wait_for(self, condition, what="the condition"):
        """Returns the condition's first true value."""
        end = time.monotonic() + PATIENCE
        while not (value := condition()):
            assert time.monotonic() < end, f"gave up waiting for {what}\n{self.logs()}"
            time.sleep(0.1)
        return value

    def wait_until(self, command):
        """Repeats a shell command until it succeeds."""
        self.wait_for(lambda: self.attempt(command)[0] == 0, command)

    def logs(self):
        return self.console() + self.attempt("cat /run/log 2>/dev/null || journalctl -n 100")[1]

    def status(self):
        return json.loads(self.run("kn86ctl status --json"))

    def press(self, *keys):
        """Holds the keys (QEMU's names: ctrl, alt, f2, a, ret) down in order, and lets them go."""
        events = [(key, True) for key in keys] + [(key, False) for key in reversed(keys)]
        self.qmp(
            "input-send-event",
            events=[
                {"type": "key", "data": {"down": down, "key": {"type": "qcode", "data": key}}}
                for key, down in events
            ],
        )

    def screen(self):
        """What is on the glass."""
        self.qmp("screendump", filename=str(self.dir / "screen.ppm"))
        return Picture((self.dir / "screen.ppm").read_bytes())

    def expect_screen(self, wanted, name, view=lambda picture: picture):
        """Waits for a picture. `view` may mask what is not to be compared."""
        try:
            self.wait_for(lambda: view(self.screen()) == view(wanted), f"the picture '{name}'")
        except AssertionError:
            assert_same_picture(view(self.screen()), view(wanted), re.sub(r"\W+", "-", name))
            raise


def quick_guest(files=None, modules="virtio_gpu evdev", programs=(), **options):
    """Busybox, kn86d, kn86ctl and more of the build folder's programs, with no udev and no init."""
    guest = Guest({**images.programs([*images.PROGRAMS, *programs]), **(files or {})}, **options)
    with contextlib.ExitStack() as stack:
        stack.enter_context(guest).run(f"for name in {modules}; do modprobe $name || exit; done")
        stack.pop_all()
    return guest


SHELL_UNIT = """
[Unit]
DefaultDependencies=no
[Service]
ExecStart=/bin/sh -c 'set -- /dev/vport*p1; exec sh <>"$$1" >&0'
"""


def systemd_guest(files=None, arguments="", **options):
    """Debian with the deck's packages, on a read-only root. As on a Pi, the UART is serial0."""
    debs = images.packages()
    overlay = {
        "/etc/systemd/system/host-shell.service": SHELL_UNIT,
        "/etc/udev/rules.d/99-serial0.rules": 'KERNEL=="ttyS1", SYMLINK+="serial0"\n',
        **(files or {}),
    }
    return Guest(
        {f"/overlay{path}": content for path, content in overlay.items()},
        disk=images.debian_root([debs["kn86d"], debs["libkn86client1"]]),
        arguments=f"systemd.wants=host-shell.service {arguments}",
        **options,
    )
