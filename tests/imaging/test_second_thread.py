"""Files are read and written on a second thread, unless there is only one processor."""

import os
import random
from pathlib import Path

import pytest

from footage import assert_same_frames, settings
from support import CAMSIM, run


def write_video(frames=6, spoiled=None):
    chance = random.Random(1)
    Path("a.y4m").write_bytes(b"YUV4MPEG2 W160 H120 F25:1 C420\n" + b"".join(
        (b"FLAME\n" if n == spoiled else b"FRAME\n") + chance.randbytes(160 * 120 * 3 // 2)
        for n in range(frames)))


def capture(board, output, *prefix, frames=12, **options):
    return run(*prefix, CAMSIM, "capture", board, *settings(scene="a.y4m"), "--frames", frames,
               "-o", output, **options)


@pytest.mark.parametrize("board", ["mb86s02", "ccb-ex37"])
def test_one_processor_gives_the_same_file(board):
    write_video()
    capture(board, "two.y4m")
    capture(board, "one.y4m", "taskset", "-c", min(os.sched_getaffinity(0)))
    assert Path("two.y4m").read_bytes() == Path("one.y4m").read_bytes()
    assert Path("two.y4m").read_bytes().count(b"FRAME\n") == 12


def test_a_bad_frame_is_an_error_only_once_it_is_due():
    write_video(spoiled=4)
    capture("ss11x", "early.y4m", frames=4)
    assert "frame 4 has no header" in capture("ss11x", "late.y4m", status=2).stderr
    assert not Path("late.y4m").exists()


def test_a_failure_to_write_the_last_frame_leaves_no_file():
    write_video()
    done = capture("ss11x", "big.y4m", "prlimit", f"--fsize={2 * 768 * 494 * 5 // 2}", frames=3,
                   status=2)
    assert "cannot write big.y4m" in done.stderr
    assert not Path("big.y4m").exists()


@pytest.mark.parametrize("board", ["ss11x", "mcb100", "ccb-ex37"])
@pytest.mark.parametrize("scene", ["harbour", "a.y4m"])
def test_a_late_watcher_of_a_moving_scene(board, scene):
    write_video()
    assert_same_frames(board, settings(scene=scene), 0, [9])


@pytest.mark.parametrize("processors", [1, 2])
def test_a_video_that_is_cut_short_while_it_plays_gives_one_warning(processors):
    write_video()
    allowed = ",".join(map(str, sorted(os.sched_getaffinity(0))[:processors]))
    script = '"$0" ctl snap a.png; truncate -s 100 a.y4m; "$0" ctl step 1s; "$0" ctl snap a.png'
    done = run("taskset", "-c", allowed, CAMSIM, "exec", "cxd1261", "--paused",
               *settings(scene="a.y4m"), "--", "sh", "-ec", script, CAMSIM)
    assert done.stderr.count("ends in the middle of a frame") == 1
