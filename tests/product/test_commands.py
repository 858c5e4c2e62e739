import contextlib
import json
import os
import re
import signal
import socket
import subprocess
from pathlib import Path

import pytest

from support import BUILD, CAMSIM, SOURCE, camsim, complaints, run

COMMANDS = re.findall(r"^  (\w+)  ", camsim("--help").stdout, re.M)


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(command):
    assert re.search(rf"Example:\n  .*camsim {command}", camsim(command, "--help").stdout)


@pytest.mark.parametrize("words, nearest", [
    ("trcae", "trace"),
    ("describe cxd1216", "cxd1261"),
    ("describe ss11x SHUTMAXX", "SHUTMAX"),
    ("trace cxd1261 --pnis HD", "--pins"),
    ("trace cxd1261 --for 1ms -o t.vcd --pins XSUV", "XSUB"),
    ("trace cxd1261 --for 1feild -o t.vcd", "fields"),
    ("serve ss11x --set mode=pal750", "pal760"),
    ("serve mb86s02 --at 1s:MSLE2=1", "MSEL2"),
    ("ctl rest", "reset"),
])
def test_a_mistyped_name_gets_the_nearest(words, nearest):
    done = camsim(*words.split(), status=2)
    assert f"did you mean '{nearest}'?" in done.stderr
    assert done.stdout == "" and not list(Path().iterdir())


def test_every_listed_board_is_described():
    boards = [line.split()[0] for line in camsim("list").stdout.splitlines()]
    assert {"cxd1261", "ss11x", "mb86s02"} <= set(boards)
    for board in boards:
        described = json.loads(camsim("describe", board, "--json").stdout)
        assert "time" in [probe["name"] for probe in described["probes"]]


def test_describe():
    text = camsim("describe", "ss11x", "wbusrr1").stdout
    assert re.search(r"WBUSRR1 +CAT15 byte 35 +0x76 +documented", text)
    assumed = camsim("describe", "cxd1261", "--assumptions").stdout
    assert "eia.hd_width" in assumed and "eia.line_clocks" not in assumed


@pytest.mark.parametrize("board, topic", [
    ("mcb100", "packet length"), ("ss11x", "RS-232C near VD"), ("mb86s02", "flicker"),
    ("cxd1261", "smear"), ("ccb-ex37", "outside sync signals")])
def test_assumptions_include_behaviour(board, topic):
    behaviour = json.loads(camsim("describe", board, "--assumptions", "--json").stdout)["behaviour"]
    assert topic in [entry["topic"] for entry in behaviour]
    text = " ".join(camsim("describe", board, "--assumptions").stdout.split())
    for entry in behaviour:
        assert "{topic} ({kind}) {description}".format(**entry) in text


def test_a_plug_in_makes_a_board_that_the_commands_know(monkeypatch):
    monkeypatch.setenv("CAMSIM_BOARD_PATH", str(BUILD / "examples/device"))
    program = BUILD / "camsim"
    assert run(program, "list").stdout.splitlines()[-1].startswith("grey-card ")
    assert "first_level" in run(program, "describe", "grey-card", "--assumptions").stdout
    done = run(program, "exec", "grey-card", "--log", "-", "--record", "again.yaml", "--", "sh",
               "-c", "exec 3<>$CAMSIM_SERIAL; printf A >&3; head -c 1 <&3")
    assert done.stdout == "~" and "> 41 < 7E  set level" in done.stderr
    assert "2 passed" in run(program, "run", "again.yaml", SOURCE / "examples/device").stdout


def test_a_profile_corrects_only_what_is_assumed():
    Path("p.yaml").write_text("VER: 0x31\n")
    done = camsim("exec", "mb86s02", "--profile", "p.yaml", "--", "camsim", "ctl", "get", "ver")
    assert done.stdout == "49\n"
    Path("p.yaml").write_text("VER: 1\nT_HWID: 1\n")
    done = camsim("describe", "mb86s02", "--profile", "p.yaml", status=2)
    assert "p.yaml:2: T_HWID is documented" in done.stderr


def test_exec_passes_arguments_output_and_status_through():
    done = camsim("exec", "cxd1261", "--", "sh", "-c", 'echo "$@"; exit 7', "sh", "[a,b]", "--",
                  "-q", status=7)
    assert (done.stdout, complaints(done)) == ("[a,b] -- -q\n", [])
    camsim("exec", "cxd1261", "--", "no-such-program", status=127)
    camsim("exec", "cxd1261", "--", "sh", "-c", "kill $$", status=143)


def test_exec_waits_for_power_on_unless_cold():
    options = ["--virtual-time", "--", "camsim", "ctl", "get", "field"]
    assert int(camsim("exec", "ss11x", *options).stdout) >= 10
    assert int(camsim("exec", "ss11x", "--cold", *options).stdout) < 10


def test_ctl(serve):
    board = serve("mb86s02", "--set", "A_LEVEL=4A[h]")
    assert board.ctl("get", "a_level") == "74"
    board.ctl("set", "MD1.MIRROR=1", "C_GB=-2")
    assert board.ctl("get", "MD1", "C_GB").split() == ["9", "254"]
    board.ctl("set", "T_HWID=1", "VER=1", status=2)
    assert board.get("T_HWID") == 176
    board.ctl("reset")
    assert board.get("A_LEVEL") == 120


def test_control_socket_survives_bad_requests(serve):
    board = serve("cxd1261")
    assert os.stat(board.control).st_mode & 0o077 == 0
    with socket.socket(socket.AF_UNIX) as link:
        link.connect(board.control)
        replies = link.makefile()
        for request in b"\xff", b"[]", b'{"call": "get"}', b"[" * 5000, b'{"call": 1}':
            link.sendall(request + b"\n")
            assert json.loads(replies.readline())["ok"] is False
        link.sendall(b'{"call": "get", "name": "ENB"}\n')
        assert json.loads(replies.readline()) == {"ok": True, "value": 1}


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_leaves_nothing_behind(serve, stop):
    board = serve("ss11x", "--serial", "port", "--eeprom", "e.bin", "--trace", "t.vcd")
    board.process.send_signal(stop)
    assert board.process.wait() == 0
    assert sorted(os.listdir()) == ["e.bin", "t.vcd"]
    assert not os.path.exists(board.control)
    assert Path("e.bin").stat().st_size == 1024
    assert Path("t.vcd").read_text().split()[-1].startswith("#")


def test_ctrl_c_gives_up_on_a_pipe_that_nobody_reads():
    command = [CAMSIM, "capture", "cxd1261", "--frames", "999", "-o", "-"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, bufsize=0) as capture:
        assert capture.stdout.read(1) == b"Y"  # The rest of the frame is more than a pipe holds.
        for _ in range(600):
            capture.send_signal(signal.SIGINT)
            with contextlib.suppress(subprocess.TimeoutExpired):
                capture.wait(0.1)
        assert capture.poll() == 128 + signal.SIGINT


def test_users_files_are_never_overwritten(serve):
    Path("mine").write_text("precious")
    for option, cause in ("--serial", "File exists"), ("--eeprom", "8 bytes"), ("--control", "use"):
        assert cause in camsim("serve", "ss11x", option, "mine", status=2).stderr
    assert Path("mine").read_text() == "precious"
    serve("ss11x", "--eeprom", "e.bin")
    assert "in use" in camsim("serve", "ss11x", "--eeprom", "e.bin", status=2).stderr


@pytest.mark.parametrize("mistake", ["serve --serial taken", "serve --web 70000",
                                     "serve --video no/such.y4m", "exec --as ttyUSB0 -- true"])
def test_a_start_that_fails_replaces_no_output(mistake):
    command, option, value, *rest = mistake.split()
    outputs = {"--video": "v.y4m", "--log": "log.txt", "--summary": "s.txt", "--trace": "t.vcd",
               "--record": "r.yaml"}
    for name in ["taken", *outputs.values()]:
        Path(name).write_text("precious")
    options = sum((outputs | {option: value}).items(), ())
    assert value in camsim(command, "ss11x", *options, *rest, status=2).stderr
    assert {file.read_text() for file in Path().iterdir()} == {"precious"}
    camsim("exec", "ss11x", *sum(outputs.items(), ()), "--", "true")
    assert not any(b"precious" in Path(name).read_bytes() for name in outputs.values())


@pytest.mark.parametrize("words, cause", [
    ("exec mb86s02 --log log.txt -- sudo true", "sudo cannot work"),
    ("exec cxd1261 -- camsim exec mb86s02 --log log.txt -- true", "inside another")])
def test_a_command_that_cannot_be_hosted_replaces_no_output(words, cause):
    Path("log.txt").write_text("precious")
    assert cause in camsim(*words.split(), status=2).stderr
    assert Path("log.txt").read_text() == "precious"


def test_junit_does_not_take_a_scenario_for_its_report():
    scenario = "board: cxd1261\nsteps: [reset]\n"
    for name in ("a.yaml", "b.yaml"):
        Path(name).write_text(scenario)
    assert "--junit" in camsim("run", "--junit", "a.yaml", "b.yaml", status=2).stderr
    assert Path("a.yaml").read_text() == scenario


def test_the_board_and_its_recording_outlive_the_logs_reader():
    reader, writer = os.pipe()
    host = "read go; i2cget -y $CAMSIM_I2C_BUS 0x61 7; i2cget -y $CAMSIM_I2C_BUS 0x61 7"
    board = subprocess.Popen(
        [CAMSIM, "exec", "mb86s02", "--log", f"/dev/fd/{writer}", "--record", "r.yaml", "--", "sh",
         "-c", f"echo up; {host}"], pass_fds=[writer], stdin=subprocess.PIPE,
        stdout=subprocess.PIPE, text=True)
    assert board.stdout.readline() == "up\n"
    os.close(reader), os.close(writer)
    assert board.communicate("\n")[0] == "0xb0\n0xb0\n" and board.returncode == 0
    camsim("run", "r.yaml")


@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_a_trace_on_standard_output_is_all_that_serve_prints_there(name):
    with subprocess.Popen([CAMSIM, "serve", "cxd1261", "--trace", name, "--pins", "VD"], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as board:
        assert "CAMSIM_CONTROL=" in board.stderr.readline()
        board.terminate()
        assert board.stdout.read().startswith("$version")


@pytest.mark.parametrize("board, name", [("ccb-ex37", "genlock"), ("ss11x", "wave_former"),
                                         ("mb86s02", "eeprom_fitted"), ("mcb100", "noise")])
def test_every_switch_takes_on_and_off(board, name):
    script = "".join(f"camsim ctl set {name}={word}; camsim ctl get {name};"
                     for word in ("on", "off", "1"))
    assert camsim("exec", board, "--", "sh", "-ec", script).stdout.split() == ["1", "0", "1"]


def test_the_demos_commands_work():
    # All but its first part, which installs and builds.
    script = (SOURCE / "tools/demo").read_text()
    Path("build").mkdir()
    shown = run("bash", "-ec", script[script.index("show() {"):]).stdout
    assert "-- 61 --" in shown and " 03 76 34" in shown and Path("build/demo.vcd").exists()
