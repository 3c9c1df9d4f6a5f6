"""Makes what a guest boots from. The slow parts are kept under the build folder."""
import contextlib
import hashlib
import lzma
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import BUILD, SOURCE

CACHE = BUILD / "vm"
MODULES = "virtio_pci virtio_console virtio_blk virtio_input virtio_gpu bochs evdev uinput"
PROGRAMS = ["daemon/kn86d", "client/kn86ctl/kn86ctl"]
CARTRIDGE = "tests/vm/cartridge"


def output(*command, **options):
    command = list(map(str, command))
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def apt(folder, *arguments):
    return output(SOURCE / ".ci/private-apt", folder, "amd64", *arguments)


def digest(*parts):
    return hashlib.sha256(b"".join(parts)).hexdigest()[:12]


@contextlib.contextmanager
def scratch():
    """A folder from which a finished result can be renamed into the cache."""
    CACHE.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=CACHE) as folder:
        yield Path(folder)


def put(root, path, content):
    """Writes text or bytes, or copies a Path, to a place under root."""
    target = root / str(path).lstrip("/")
    target.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, Path):
        shutil.copy(content, target)
    else:
        target.write_bytes(content.encode() if isinstance(content, str) else content)


def unpack_kernel(folder):
    apt(folder, "download", "linux-image-amd64")
    depends = output("dpkg-deb", "-f", next(folder.glob("*.deb")), "Depends")
    package = re.search(r"linux-image-\S+", depends)[0]
    apt(folder, "download", package)
    output("dpkg-deb", "-x", next(folder.glob(f"{package}_*.deb")), folder / "root")
    return folder / "root"


def kernel():
    """A folder with Debian's vmlinuz, and lib/modules cut down to MODULES and what they need."""
    kept = CACHE / f"kernel-{digest(MODULES.encode())}"
    if kept.exists():
        return kept
    with scratch() as folder:
        root, made = unpack_kernel(folder), folder / "made"
        put(made, "vmlinuz", next(root.glob("boot/vmlinuz-*")))
        base = root if (root / "lib/modules").exists() else root / "usr"
        tree = next(base.glob("lib/modules/*"))
        output("/sbin/depmod", "-b", base, tree.name)
        modprobe = ["/sbin/modprobe", "-C", "/dev/null", "-d", base, "-S", tree.name]
        needed = output(*modprobe, "--show-depends", "-a", *MODULES.split())
        for module in map(Path, re.findall(r"^insmod (.*?) *$", needed, re.M)):
            name, code = str(module.relative_to(base)), module.read_bytes()
            unpacked = lzma.decompress(code) if module.suffix == ".xz" else code
            put(made, name.removesuffix(".xz"), unpacked)
        for listing in [tree / "modules.order", *tree.glob("modules.builtin*")]:
            put(made, listing.relative_to(base), listing)
        output("/sbin/depmod", "-b", made, tree.name)
        return made.rename(kept)


def built(name):
    """The program itself, where libtool has left a script in its place."""
    real = (BUILD / name).parent / ".libs" / Path(name).name
    return real if real.exists() else BUILD / name


def programs(names):
    """The files of some built programs and of their libraries, by their place in a guest."""
    files = {}
    for name in names:
        files[f"/bin/{Path(name).name}"] = built(name)
        found = output("ldd", built(name), env={"LD_LIBRARY_PATH": BUILD / "client/lib/.libs"})
        for library in map(Path, re.findall(r"(?:=> |\t)(/.*) \(0x", found)):
            folder = "/lib64" if library.name.startswith("ld-") else "/lib"
            files[f"{folder}/{library.name}"] = library
    return files


def initramfs(archive, files):
    """Packs busybox, the modules, the script beside this file and the given files."""
    with scratch() as root:
        shutil.copytree(kernel() / "lib", root / "lib")
        base = {"/init": SOURCE / "tests/vm/init", "/bin/busybox": Path("/bin/busybox")}
        for path, content in {**base, **files}.items():
            put(root, path, content)
        root.chmod(0o755)
        names = output("find", ".", cwd=root)
        output("cpio", "--quiet", "-oH", "newc", "-R", "0:0", "-F", archive, input=names, cwd=root)


def packages():
    """Builds the Debian packages, unless they are up to date, and returns them by name."""
    output(SOURCE / ".ci/deb", cwd=SOURCE)
    return {path.name.split("_")[0]: path for path in (SOURCE / "build/deb").glob("*.deb")}


def debian_root(debs):
    """A tar archive of this machine's Debian release, with systemd and the packages installed."""
    kept = CACHE / f"root-{digest(*(deb.read_bytes() for deb in debs))}.tar"
    if kept.exists():
        return kept
    for stale in CACHE.glob("root-*.tar"):
        stale.unlink()
    release = re.search(r"VERSION_CODENAME=(\w+)", Path("/etc/os-release").read_text())[1]
    # Without root, mmdebstrap works as another user, who may be shut out of the build folder.
    with scratch() as folder, tempfile.TemporaryDirectory() as public:
        Path(public).chmod(0o755)
        wanted = ["Identifier: Packages", "Origin: Debian", f"Codename: {release}"]
        mirror = apt(folder, "indextargets", "--format", "$(REPO_URI)", *wanted).split()[0]
        include = ["systemd", "systemd-sysv", "kmod", *(shutil.copy(deb, public) for deb in debs)]
        output(
            "mmdebstrap",
            "--variant=essential",
            f"--include={','.join(include)}",
            "--hook-dir=/usr/share/mmdebstrap/hooks/file-mirror-automount",
            "--dpkgopt=force-unsafe-io",
            *(f"--dpkgopt=path-exclude=/usr/share/{name}/*" for name in ("doc", "locale", "man")),
            '--aptopt=Acquire::Retries "3"',
            release,
            folder / "root.tar",
            mirror,
        )
        return (folder / "root.tar").rename(kept)
