"""What is not the camera behaves under exec as it does without."""

import os
import pty
import select
import signal
from collections import Counter

import pytest

from support import BOARDS, PATIENCE, run

WITH_BUS = ["ss11x", "mb86s02"]

FIRST_MATCH = """
import ctypes
libc = ctypes.CDLL(None)
libc.opendir.restype = libc.readdir.restype = ctypes.c_void_p
def scan(folder):
    while entry := libc.readdir(folder):
        if ctypes.string_at(entry + 19) == b"ttyUSB0":
            return True
for _ in range(6):
    folder = ctypes.c_void_p(libc.opendir(b"/dev"))
    assert scan(folder)
    libc.rewinddir(folder)
    assert scan(folder)
    libc.closedir(folder)
"""


@pytest.mark.parametrize("board", BOARDS)
def test_signals_do_not_disturb_calls_on_ordinary_files(user, board):
    done = user.run(f"{board} --view private", user.build("interrupted_calls"), 40)
    failures = {kind: int(count) for kind, _, count in map(str.split, done.stdout.splitlines())}
    for kind in "stat", "access", "readlink", "listing", "read":
        assert failures[kind] == 0, kind
    assert board in WITH_BUS or failures["open"] == 0


def test_a_shell_with_background_jobs_finds_its_files(user):
    user.shell("mb86s02", "for n in $(seq 1500); do true & [ -e /etc/passwd ]; done")


def test_a_scan_that_stops_at_its_first_match_always_finds_the_port(user, view):
    user.run(f"mcb100 {view} --as /dev/ttyUSB0", "python3", "-c", FIRST_MATCH)


def test_the_machines_own_files_are_still_there(user, view):
    script = ("ls /dev /sys/class /sys/class/tty /sys/bus; id -u; head -c 4 /dev/zero | od;"
              "echo lost >/dev/null; f=$(mktemp -p /dev/shm); rm $f; cat /sys/class/mem/null/dev;"
              "script -qc 'test -t 0 && echo terminal' /dev/null </dev/null;"
              "echo in | cat /dev/fd/0")
    native = run(*user.prefix, "sh", "-ec", script).stdout.splitlines()
    hosted = user.shell(f"ss11x {view} --usb", script).stdout.splitlines()
    assert not Counter(native) - Counter(hosted)
    assert {"ttyUSB0", "gpiochip20", "spidev20.0"} <= set(hosted)


def test_the_private_view_is_nobody_elses(user):
    look = 'ls /dev/gpiochip20; ls "/proc/$PPID/root/dev/gpiochip20" 2>/dev/null || echo unseen'
    assert user.shell("cxd1261 --view private", look).stdout == "/dev/gpiochip20\nunseen\n"
    assert not os.path.exists("/dev/gpiochip20")


def test_where_namespaces_are_forbidden_it_falls_back_unless_told_not_to(user):
    def without_namespaces(options, **more):
        script = ("echo 0 >/proc/sys/user/max_user_namespaces;"
                  "setpriv --bounding-set=-all --inh-caps=-all "
                  f"camsim exec mb86s02 {options} -- i2cget -y 20 0x61 7")
        return run(*user.prefix, "unshare", "-r", "sh", "-ec", script, **more)

    assert without_namespaces("").stdout == "0xb0\n"
    assert "--view trapped" in without_namespaces("--view private", status=2).stderr


@pytest.mark.parametrize("options", ["ss11x", "ss11x --virtual-time"])
@pytest.mark.parametrize("program, prompt, farewell", [
    (["python3", "-q"], b">>> ", b"exit(7)\n"), (["gdb", "-q", "-nx"], b"(gdb) ", b"quit 7\n")])
def test_ctrl_c_at_a_prompt_is_the_programs_own(user, options, program, prompt, farewell):
    command = user.command(options, "env", "TERM=dumb", *program)
    child, terminal = pty.fork()
    if child == 0:
        os.execvp(command[0], command)

    def await_prompt():
        seen = b""
        while not seen.endswith(prompt):
            assert select.select([terminal], [], [], PATIENCE)[0], seen
            seen += os.read(terminal, 1000)

    try:
        await_prompt()
        for _ in range(5):
            # A key that comes just as the prompt does may be put off, so this one shows it is read.
            os.write(terminal, b"1")
            while not os.read(terminal, 1000).endswith(b"1"):
                pass
            while not select.select([terminal], [], [], 0.05)[0]:
                os.write(terminal, b"\x03")
            await_prompt()
        os.write(terminal, farewell)
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 7
    except BaseException:
        os.killpg(child, signal.SIGKILL)
        raise
    finally:
        os.close(terminal)


def test_debuggers_work_inside(user, view):
    script = ("strace -e trace=ioctl -o calls.txt i2cget -y 20 0x61 7; grep -c 0x20 calls.txt;"
              "gdb -q -nx -batch -ex run --args i2cget -y 20 0x61 7 2>&1 | grep 0xb0")
    assert user.shell(f"mb86s02 {view}", script).stdout.split() == ["0xb0", "1", "0xb0"]
