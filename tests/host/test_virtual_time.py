"""Programs on the board's clock: what they measure, and how their waits end."""

import errno
import os
import pty
from pathlib import Path

import pytest

from support import PROGRAMS, camsim, complaints, run

FIELD = 1001 / 60000
# Five bytes at 19200 baud, the chip's half millisecond, and three bytes back.
EXCHANGE = 8 * 10 / 19200 + 0.0005
# An hour passes sooner for a chip that is held in reset.
SS11X_THEN_IDLE = "ss11x --virtual-time --at 1s:XRST=0"


def go_host(user):
    run("go", "build", "-o", user.folder / "go_host", PROGRAMS / "timed_host.go",
        env={**os.environ, "GOCACHE": str(Path("go-cache").resolve())})
    return ["./go_host"]


HOSTS = {
    "c": lambda user: [user.build("timed_host"), 0, 3600],
    "static c": lambda user: [user.build("timed_host", "-static"), 0, 3600],
    "pyserial": lambda _: ["python3", "-B", "timed_host.py", "pyserial"],
    "threading": lambda _: ["python3", "-B", "timed_host.py", "threads"],
    "asyncio": lambda _: ["python3", "-B", "timed_host.py", "event_loop"],
    "go": go_host,
    "node": lambda _: ["node", "timed_host.js"],
}


@pytest.mark.parametrize("host", HOSTS)
def test_a_host_measures_the_wire_and_an_hour(user, host):
    done = user.run(SS11X_THEN_IDLE, *HOSTS[host](user))
    reply, exchange, hour = done.stdout.split()
    assert reply == "037634" and complaints(done) == []
    assert float(exchange) == pytest.approx(EXCHANGE, abs=0.0002)
    assert float(hour) == pytest.approx(3600, abs=0.002)


def test_a_shell_measures_the_wire_and_an_hour(user, view):
    done = user.shell(f"mb86s02 --virtual-time {view}",
                      "now() { date +%s.%N; }; now; i2ctransfer -y 20 w1@0x61 7 r100 >/dev/null;"
                      "now; timeout 2 sleep 5 || [ $? = 124 ]; now; camsim ctl set XRESET=0;"
                      "sleep 1h; now")
    times = list(map(float, done.stdout.split()))
    assert times[0] == pytest.approx(946684800, abs=0.001)  # 2000-01-01.
    assert [b - a for a, b in zip(times, times[1:])] == pytest.approx(
        [103 * 9 / 100_000, 2, 3600], abs=0.0002)


@pytest.mark.parametrize("flags", [[], ["-static"]], ids=str)
def test_every_wait_ends_on_time_and_as_on_linux(user, flags):
    def table(done):
        rows = map(str.split, done.stdout.splitlines())
        return {name: list(map(int, rest)) for name, *rest in rows}

    program = user.build("waits", *flags)
    master, terminal = pty.openpty()
    native = table(run(program, os.ttyname(terminal)))
    os.close(master)
    os.close(terminal)
    virtual = table(user.shell("mcb100 --virtual-time", f"{program} $CAMSIM_SERIAL"))
    assert len(virtual) == 12
    for name, (error, took, cut_error, cut_after) in virtual.items():
        assert (error, cut_error) == (native[name][0], native[name][2]), name
        assert cut_error == errno.EINTR, name
        assert 0 <= took - (100_000 if name == "vtime" else 50_000) < 50, name
        assert 0 <= cut_after - 20_000 < 50, name


@pytest.mark.parametrize("selector", ["SelectSelector", "PollSelector", "EpollSelector"])
def test_a_signalfd_ends_a_wait(user, selector):
    script = ("import ctypes, os, selectors, signal, time\n"
              "signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGALRM]); signal.alarm(2)\n"
              "mask = (ctypes.c_ulong * 16)(1 << signal.SIGALRM - 1)\n"
              f"files = selectors.{selector}()\n"
              "for fd in os.pipe()[0], ctypes.CDLL(None).signalfd(-1, mask, 0):\n"
              "    files.register(fd, selectors.EVENT_READ)\n"
              "print(len(files.select(9)), int(time.time()) % 60)")
    assert user.run("cxd1261 --virtual-time", "python3", "-c", script).stdout == "1 2\n"


def test_a_stopped_sleeper_sleeps_on_when_it_is_continued(user):
    done = user.shell("cxd1261 --virtual-time", "sleep 10 & sleep 1; kill -STOP $!; sleep 2;"
                      "kill -CONT $!; wait; date +%T; busybox timeout 3 sleep 9 || date +%T")
    assert done.stdout == "00:00:10\n00:00:13\n"


@pytest.mark.parametrize("epoch", ["2024-02-29T23:59:59Z", "2024-03-01T00:59:59+0100",
                                   "@1709251199"])
def test_the_calendar_starts_at_the_epoch(user, epoch):
    done = user.shell(f"cxd1261 --virtual-time --epoch {epoch}",
                      "date -u +%F; sleep 1; date -u +%F")
    assert done.stdout.split() == ["2024-02-29", "2024-03-01"]


@pytest.mark.parametrize("fields, reply", [(14, "037634"), (16, "fd")])
def test_a_pause_in_mid_packet_counts_in_fields(user, fields, reply):
    done = user.run("ss11x --virtual-time", user.build("timed_host"), fields * FIELD, 0)
    assert done.stdout.startswith(reply)


def test_time_stands_still_at_a_breakpoint(user):
    done = user.run("ss11x --virtual-time --strict", "gdb", "-q", "-nx", "-batch",
                    "-ex", "break mid_packet", "-ex", "run", "-ex", "shell sleep 2",
                    "-ex", "continue", "--args", user.build("timed_host"), 0, 0)
    exchange = done.stdout.split("037634 ")[1].split()[0]
    assert "Breakpoint 1, mid_packet" in done.stdout
    assert float(exchange) == pytest.approx(EXCHANGE, abs=0.0002)


def test_time_moves_for_a_thousand_threads(user):
    script = ("import threading, time; threading.stack_size(1 << 18)\n"
              "for _ in range(1000):\n"
              "    threading.Thread(target=threading.Event().wait, daemon=True).start()\n"
              "time.sleep(2); print(int(time.time()) % 60)")
    assert user.run("cxd1261 --virtual-time", "python3", "-c", script).stdout == "2\n"


def test_the_machines_clock_cannot_be_set_from_inside():
    """The values are invalid, so a call that got through would fail too, but with another error."""
    script = ("import ctypes; libc = ctypes.CDLL(None, use_errno=True)\n"
              "bad = (ctypes.c_long * 26)(-1, -1)\n"
              "for call in (227, 0, bad), (164, bad, 0), (159, 0), (305, 0, 0):\n"
              "    libc.syscall(*call); print(ctypes.get_errno())")
    done = camsim("exec", "cxd1261", "--virtual-time", "--", "python3", "-c", script)
    assert done.stdout.split() == [str(errno.EPERM)] * 4


def test_a_program_that_only_spins_gets_time_and_one_warning(user):
    done = user.check("ss11x --virtual-time", "timed_host.py spin")
    assert done.stderr.count("not repeatable") == 1


def test_further_boards_share_the_clock(user):
    done = user.shell("cxd1261 --virtual-time --and ss11x --and mb86s02",
                      f"sleep 5; CAMSIM_SERIAL=$CAMSIM_SERIAL_2 {user.build('timed_host')} 0 0;"
                      "i2cget -y $CAMSIM_I2C_BUS_3 0x61 7; for control in $CAMSIM_CONTROL_1 "
                      "$CAMSIM_CONTROL_2 $CAMSIM_CONTROL_3;"
                      "do camsim ctl --control $control get time; done")
    reply, exchange, _, register, *times = done.stdout.split()
    assert (reply, register) == ("037634", "0xb0")
    assert float(exchange) == pytest.approx(EXCHANGE, abs=0.0002)
    assert float(times[0]) > 5 and list(map(float, times)) == pytest.approx(
        [float(times[0])] * 3, abs=0.001)


def test_plans_faults_video_and_ctl_work_as_ever():
    done = camsim("exec", "mb86s02", "--virtual-time", "--at", "2s:fault.stuck_bus=1", "--video",
                  "seen.y4m", "--", "sh", "-ec", "i2cget -y 20 0x61 7;"
                  "camsim ctl wait 3s >/dev/null; date +%T; i2cget -y 20 0x61 7 || echo stuck")
    assert done.stdout.split() == ["0xb0", "00:00:03", "stuck"]
    seconds = run("ffprobe", "-v", "error", "-show_entries", "format=duration", "-of", "csv=p=0",
                  "seen.y4m").stdout
    assert float(seconds) == pytest.approx(3, abs=0.25)


def test_a_reader_of_the_video_gets_every_frame():
    os.mkfifo("video")
    done = camsim("exec", "mb86s02", "--virtual-time", "--video", "video", "--", "sh", "-ec",
                  "ffmpeg -v error -i video -frames:v 150 -f null -; date +%S")
    assert done.stdout == "10\n" and "missing" not in done.stderr  # 15 frames a second.


def test_a_scenarios_run_step():
    Path("s.yaml").write_text("board: mb86s02\nsteps:\n  - run:\n"
                              "      command: [sh, -c, 'sleep 30; i2cset -y 20 0x61 0x3c 85']\n"
                              "      virtual_time: true\n"
                              "  - expect: {probe: A_LEVEL, equals: 85}\n"
                              "  - expect: {probe: time, equals: 30, tolerance: 0.2}\n")
    camsim("run", "s.yaml")


def test_pytest_runs_inside(user):
    (user.folder / "test_inside.py").write_text(
        "import time\nfrom checks import *\n"
        "def test_gains():\n    port = open_port(timeout=0.005)\n    time.sleep(5)\n"
        "    port.write(READ_GAINS)\n    assert port.read(3) == GAINS\n")
    done = user.check("ss11x --virtual-time", "-m pytest -q -p no:cacheprovider test_inside.py")
    assert "1 passed in 5.0" in done.stdout


@pytest.mark.parametrize("options, cause", [
    ("ss11x --epoch 2001-01-01", "needs --virtual-time"),
    ("ss11x --virtual-time --epoch 2023-02-29", "is no date"),
    ("ss11x --virtual-time --epoch 1969-12-31", "1970"),
    ("ss11x --virtual-time --no-devices", "trap system calls"),
    ("--virtual-time --attach", "keeps its own time"),
    ("cxd1261 -- camsim exec mcb100 --virtual-time", "inside another")])
def test_refusals(user, options, cause):
    assert cause in user.run(options, "true", status=2).stderr


def test_it_refuses_a_program_whose_memory_is_closed(user):
    hidden = user.folder / "hidden"
    hidden.write_bytes(Path("/bin/date").read_bytes())
    hidden.chmod(0o111)
    done = user.run("cxd1261 --virtual-time --view trapped", hidden, status=2)
    assert "memory" in done.stderr and done.stdout == ""
