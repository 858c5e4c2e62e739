"""Input past a stated limit is refused in little memory; a failed write loses nothing."""

import io
import json
import os
import resource
import signal
import struct
import subprocess
import sys
import zlib
from pathlib import Path

import pytest
from PIL import Image

from saved_files import STORED, refusal
from support import CAMSIM, PATIENCE, SOURCE, camsim, run

CAP = 512 << 20
UNTIL_STOPPED = f"exec sleep {PATIENCE}"
VCD_START = "$timescale 1ns $end\n"


def cap_memory():
    resource.setrlimit(resource.RLIMIT_DATA, (CAP, CAP))


@pytest.fixture(scope="module")
def capped():
    """Options for subprocess. Sanitizers reserve terabytes, so there they keep the cap."""
    if not any(mark in CAMSIM.read_bytes() for mark in (b"__asan_init", b"__tsan_init")):
        return {"preexec_fn": cap_memory}
    limit = f":hard_rss_limit_mb={4 * CAP >> 20}"
    return {"env": os.environ | {name: os.environ.get(name, "") + limit
                                 for name in ("ASAN_OPTIONS", "TSAN_OPTIONS")}}


def aliases(levels):
    return "a0: &a0 [x]\n" + "".join(
        f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 10)}]\n" for n in range(levels))


@pytest.mark.parametrize("text, cause", [
    ("a: " + "[" * 100_000, "nested more than 32 deep"),
    ("- " * 100_000, "nested more than 32 deep"),
    (aliases(12), "more than 2000000 values"),
    ("a: &a [*a]\n", "inside its own anchor"),
    ("board: cxd1261\nsteps: [reset]\nsweep: {seed: {from: 0, to: 1000000000}}\n", "10000"),
    ((SOURCE / "tests/fuzz/cases/scenario/slow-sweep-values-multiply.yaml").read_text(),
     "more than 16777216 characters"),
], ids=["brackets", "dashes", "aliases", "cycle", "sweep", "variables"])
def test_yaml(text, cause, capped):
    Path("a.yaml").write_text(text)
    message = refusal("run", "a.yaml", **capped)
    assert "a.yaml:" in message and cause in message


@pytest.mark.parametrize("name, command, cause", [
    ("a.yaml", ["run"], "larger than the limit"),
    ("a.csv", ["measure"], "a line is longer than 1048576"),
    ("a.pulses", ["measure"], "a line is longer than 1048576"),
    ("a.vcd", ["measure"], "NUL bytes"),
    ("a.hex", ["describe", "ss11x", "--eeprom"], "larger than the limit"),
    ("a.txt", ["describe", "mb86s02", "--preset"], "larger than the limit"),
])
def test_a_file_without_end(name, command, cause, capped):
    os.symlink("/dev/zero", name)
    message = refusal(*command, name, **capped)
    assert name in message and cause in message


@pytest.mark.parametrize("width, count, cause", [
    (65_536, 1000, "a.vcd:18: more than 1048576 signals"),
    (65_537, 1, "65536"),
])
def test_vcd_signals(width, count, cause, capped):
    Path("a.vcd").write_text(
        VCD_START + "".join(f"$var wire {width} c{n} v{n} $end\n" for n in range(count)))
    assert cause in refusal("measure", "a.vcd", **capped)


def test_a_vcd_word(capped):
    Path("a.vcd").write_text(VCD_START + "x" * (1 << 20))
    assert "a word is longer than 131072" in refusal("measure", "a.vcd", **capped)


def huge_png():
    png = bytearray((STORED / "bars.png").read_bytes())
    png[16:24] = struct.pack(">II", 60_000, 60_000)
    png[29:33] = struct.pack(">I", zlib.crc32(png[12:29]))
    return png


def huge_jpeg():
    Image.new("L", (8, 8)).save(file := io.BytesIO(), "JPEG")
    jpeg = bytearray(file.getvalue())
    struct.pack_into(">HH", jpeg, jpeg.index(b"\xFF\xC0") + 5, 60_000, 60_000)
    return jpeg


@pytest.mark.parametrize("name, content, cause", [
    ("a.png", huge_png(), "60000x60000 is past the limit"),
    ("a.jpg", huge_jpeg(), "60000x60000 is past the limit"),
    ("a.y4m", b"YUV4MPEG2 W60000 H60000 F25:1 C420\nFRAME\n", "16384"),
], ids=["png", "jpeg", "y4m"])
def test_picture_size(name, content, cause, capped):
    Path(name).write_bytes(content)
    message = refusal("capture", "mb86s02", "--set", f"scene={name}", "-o", "out.png", **capped)
    assert name in message and cause in message


CONTROL_CLIENT = """
import os, socket
link = socket.socket(socket.AF_UNIX)
link.connect(os.environ["CAMSIM_CONTROL"])
try:
    link.sendall(open("request", "rb").read())
except OSError:
    pass
print(link.makefile().readline(), end="", flush=True)
os.execvp("camsim", ["camsim", "ctl", "get", "T_HWID"])
"""


@pytest.mark.parametrize("message, cause", [
    ("x" * (2 << 20), "limited to 1048576 bytes"),
    ("[" * 500_000 + "\n", "limited to 16 levels"),
    (json.dumps({"call": "i2c", "messages": [{"address": 0x61, "read": 10**9}]}) + "\n", "8192"),
], ids=["long", "deep", "greedy"])
def test_a_control_message_and_the_board_lives_on(message, cause, capped):
    Path("request").write_text(message)
    done = camsim("exec", "mb86s02", "--", sys.executable, "-c", CONTROL_CLIENT, **capped)
    reply, width = done.stdout.splitlines()
    assert cause in json.loads(reply)["error"] and width == "176"


WRITERS = [
    ["trace", "cxd1261", "--for", "20ms", "-o", "out.vcd"],
    ["trace", "cxd1261", "--for", "20ms", "-o", "out.fst"],
    ["trace", "cxd1261", "--for", "20ms", "-o", "out.pulses"],
    ["trace", "cxd1261", "--for", "1ms", "-o", "out.svg"],
    ["capture", "mb86s02", "--from", "0s", "-o", "out.png"],
    ["capture", "mb86s02", "--from", "0s", "--frames", "1", "-o", "out.y4m"],
    ["run", STORED / "golden-vcd.yaml", "--junit", "out.xml"],
]
each_writer = pytest.mark.parametrize("command", WRITERS, ids=lambda command: command[-1])


def with_little_room():
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))


@each_writer
def test_a_full_disk(command):
    os.symlink("/dev/full", command[-1])
    assert f"{command[-1]}: No space left" in refusal(*command)


@pytest.mark.parametrize("option, name", [("--video", "a.y4m"), ("--trace", "a.vcd"),
                                          ("--record", "a.yaml"), ("--summary", "a.txt")])
def test_a_full_disk_in_a_live_run(option, name):
    os.symlink("/dev/full", name)
    host = UNTIL_STOPPED if option == "--video" else "true"  # The others are written at the end.
    assert f"{name}: No space left" in refusal("exec", "mb86s02", option, name, "--",
                                               "sh", "-c", host)


def test_a_live_video_that_fills_the_disk_ends_with_a_whole_frame():
    message = refusal("exec", "mb86s02", "--video", "a.y4m", "--", "sh", "-c",
                      f"prlimit --pid $PPID --fsize=2000000; {UNTIL_STOPPED}",
                      preexec_fn=lambda: signal.signal(signal.SIGXFSZ, signal.SIG_IGN))
    assert "cannot write a.y4m" in message
    frames = Path("a.y4m").read_bytes().split(b"\n", 1)[1]
    assert frames and len(frames) % (len("FRAME\n") + 352 * 288 * 2) == 0


def test_a_live_video_that_is_appended_and_fails_leaves_what_was_there():
    Path("all.y4m").write_text("precious")
    run("sh", "-c", "trap '' XFSZ; camsim exec mb86s02 --video /dev/stdout -- sh -c "
        f"'prlimit --pid $PPID --fsize=100; {UNTIL_STOPPED}' >>all.y4m", status=2)
    assert Path("all.y4m").read_bytes().startswith(b"precious")


@pytest.mark.parametrize("command", [WRITERS[0], WRITERS[4]], ids=["trace", "capture"])
def test_a_write_that_fails_half_way_leaves_the_old_file(command):
    Path(command[-1]).write_text("precious")
    assert f"cannot write {command[-1]}" in refusal(*command, preexec_fn=with_little_room)
    assert os.listdir() == [command[-1]] and Path(command[-1]).read_text() == "precious"


def test_an_eeprom_that_cannot_be_saved_keeps_its_old_image():
    old = (STORED / "mb86s02.bin").read_bytes()
    Path("e.bin").write_bytes(old)
    message = refusal("exec", "mb86s02", "--eeprom", "e.bin", "--", "sh", "-c",
                      "prlimit --pid $PPID --fsize=100; i2cset -y $CAMSIM_I2C_BUS 0x50 0 0xA5",
                      preexec_fn=lambda: signal.signal(signal.SIGXFSZ, signal.SIG_IGN))
    assert "cannot write e.bin" in message and Path("e.bin").read_bytes() == old


def test_a_temporary_folder_that_is_not_there():
    assert "TMPDIR" in refusal("lab", env=os.environ | {"TMPDIR": "no/such"})


def test_a_read_only_eeprom(plain_user):
    done = run(*plain_user, "sh", "-c", "head -c 1024 /dev/zero >locked.bin; chmod a-w locked.bin; "
               "camsim exec ss11x --eeprom locked.bin -- true; echo $?; "
               "head -c 1024 /dev/zero | cmp - locked.bin")
    assert done.stdout == "2\n" and "locked.bin: Permission denied" in done.stderr


PRINTERS = [["list"], ["measure", STORED / "lines.vcd"], ["describe", "ss11x"],
            ["trace", "cxd1261", "--for", "1s", "-o", "-"]]
each_printer = pytest.mark.parametrize("command", PRINTERS, ids=lambda command: command[0])


def print_into(output, command):
    return subprocess.run([CAMSIM, *command], stdout=output, stderr=subprocess.PIPE, text=True,
                          timeout=PATIENCE)


@each_printer
def test_standard_output_on_a_full_disk(command):
    with open("/dev/full", "w") as full:
        done = print_into(full, command)
    assert done.returncode == 2 and "No space left" in done.stderr


@each_printer
def test_a_closed_pipe(command):
    reader, writer = os.pipe()
    os.close(reader)
    done = print_into(writer, command)
    os.close(writer)
    assert (done.returncode, done.stderr) == (128 + signal.SIGPIPE, "") or (
        done.returncode == 2 and "Broken pipe" in done.stderr)
