"""Pictures on their way out: files, pipes and snapshots."""

import os
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from pytest import approx

from footage import film, luma_of, probe, settings, still
from support import CAMSIM, PATIENCE, camsim, read_exactly, run, wait_until

BOARDS = ["cxd1261", "mb86s02"]
LIVELY = settings(scene="moving", mains=50, noise=1)


def capture(board, name, *options):
    camsim("capture", board, *options, "-o", name)
    return Path(name).read_bytes()


@pytest.mark.parametrize("board, options, size, rate, order", [
    ("cxd1261", [], (768, 494), "30000/1001", "tt"),
    ("cxd1261", settings(D1=1), (752, 582), "25/1", "tt"),
    ("mb86s02", [], (352, 288), None, "progressive")])
def test_ffprobe_sees_rate_field_order_and_aspect(board, options, size, rate, order):
    capture(board, "a.y4m", "--frames", 3, *options)
    stream = probe("a.y4m")
    assert (stream["width"], stream["height"], stream["field_order"]) == (*size, order)
    assert stream["nb_read_frames"] == "3"
    wide, tall = map(int, stream["sample_aspect_ratio"].split(":"))
    if rate:
        assert stream["r_frame_rate"] == rate
        assert wide * size[0] / (tall * size[1]) == approx(4 / 3, rel=0.01)
    else:
        assert wide == tall


@pytest.mark.parametrize("board", ["cxd1261", "mcb100", "mb86s02"])
def test_a_png_states_its_pixel_aspect_and_square_resamples_it(board):
    view = ["--from", "1s", *settings(scene="patches", noise=0)]
    capture(board, "a.png", *view)
    for name in ("square.png", "square.y4m"):
        capture(board, name, *view, "--square")
    plain, square = Image.open("a.png"), Image.open("square.png")
    across, down = plain.info["aspect"]  # The PNG standard: pixels in a unit of length.
    shape = 352 / 288 if board == "mb86s02" else 4 / 3
    assert (plain.width / across) / (plain.height / down) == approx(shape, rel=0.025)

    assert square.info["aspect"] == (1, 1) and square.height == plain.height
    assert square.width == approx(plain.width * down / across, abs=1)
    theirs = plain.resize(square.size, Image.BICUBIC)
    for mode, within in (("L", 0.5), ("RGB", 2)):  # Our chroma is resampled as 4:2:2.
        a, b = (np.asarray(image.convert(mode), int) for image in (theirs, square))
        assert a.std() > 20 and abs(a - b).mean() < within
    stream = probe("square.y4m")
    assert (stream["width"], stream["sample_aspect_ratio"]) == (square.width, "1:1")


def test_the_top_field_is_the_earlier():
    """The scene slides 768 pixels in 2 s, so 6.4 pixels from each field to the next."""
    frames = film(scene="moving", frames=3)
    stripe = [np.argmax(frame[row] > 70) for frame in frames for row in (20, 21)]
    assert np.diff(stripe) == approx(6.4, abs=1)


@pytest.mark.parametrize("board", BOARDS)
def test_png_is_what_ffmpeg_makes_of_the_y4m(board):
    for name in ("a.y4m", "a.png"):
        capture(board, name, "--from", "1s", *settings(scene="patches"))
    run("ffmpeg", "-i", "a.y4m", "-sws_flags", "neighbor+accurate_rnd+full_chroma_int",
        "-pix_fmt", "rgb24", "b.png")
    ours, theirs = (np.asarray(Image.open(name).convert("RGB"), int) for name in ("a.png", "b.png"))
    assert ours.std() > 20 and abs(ours - theirs).max() <= 2


@pytest.mark.parametrize("ccir, lines, clocks, megahertz, sync, black, white, broad", [
    (0, 525, 910, 14.31818, -0.286, 0.054, 0.714, 6), (1, 625, 908, 14.1875, -0.3, 0, 0.7, 5)])
def test_composite_levels_and_sync(ccir, lines, clocks, megahertz, sync, black, white, broad):
    view = {"D1": ccir, "scene": "bars", "noise": 0}
    data = capture("cxd1261", "a.cvbs", "--from", "2frames", *settings(**view))
    volts = np.frombuffer(data, "<i2").reshape(lines, clocks) / 32768
    line = volts[100]
    assert line[50] == approx(sync, abs=0.001) and line[5] == line[120] == 0
    assert line[-40] == approx(black, abs=0.002)
    assert line[210] == approx(black + (white - black) * still(**view)[160, 40] / 219, abs=0.004)

    low = volts.ravel() < sync / 2
    steps = np.flatnonzero(np.diff(low, prepend=False, append=False))
    widths = (steps[1::2] - steps[0::2]) / megahertz
    assert np.median(widths) == approx(4.7, abs=0.1)
    assert (abs(widths - 27.2) < 0.3).sum() == 2 * broad
    assert (abs(widths - 2.33) < 0.1).sum() == 4 * broad
    assert len(widths) == lines + 3 * broad


@pytest.mark.parametrize("board, options", [
    ("cxd1261", []), ("cxd1261", settings(scene="spot", lux=30_000, mosaic="complementary")),
    ("cxd1261", settings(D1=1, scene="patches", gamma=0.45)), ("mb86s02", []),
    ("mb86s02", settings(scene="ramp", A_KR=255, A_KG=255, C_RG=127, C_BR=128)),
    ("mb86s02", settings(**{"scene": "bars", "MD2.YUV": 1, "Y_GU": 255, "MD1.QCIF": 1}))], ids=str)
def test_every_instruction_set_gives_the_same_bytes(board, options, monkeypatch):
    best = capture(board, "a.y4m", "--frames", 6, *LIVELY, *options)
    monkeypatch.setenv("CAMSIM_SIMD", "baseline")
    assert best == capture(board, "b.y4m", "--frames", 6, *LIVELY, *options)


@pytest.mark.parametrize("board, options", [
    ("cxd1261", []), ("cxd1261", settings(ED1=0)), ("cxd1261", settings(D2=1, ENB=0)),
    ("cxd1261", settings(PS=0, shutter_word=0x3FC)), ("mb86s02", [])], ids=str)
def test_frames_that_nobody_watched_change_nothing(board, options):
    options = [*LIVELY, *options, "--at", "150ms:lux=300"]
    whole = film(*options, board=board, start="0s", frames=14)
    late = film(*options, board=board, start="200ms", frames=4)
    assert any(np.array_equal(whole[n:n + 4], late) for n in range(1, 11))


@pytest.mark.parametrize("board", BOARDS)
@pytest.mark.parametrize("options", [[], ["--speed", "3", "--trace", "a.vcd"]], ids=str)
def test_pacing_and_tracing_change_nothing(board, options):
    captured = capture(board, "a.y4m", "--frames", 4, *LIVELY)
    camsim("exec", board, "--cold", *LIVELY, *options, "--video", "live.y4m", "--", "sh", "-c",
           f'until [ "$(wc -c < live.y4m)" -ge {len(captured)} ]; do sleep 0.01; done')
    assert Path("live.y4m").read_bytes()[:len(captured)] == captured


@pytest.fixture
def piped():
    """A board whose video goes to its standard output."""
    with subprocess.Popen([CAMSIM, "serve", "mb86s02", "--video", "-", "--control", "board.sock",
                           *LIVELY], stdout=subprocess.PIPE) as board:
        yield board
        board.terminate()
        board.wait(PATIENCE)


def test_ffmpeg_reads_the_live_video_and_the_board_outlives_it(piped):
    run("ffmpeg", "-i", "-", "-frames:v", 5, "a.y4m", stdin=piped.stdout)
    frames = luma_of(Path("a.y4m").read_bytes())
    assert frames.shape == (5, 288, 352) and frames[-1].std() > 10
    piped.stdout.close()

    def time():
        return float(camsim("ctl", "--control", "board.sock", "get", "time").stdout)
    gone = time()
    wait_until(lambda: time() > gone + 0.3)


@pytest.mark.parametrize("reader", ["stuck", "gone", "absent"])
def test_a_bad_reader_never_stalls_the_bus(reader):
    os.mkfifo("video")
    # The command holds the pipe open, and takes at most one block from it.
    opening = {"stuck": "exec 3< video", "gone": "head -c 100 video > /dev/null", "absent": ":"}
    script = f"""{opening[reader]}
        end=$(($(camsim ctl get field) + 40))
        while [ $(camsim ctl get field) -lt $end ]; do i2cget -y $CAMSIM_I2C_BUS 0x61 0x07; done"""
    done = camsim("exec", "mb86s02", "--speed", 4, "--video", "video", "--", "sh", "-ec", script)
    assert set(done.stdout.split()) == {"0xb0"}
    assert ("missing frames" in done.stderr) == (reader == "stuck")
    assert reader != "gone" or "reader has gone" in done.stderr


def test_each_reader_of_a_named_pipe_gets_a_header(serve):
    os.mkfifo("video")
    board = serve("cxd1261", "--video", "video")
    for _ in range(2):
        with open("video", "rb", buffering=0) as pipe:
            assert read_exactly(pipe.fileno(), 14) == b"YUV4MPEG2 W768"
        board.wait_fields(6)


def test_snap_shows_the_scene_of_the_moment(serve):
    board = serve("cxd1261", *settings(noise=0))
    board.ctl("set", "scene=bars")
    board.wait_fields(2)
    for name in ("a.png", "a.y4m", "a.cvbs"):
        board.ctl("snap", name)
        assert Path(name).read_bytes() == capture("cxd1261", "b" + name[1:], "--from", "2frames",
                                                  *settings(scene="bars", noise=0))


@pytest.mark.parametrize("command, cause", [
    ("capture cxd1261 -o a.gif", "gif"), ("capture cxd1261 -o a.bt656", "cxd1261"),
    ("capture mb86s02 -o a.cvbs", "mb86s02"), ("capture cxd1261 --frames 0 -o a.y4m", "--frames"),
    ("capture cxd1261 --square -o a.cvbs", "--square"),
    ("serve cxd1261 --video a.png", "ctl snap")])
def test_impossible_output_is_refused(command, cause):
    assert cause in camsim(*shlex.split(command), status=2).stderr
    assert not list(Path().glob("a.*"))


def test_picture_step():
    def scenario(lux, step, *options, status=0):
        Path("s.yaml").write_text(f"board: cxd1261\nset: {{scene: patches, lux: {lux}}}\n"
                                  f"steps:\n  - wait: 2 frames\n  - picture: {{{step}}}\n")
        done = camsim("run", "s.yaml", *options, status=status)
        return done.stdout + done.stderr
    scenario(1000, "golden: g.png", "--update")
    scenario(1000, "golden: g.png")
    scenario(1010, "golden: g.png, psnr: 40")
    assert "s.yaml:5" in scenario(1010, "golden: g.png", status=1)

    report = scenario(1200, "golden: g.png, psnr: 40", "--out", "seen", status=1)
    (seen,) = Path("seen").glob("**/*.png")
    error = np.asarray(Image.open("g.png"), float) - np.asarray(Image.open(seen))
    assert f"{10 * np.log10(255**2 / (error**2).mean()):.1f} dB" in report
    assert "mean of y" in scenario(1000, "above: 200", status=1)
    assert "region" in scenario(1000, "region: [0, 1], above: 0", status=2)
