# SPDX-License-Identifier: MIT
"""Runs a command as root under Debian's kernel in QEMU, and exits with its status.

The guest sees this machine's files and the EDIDFLASH* variables. What it writes stays in its memory.
It has no network. Its chipset has an SMBus, and its graphics card a monitor on one of four DDC buses.
"""
from __future__ import annotations

import fcntl
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SKIPPED = 77
TIMEOUT_S = 900
BOOT_MODULES = ["virtio_pci", "9pnet_virtio", "9p", "overlay"]
TEST_MODULES = ["i2c-dev", "i2c-i801", "i2c-stub", "radeonfb", "at24", "vhci-hcd", "i2c-tiny-usb"]


def output(*argv: object, **how) -> str:
    return subprocess.run(
        list(map(str, argv)), check=True, stdout=subprocess.PIPE, text=True, **how
    ).stdout


def module_files(root: Path, release: str, modules: list[str]) -> list[Path]:
    """Returns the files of `modules` and of what they need, in the order of loading."""
    lines = output(
        "/sbin/modprobe",
        "--config",
        os.devnull,
        "--dirname",
        root,
        "--set-version",
        release,
        "--show-depends",
        "--all",
        *modules,
    ).splitlines()
    return list(
        dict.fromkeys(Path(line.split()[1]) for line in lines if line.startswith("insmod "))
    )


def unpack_kernel(package: str, root: Path) -> None:
    """Downloads `package` and leaves its kernel and the modules that we use in `root`."""
    release = package.removeprefix("linux-image-")
    output("apt-get", "-qq", "-o", "APT::Sandbox::User=root", "download", package, cwd=root)
    (archive,) = root.glob("*.deb")
    output("dpkg-deb", "--extract", archive, root)
    archive.unlink()
    if not (root / "lib").exists():
        (root / "lib").symlink_to("usr/lib")
    output("/sbin/depmod", "--basedir", root, release)
    used = set(module_files(root, release, BOOT_MODULES + TEST_MODULES))
    for module in set((root / "lib/modules").rglob("*.ko*")) - used:
        module.unlink()


def cached_kernel() -> tuple[Path, str]:
    """Returns the directory and the release of the distribution's current kernel."""
    package = next(
        word
        for word in output("apt-cache", "depends", "linux-image-amd64").split()
        if word.startswith("linux-image-") and word != "linux-image-amd64"
    )
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "edidflash-vm")
    cache.mkdir(parents=True, exist_ok=True)
    root = cache / package
    stamp = root / "modules"
    wanted = " ".join(BOOT_MODULES + TEST_MODULES)
    with open(cache / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not stamp.exists() or stamp.read_text() != wanted:
            shutil.rmtree(root, ignore_errors=True)
            root.mkdir()
            unpack_kernel(package, root)
            stamp.write_text(wanted)
    return root, package.removeprefix("linux-image-")


def guest_script(kernel: Path, argv: list[str]) -> str:
    settings = [
        f"{name}={value}"
        for name, value in os.environ.items()
        if name.startswith("EDIDFLASH") or name == "PYTHONPATH"
    ]
    path = "PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"
    return "\n".join(
        [
            "set -e",
            f"export {path}",
            "mkdir -p /lib/modules",
            shlex.join(["mount", "--bind", str(kernel / "lib/modules"), "/lib/modules"]),
            shlex.join(["cd", os.getcwd()]),
            shlex.join(
                [
                    "exec",
                    "env",
                    "-i",
                    path,
                    "HOME=/root",
                    "EDIDFLASH_TEST_GUEST=1",
                    *settings,
                    *argv,
                ]
            ),
        ]
    )


def make_initramfs(kernel: Path, release: str, argv: list[str], work: Path) -> Path:
    tree = work / "tree"
    (tree / "modules").mkdir(parents=True)
    shutil.copy("/bin/busybox", tree)
    shutil.copy(Path(__file__).with_name("vm-init"), tree / "init")
    for index, module in enumerate(module_files(kernel, release, BOOT_MODULES)):
        shutil.copy(module, tree / f"modules/{index:02}-{module.name}")
    (tree / "script").write_text(guest_script(kernel, argv))
    names = "\n".join(str(path.relative_to(tree)) for path in sorted(tree.rglob("*")))
    output(
        "cpio",
        "--create",
        "--format=newc",
        "--quiet",
        "-O",
        work / "initramfs",
        input=names,
        cwd=tree,
    )
    return work / "initramfs"


def run(argv: list[str]) -> int:
    kernel, release = cached_kernel()
    with tempfile.TemporaryDirectory(prefix="edidflash-vm-") as folder:
        work = Path(folder)
        console, status = work / "console", work / "status"
        subprocess.run(
            [
                "timeout",
                "--foreground",
                str(TIMEOUT_S),
                "qemu-system-x86_64",
                "-machine",
                "q35",
                "-m",
                "1024",
                "-nodefaults",
                "-no-reboot",
                "-display",
                "none",
                "-device",
                "ati-vga,model=rv100",
                "-kernel",
                kernel / f"boot/vmlinuz-{release}",
                "-initrd",
                make_initramfs(kernel, release, argv, work),
                # The kernel's check of the timer fails when the host is busy.
                "-append",
                "console=ttyS0 quiet oops=panic panic=-1 no_timer_check mitigations=off",
                "-virtfs",
                "local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap",
                "-serial",
                f"file:{console}",
                "-serial",
                "stdio",
                "-serial",
                f"file:{status}",
            ],
            stdin=subprocess.DEVNULL,
            check=False,
        )
        if status.exists() and status.read_text().strip():
            return int(status.read_text())
        log = console.read_text(errors="replace") if console.exists() else ""
        sys.exit(f"{log}\nvm: the guest did not finish")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(f"usage: EDIDFLASH_TEST_QEMU=1 {sys.argv[0]} COMMAND...\n\n{__doc__}")
    if not os.environ.get("EDIDFLASH_TEST_QEMU"):
        print("skipped: EDIDFLASH_TEST_QEMU is not set")
        sys.exit(SKIPPED)
    sys.exit(run(sys.argv[1:]))
