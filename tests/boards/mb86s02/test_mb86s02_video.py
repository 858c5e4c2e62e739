"""The MB86S02's video, as a receiver on its pins and as ffmpeg see it."""

import random
from pathlib import Path

import numpy as np
import pytest

from support import camsim, read_vcd, run

SCENE = ["mb86s02", "--set", "scene=patches", "--set", "A_INTG=0", "--set", "A_LINEU=20"]
# ITU-R BT.656, first field: the last byte of SAV and EAV, in active and in blanked lines.
ACTIVE_CODES, BLANKED_CODES = (0x80, 0x9D), (0xAB, 0xB6)


def read_video(path, width=352, height=288):
    """Each frame as rows of Cb Y Cr Y."""
    raw = run("ffmpeg", "-v", "error", "-i", path, "-f", "rawvideo", "-pix_fmt", "yuv422p", "-",
              text=False).stdout
    planes = np.frombuffer(raw, np.uint8).reshape(-1, 4, height * width // 2)
    frames = np.empty((len(planes), height, 2 * width), np.uint8)
    frames[:, :, 1::2] = planes[:, :2].reshape(-1, height, width)
    frames[:, :, 0::4] = planes[:, 2].reshape(-1, height, width // 2)
    frames[:, :, 2::4] = planes[:, 3].reshape(-1, height, width // 2)
    return frames


def sample_pins(path, clock_level):
    """Every pin's level just before each edge of PCLK to that level."""
    pins = {name: np.array(changes) for name, changes in read_vcd(path).items()}
    clock = pins["PCLK"][1:]
    ticks = clock[clock[:, 1] == clock_level, 0]
    return {name: pin[np.searchsorted(pin[:, 0], ticks) - 1, 1] for name, pin in pins.items()}


@pytest.mark.parametrize("fields, width, height", [
    ([], 352, 288),
    (["MD1.QCIF", "MD2.Y_FIRST", "MD2.STRAIGHT", "POL.PCLK", "POL.AVH", "POL.DATA"], 176, 144),
])
def test_pins_stream_and_capture_agree(fields, width, height):
    board = SCENE + [word for field in fields for word in ("--set", f"{field}=1")]
    board += ["--from", "3frames"]
    camsim("trace", *board, "--for", "1frames", "-o", "pins.vcd",
           "--pins", "PCLK,AVH," + ",".join(f"D{bit}" for bit in range(8)))
    camsim("capture", *board, "-o", "frame.y4m")
    camsim("capture", *board, "-o", "frame.bt656")

    pins = sample_pins("pins.vcd", 0 if "POL.PCLK" in fields else 1)
    bus = sum(pins[f"D{bit}"] << bit for bit in range(8)).astype(np.uint8)
    assert bus.tobytes() == Path("frame.bt656").read_bytes()

    bus ^= 0xFF if "POL.DATA" in fields else 0
    active = pins["AVH"] != ("POL.AVH" in fields)
    pairs = bus[active].reshape(height, width, 2)
    if "MD2.Y_FIRST" in fields:
        pairs = pairs[:, :, ::-1]
    if "MD2.STRAIGHT" in fields:
        pairs[:, :, 0] ^= 0x80
    captured = read_video("frame.y4m", width, height)[0]
    assert captured[:, 1::2].std() > 20
    assert np.array_equal(pairs.reshape(height, -1), captured)

    for line, marked in zip(bus.reshape(300, 1000), active.reshape(300, 1000)):
        _, data, end = line.tobytes().split(b"\xff\0\0")
        assert (data[0], end[0]) == (ACTIVE_CODES if marked.any() else BLANKED_CODES)
        assert len(data) == 1 + 2 * width
        assert data[1:] == line[marked].tobytes() or not marked.any()


def test_white_and_black_never_look_like_timing_codes():
    camsim("capture", "mb86s02", "--set", "scene=bars", "--set", "MD2.YUV=1", "-o", "hot.bt656")
    stream = Path("hot.bt656").read_bytes()
    assert 254 in stream and 1 in stream
    assert (stream.count(0xFF), stream.count(0)) == (2 * 300, 4 * 300)


@pytest.mark.parametrize("seed", range(6))
def test_plain_loops_and_vector_kernels_agree_on_random_registers(seed, monkeypatch):
    chance = random.Random(seed)
    fields = ("L_I1G L_G1B L_I2R L_G2R C_GB C_BG A_KG A_KR G_G1 G_G2 Y_GU Y_GV A_HSTT W_HSTT "
              "W_LIMB W_LIMR W_GB0 BKLVL").split()
    values = {field: chance.randrange(256) for field in chance.sample(fields, 8)}
    values |= {"MD2.YUV": seed % 2, "MD1.MIRROR": seed // 3, "scene": "moving"}
    board = ["mb86s02", "--from", "10frames", "--frames", 2]
    board += [word for name, value in values.items() for word in ("--set", f"{name}={value}")]
    camsim("capture", *board, "-o", "best.y4m")
    monkeypatch.setenv("CAMSIM_SIMD", "baseline")
    camsim("capture", *board, "-o", "plain.y4m")
    assert Path("best.y4m").read_bytes() == Path("plain.y4m").read_bytes()


def live(script, *options):
    """Runs a script against a board. In it, `frames N` lets that many frames pass."""
    start = 'bus="-y $CAMSIM_I2C_BUS 0x61"; frames() { camsim ctl wait $1 fields >/dev/null; };'
    return camsim("exec", "mb86s02", "--virtual-time", *options, "--", "sh", "-ec", start + script)


def luma_around(write, scene):
    """A settled frame before an i2cset, and one after it."""
    live(f"frames 25; i2cset $bus {write}; frames 20",
         "--set", f"scene={scene}", "--set", "noise=0", "--video", "live.y4m")
    luma = read_video("live.y4m")[:, :, 1::2].astype(float)
    return luma[20], luma[-1]


def test_mirror_turns_the_video():
    before, after = luma_around("0x02 0x09", "ramp")
    assert before[:, -20].mean() > before[:, 20].mean() + 100
    assert np.abs(after[:, ::-1] - before).mean() < 8


def test_qcif_shrinks_the_video():
    before, after = luma_around("0x02 0x0c", "ramp")
    halved = before.reshape(144, 2, 176, 2).mean(axis=(1, 3))
    assert np.abs(after[72:216, 88:264] - halved).mean() < 8
    after[72:216, 88:264] = 16
    assert (after == 16).all()  # A Y4M stream has one size, so the small picture gets a border.


def test_a_level_sets_the_brightness():
    before, after = luma_around("0x3c 180", "grey")
    assert before.mean() == pytest.approx(120, abs=10)
    assert after.mean() == pytest.approx(180, abs=10)


def test_a_avrg_settles_after_a_hundredfold_change():
    done = live("for lux in 50 5000 50; do camsim ctl set lux=$lux; frames 25;"
                "i2cget $bus 0x3d; done")
    assert [int(word, 16) for word in done.stdout.split()] == pytest.approx([120] * 3, abs=10)


@pytest.mark.parametrize("mains, fmd", [(50, "0x40"), (60, "0x00"), (0, "0x00")])
def test_fmd_reports_the_mains(mains, fmd):
    done = live(f"camsim ctl set mains={mains}; i2cset $bus 0x41 2; frames 20; i2cget $bus 0x41")
    assert done.stdout.strip() == fmd
