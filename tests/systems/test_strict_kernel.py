"""camsim on Debian 13's kernel, booted under QEMU so that only a tracer may write read-only pages.

The guest also has what a test may not touch on its own machine: root, and Yama's setting.
This is not part of ctest. DEBIAN13_KERNEL names the vmlinuz, and CAMSIM_BUILD the build.
"""

import os
import re
import shlex
import shutil
from collections import namedtuple
from pathlib import Path

import pytest

from support import CAMSIM, PROGRAMS, run

YAMA = "echo {} >/proc/sys/kernel/yama/ptrace_scope"
DOCTOR = "camsim doctor --timeout 300s"
TIMED = "camsim exec cxd1261 --virtual-time"

# (Who, command), in the order in which they run. Yama's level 3 cannot be left again.
COMMANDS = {
    "kernel": ("root", "cat /proc/cmdline; ls /sys/class/net"),
    "yama 1": ("root", YAMA.format(1)),
    "host": ("user", "camsim exec mb86s02 --virtual-time --at 1s:XRESET=0 -- "
                     "sh -c 'id -u; host i2c minute tracer; date -u +%T'"),
    "trapped host": ("user", f"{TIMED} --view trapped -- host minute attach minute tracer"),
    "debugger": ("user", f"{TIMED} -- host debug minute"),
    "doctor": ("user", DOCTOR),
    "drops root": ("root", "camsim exec mb86s02 -- host drop-root i2c gpio"),
    "drops root, serial": ("root", "camsim exec ss11x --view trapped --virtual-time -- "
                                   "host drop-root serial gpio"),
    "drops root, ctl": ("root", "camsim exec cxd1261 -- su user -c 'camsim ctl get time'"),
    "drops root in docker": ("root", "host no-ptrace camsim exec mb86s02 -- host drop-root i2c"),
    "yama 2": ("root", YAMA.format(2)),
    "yama 2, private": ("user", f"{TIMED} -- host gpio minute"),
    "yama 2, trapped": ("user", "camsim exec cxd1261 --view trapped -- host gpio"),
    "yama 3": ("root", YAMA.format(3)),
    "yama 3, serial": ("user", "camsim exec ss11x --usb -- host serial"),
    "yama 3, doctor": ("user", f"{DOCTOR} nodes virtual-time"),
}

INIT = """#!/bin/busybox sh
export PATH=/bin
/bin/busybox --install -s /bin
mkdir -p /proc /sys /dev /tmp
chmod 1777 /tmp
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
mkdir /dev/pts
mount -t devpts devpts /dev/pts
try() {
  su "$2" -c "$3" </dev/null >/out 2>/err
  printf '@@%s@@%s@@%s@@%s@@\\n' "$1" $? "$(cat /out)" "$(cat /err)"
}
{
COMMANDS
} >/dev/ttyS1
stty -F /dev/ttyS1 sane # This waits until all has been sent.
reboot -f
"""

Result = namedtuple("Result", "status output errors")


def make_initramfs(root):
    (root / "bin").mkdir(parents=True)
    shutil.copy("/bin/busybox", root / "bin")
    run("strip", "-o", root / "bin/camsim", CAMSIM)
    run("gcc", "-static", PROGRAMS / "stepped_host.c", "-o", root / "bin/host")
    for library in re.findall(r"(/\S+) \(0x", run("ldd", CAMSIM).stdout):
        (root / library[1:]).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(library, root / library[1:])
    (root / "etc").mkdir()
    (root / "etc/passwd").write_text("root:x:0:0::/:/bin/sh\nuser:x:1000:1000::/tmp:/bin/sh\n")
    (root / "etc/group").write_text("root:x:0:\nuser:x:1000:\n")
    (root / "init").write_text(INIT.replace("COMMANDS", "\n".join(
        shlex.join(["try", name, *command]) for name, command in COMMANDS.items())))
    run("sh", "-ec", "chmod -R 755 .; find . | cpio -o -H newc -R 0:0 >../initramfs", cwd=root)
    return root.parent / "initramfs"


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    """Returns the Result of each command."""
    kernel = Path(os.environ.get("DEBIAN13_KERNEL", ""))
    assert kernel.is_file(), "DEBIAN13_KERNEL must name Debian 13's vmlinuz"
    assert CAMSIM.is_file(), "CAMSIM_BUILD must name a build of camsim"
    folder = tmp_path_factory.mktemp("guest")
    console = run("qemu-system-x86_64", "-accel", "tcg", "-m", 512, "-nodefaults", "-nic", "none",
                  "-display", "none", "-no-reboot", "-serial", "stdio",
                  "-serial", f"file:{folder}/results", "-kernel", kernel,
                  "-initrd", make_initramfs(folder / "root"), "-append",
                  "console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests "
                  "proc_mem.force_override=ptrace", input="", errors="replace").stdout
    text = (folder / "results").read_text()
    results = {name: Result(int(status), " ".join(output.split()), errors) for
               name, status, output, errors in re.findall(r"@@(.*?)" * 4 + "@@\n", text, re.S)}
    assert list(results) == list(COMMANDS), console + text
    for level in "yama 1", "yama 2", "yama 3":
        assert results[level].status == 0, results[level]
    return results


def test_the_guest_is_strict_and_has_no_network(guest):
    assert guest["kernel"].output.endswith("proc_mem.force_override=ptrace lo")


def test_a_user_runs_a_host_in_virtual_time(guest):
    assert guest["host"] == (0, "1000 b0 60 untraced 00:01:00", "")


def test_so_in_the_trapped_view_and_with_a_debugger_that_attaches_later(guest):
    assert guest["trapped host"] == (0, "60 120 traced", "")


def test_a_debugger_that_starts_the_host_gets_the_remedy(guest):
    status, output, errors = guest["debugger"]
    assert (status, output) == (2, "") and errors.startswith("camsim: error: ")
    for words in "'host' is the tracer", "gdb -p PID", "proc_mem.force_override=always":
        assert words in errors


def test_doctor_passes_on_a_bare_system(guest):
    status, output, errors = guest["doctor"]
    assert (status, errors) == (0, "")
    assert re.fullmatch("serial port works nodes works private view works virtual time works "
                        ".*debugger.* Icarus Verilog missing .* Verilator missing .*", output)


def test_a_program_that_drops_root_keeps_its_devices(guest):
    assert guest["drops root"][:2] == (0, "b0 gpiochip20")
    assert guest["drops root, serial"] == (0, "037634 gpiochip20", "")


def test_it_is_told_why_it_cannot_use_the_control_socket(guest):
    assert "only the user who started the board" in guest["drops root, ctl"].errors


def test_it_is_told_when_root_lacks_the_capability_as_in_docker(guest):
    errors = guest["drops root in docker"].errors
    assert "'host' has changed its user" in errors and "--cap-add SYS_PTRACE" in errors


def test_yama_2_allows_the_private_view_and_is_named_in_the_trapped_one(guest):
    assert guest["yama 2, private"] == (0, "gpiochip20 60", "")
    assert "ptrace_scope is 2); use the private view" in guest["yama 2, trapped"].errors


def test_yama_3_leaves_the_serial_port_and_is_named(guest):
    assert guest["yama 3, serial"][:2] == (0, "037634")
    assert "ptrace_scope is 3" in guest["yama 3, serial"].errors
    status, output, _ = guest["yama 3, doctor"]
    assert status == 1 and re.fullmatch("nodes fails Yama.* virtual time fails Yama.*", output)
