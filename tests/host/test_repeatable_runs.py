"""Under virtual time, neither other work nor a slow person changes what a host sees."""

import os
import subprocess
import time

import pytest

from support import camsim, complaints


@pytest.fixture
def loaded_machine():
    work = [subprocess.Popen(["sh", "-c", "while :; do :; done"]) for _ in range(os.cpu_count())]
    yield
    for process in work:
        process.kill()
        process.wait()


@pytest.mark.parametrize("board, host", [
    ("ss11x", "python3 -B timed_host.py slow_typist"),
    ("mb86s02 --set fault.stretch=0.3",
     "for n in 1 2 3 4 5; do i2cset -y 20 0x61 7 $n; sleep 0.$n; i2cget -y 20 0x61 7;"
     "date +%N; done")],
    ids=["serial", "i2c"])
def test_twenty_runs_leave_the_same_bytes(user, loaded_machine, board, host):
    def traces():
        done = user.shell(f"{board} --virtual-time --log same.jsonl --record same.yaml", host)
        assert complaints(done) == []
        return done.stdout, *(path.read_text() for path in sorted(user.folder.glob("same.*")))

    first = traces()
    assert first[1].count("\n") >= 10
    for _ in range(19):
        assert traces() == first
    camsim("run", user.folder / "same.yaml")


def test_threads_see_no_false_timeout(user, loaded_machine):
    done = user.check("ss11x --virtual-time --strict", "timed_host.py busy_threads")
    assert complaints(done) == []


def test_time_does_not_race_for_a_program_that_waits_for_the_keyboard(user):
    """It goes at the wall clock's pace at most, which costs as little as `serve` does."""
    command = user.command("cxd1261 --virtual-time", "sh", "-c", "date +%s.%N; read k; date +%s.%N")
    start = time.monotonic()
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as host:
        before = float(host.stdout.readline())
        with pytest.raises(subprocess.TimeoutExpired):
            host.wait(0.5)
        after = float(host.communicate(b"\n")[0])
    assert after - before <= time.monotonic() - start
