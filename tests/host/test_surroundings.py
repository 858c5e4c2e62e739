"""On another system or with an unusual program, exec works, or gives the true cause and a remedy.

tests/systems has what needs root or a kernel of its own: Yama, and a program that drops root.
"""

import errno
import os
import shlex
import subprocess

import pytest

from support import CAMSIM, PATIENCE, complaints, run
from surroundings import imitation

FOR_32_BITS = ["-m32", "-nostdlib", "-static", "-fno-pie", "-fno-stack-protector"]


@pytest.fixture
def under(user):
    def run_there(system, options, *words, **more):
        return run(*user.prefix, *imitation(user, system), "camsim", "exec", *shlex.split(options),
                   "--", *words, **more)

    return run_there


@pytest.fixture
def host(user):
    return user.build("stepped_host")


def test_a_strict_kernel_has_virtual_time_and_leaves_no_tracer(under, host, view):
    done = under("strict kernel", f"mb86s02 --virtual-time {view} --at 1s:XRESET=0", "sh", "-ec",
                 f"{host} i2c; {host} minute tracer; {host} attach minute tracer")
    assert done.stdout.split() == ["b0", "60", "untraced", "120", "traced"]
    assert complaints(done) == []


def test_on_a_strict_kernel_programs_may_be_killed_as_they_start(under):
    done = under("strict kernel", "cxd1261 --virtual-time", "sh", "-c",
                 "for n in $(seq 200); do sleep 9 & /bin/kill -9 $!; done; wait; date +%Y")
    assert done.stdout == "2000\n"


def test_on_a_strict_kernel_a_debugger_gets_the_remedy(under):
    done = under("strict kernel", "cxd1261 --virtual-time", "gdb", "-q", "-nx", "-batch", "-ex",
                 "run", "/bin/true", status=2)
    for words in "'gdb' is the tracer", "gdb -p PID", "proc_mem.force_override=always":
        assert words in done.stderr


@pytest.mark.parametrize("system, options, cause, remedy", [
    ("wsl", "mb86s02", "WSL 2 does with mirrored networking", "networkingMode=nat"),
    ("wsl", "cxd1261 --virtual-time", "mirrored networking", "networkingMode=nat"),
    ("no seccomp", "mb86s02", "forbids seccomp filters", "seccomp=unconfined"),
    ("linux 5.8", "mb86s02", "too old", "Linux 5.9"),
    ("docker", "cxd1261 --virtual-time", "forbids pidfd_getfd", "--cap-add SYS_PTRACE"),
    ("old docker", "cxd1261 --virtual-time", "forbids pidfd_getfd", "--cap-add SYS_PTRACE"),
    ("kills pidfd_getfd", "cxd1261 --virtual-time", "forbids pidfd_getfd", "allow"),
    ("no pidfd_open", "cxd1261 --virtual-time", "pidfd_open", "allow"),
    ("no memfd", "mb86s02", "memfd_create", "allow"),
    ("no devpts", "ss11x", "pseudo-terminal", "mount -t devpts"),
    ("no proc", "mb86s02", "/proc is not mounted", "mount -t proc"),
    ("docker", "cxd1261 --view private", "seccomp filter forbids", "--cap-add SYS_ADMIN"),
    ("kills unshare", "cxd1261 --view private", "seccomp filter forbids", "--view trapped"),
    ("no mounts", "cxd1261 --view private", "forbids mounts", "apparmor=unconfined"),
    ("ubuntu", "cxd1261 --view private", "AppArmor restricts", "unprivileged_userns to 0"),
    ("no namespaces", "cxd1261 --view private", "limit on namespaces", "max_user_namespaces"),
    ("strict kernel without ptrace", "cxd1261 --virtual-time", "ptrace is forbidden",
     "force_override=always")])
def test_a_refusal_has_its_cause_and_remedy(under, system, options, cause, remedy):
    message = complaints(under(system, options, "true", status=2))[-1]
    assert cause in message and remedy in message and "inside another" not in message


def test_under_wsl_the_serial_port_works_and_the_rest_is_explained(under, host):
    done = under("wsl", "ss11x", host, "serial")
    assert done.stdout == "037634\n" and "mirrored networking" in done.stderr


def test_nesting_is_not_taken_for_wsl_nor_wsl_for_nesting(user, under):
    inner = ["env", "-i", user.folder / "camsim", "exec", "mb86s02", "--", "true"]
    nested = user.run("cxd1261", *inner, status=2).stderr
    assert "inside another" in nested and "WSL" not in nested
    assert "WSL" in under("wsl", "cxd1261 --no-devices", *inner, status=2).stderr


@pytest.mark.parametrize("system", ["docker", "old docker", "no process_vm", "ubuntu",
                                    "no namespaces", "kills unshare", "kills process_vm"])
def test_the_nodes_work(under, host, system):
    done = under(system, "mb86s02 --as /dev/video0", host, "i2c", "constant", "gpio", "video")
    assert done.stdout.split() == ["b0", "EFAULT", "gpiochip20", "video"]
    assert [line for line in complaints(done) if "cannot" in line] == []


@pytest.mark.parametrize("system", ["no process_vm", "ubuntu"])
def test_virtual_time_works(under, host, system):
    assert under(system, "cxd1261 --virtual-time", host, "minute").stdout == "60\n"


def test_a_missing_proc_is_named(under, host):
    done = under("no proc", "ss11x", host, "serial")
    assert done.stdout == "037634\n" and "/proc is not mounted" in done.stderr
    for option in "--virtual-time", "--view private":
        done = under("no proc", f"cxd1261 {option}", "true", status=2)
        assert "/proc is not mounted" in done.stderr.splitlines()[-1]


@pytest.mark.parametrize("command, status", [
    ("trace cxd1261 --for 1field -o big.vcd", 2),
    ("exec mb86s02 --as /dev/video0 -- ffmpeg -v quiet -i /dev/video0 -frames 1 -f null -", None)])
def test_a_limit_on_the_size_of_files_is_named(command, status):
    done = subprocess.run(["prlimit", "--fsize=20000", CAMSIM, *command.split()],
                          capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode > 0 and status in (None, done.returncode)
    assert "File too large" in done.stderr and os.listdir() == []


@pytest.mark.parametrize("options, steps, results", [
    ("mb86s02 --as /dev/video0", "i2c gpio video", "b0 gpiochip20 video"),
    ("ss11x --usb --virtual-time --at 1s:XRST=0", "serial minute", "037634 60")])
def test_a_program_that_is_not_dumpable_works_in_the_private_view(user, host, options, steps,
                                                                  results):
    done = user.run(f"{options} --view private", host, "undumpable", *steps.split())
    assert done.stdout.split() == results.split() and complaints(done) == []


@pytest.mark.parametrize("options, step, status", [
    ("mb86s02", "i2c", 1), ("ss11x", "serial", 0), ("cxd1261 --virtual-time", "minute", 2)])
def test_in_the_trapped_view_it_is_told_why_not(user, host, options, step, status):
    done = user.run(f"{options} --view trapped", host, "undumpable", step, status=status)
    [message] = [line for line in complaints(done) if line.startswith("camsim: ")]
    assert "'stepped_host' is not dumpable" in message and "private view" in message


@pytest.mark.parametrize("board, action, redirect, status", [
    ("mb86s02", "NODE", "", errno.ENODEV),
    ("mb86s02", "INHERITED", "3<>/dev/i2c-20", errno.ENOTTY),
    ("ss11x", "MODEM", "3<>$CAMSIM_SERIAL", errno.ENOTTY)])
def test_a_32_bit_program_is_told_what_it_cannot_use(user, view, board, action, redirect, status):
    program = user.build("host32", *FOR_32_BITS, f"-D{action}")
    [message] = complaints(user.shell(f"{board} {view}", f"{program} {redirect}", status=status))
    assert "32-bit program" in message and "build it for 64 bits" in message


def test_a_32_bit_program_has_the_serial_port_and_its_own_files(user, view):
    done = user.shell(f"ss11x --usb {view}", f"{user.build('host32', *FOR_32_BITS)};"
                      f"{user.build('host32', *FOR_32_BITS, '-DSERIAL')}")
    assert done.stdout == "\x34" and complaints(done) == []


def test_a_32_bit_program_is_refused_virtual_time(user):
    done = user.run("cxd1261 --virtual-time", user.build("host32", *FOR_32_BITS), status=2)
    assert "32-bit" in done.stderr and "leave --virtual-time out" in done.stderr


@pytest.mark.parametrize("mode", [0o755, 0o700], ids=["open", "closed to others"])
def test_the_private_view_keeps_the_working_folder(user, tmp_path, mode):
    tmp_path.chmod(mode)
    command = user.command("mb86s02 --view private", "sh", "-ec",
                           "test -c /dev/zero -a -c /dev/i2c-20; readlink /proc/self/cwd")
    del command[command.index("-C"):command.index("-C") + 2]
    assert run(*command, cwd=tmp_path).stdout == f"{tmp_path.resolve()}\n"


def test_virtual_time_does_not_wait_for_a_child_that_camsim_inherits(tmp_path):
    stranger = """
import os, threading
def work():
    open("working", "w").close()
    while not os.path.exists("ended"): pass
while not os.path.exists("begun") and not os.path.exists("ended"): pass
threading.Thread(target=work).start()
"""
    program = ": >begun; until test -e working; do :; done; sleep 60; date -u +%Y"
    script = ('python3 -c "$1" >/dev/null 2>&1 &'
              'exec "$0" exec cxd1261 --virtual-time -- sh -c "$2"')
    try:
        done = run("sh", "-c", script, CAMSIM, stranger, program, cwd=tmp_path)
    finally:
        (tmp_path / "ended").touch()
    assert done.stdout == "2000\n" and complaints(done) == []
