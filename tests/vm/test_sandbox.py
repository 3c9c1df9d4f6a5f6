"""The units on a kernel that lacks something as they start: a driver, or the memory controller."""
import pytest
from guest import PANEL
from service import Service

ARGUMENTS = "modprobe.blacklist=virtio_gpu cgroup_disable=memory"


@pytest.fixture(scope="module")
def booted():
    with Service(arguments=ARGUMENTS, devices=[PANEL, "qemu-xhci"]) as guest:
        yield guest


def test_a_daemon_that_starts_before_the_driver_attaches_when_it_appears(guest):
    guest.run("systemctl start kn86-cartridge@one")
    guest.wait_for(lambda: guest.status()["focus"], "the cartridge")
    assert guest.status()["output"]["state"] == "waiting"
    guest.run("modprobe virtio_gpu")
    guest.expect_live_card()
    assert guest.show("NRestarts") == "0"


def test_without_the_memory_controller_a_cartridge_has_no_cap_and_doctor_gives_the_cure(guest):
    assert "1+0 records out" in guest.run_the_hog()
    assert "cgroup_enable=memory" in guest.attempt("kn86ctl doctor")[1]


def plug_an_adapter(guest, socket):
    address = {"type": "unix", "data": {"path": socket}}
    backend = {"type": "socket", "data": {"addr": address, "server": False}}
    guest.qmp("chardev-add", id="pico", backend=backend)
    guest.qmp("device_add", driver="usb-serial", chardev="pico")


def plug_a_modem_class_device(guest, _):
    """QEMU has none, so the kernel plays one to itself, with the simulator behind it."""
    guest.run("modprobe dummy_hcd && modprobe g_serial")
    guest.spawn("kn86-picosim --lines --symlink /run/pico", log="/dev/null")
    guest.wait_until("stty -F /run/pico raw -echo && stty -F /dev/ttyGS0 raw -echo")
    guest.run("(cat /run/pico >/dev/ttyGS0 & cat /dev/ttyGS0 >/run/pico &) 2>/dev/null")


@pytest.mark.parametrize(
    "kind, plug", [("ttyUSB", plug_an_adapter), ("ttyACM", plug_a_modem_class_device)]
)
def test_a_pico_on_usb_needs_only_its_name_though_its_driver_comes_late(guest, pico, kind, plug):
    with guest.configured(f"coprocessor = /dev/{kind}0", undo="restart"):
        guest.run("systemctl restart kn86d")
        assert kind not in guest.run("cat /proc/devices")
        plug(guest, pico[0])
        guest.expect_state("up", "coprocessor")
