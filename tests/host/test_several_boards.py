"""`exec --and`: one process, one clock, and options that stay with their own board."""

import json
import os
from pathlib import Path

import pytest

from support import camsim, complaints, read_vcd

FIELD = 1001 / 60000
BIT = 1 / 19200
NODE_CALL = 5e-6
# The pending --at makes this a board that may wake the program too.
BYSTANDER = "cxd1261 --at 9s:ED0=0"
MISUSE = r"exec 3<>$CAMSIM_SERIAL_{}; stty 1200 <&3; printf '\5\1\17\43\2' >&3"


def shell(script, *options, **more):
    return camsim("exec", *options, "--", "sh", "-ec", script, **more)


def ctl(board, words):
    return f"camsim ctl --control $CAMSIM_CONTROL_{board} {words};"


@pytest.mark.parametrize("place", [1, 2, 3])
@pytest.mark.parametrize("cause, board, others, wire_time", [
    ("modem_line", "ccb-ex37 --cold", "cxd1261", None),
    # Five bytes, the chip's half millisecond, and the first byte back.
    ("reply", "ss11x", BYSTANDER, 60 * BIT + 0.0005),
    # An address and three bytes, of nine clocks each, between a start and a stop.
    ("transfer", "mb86s02", BYSTANDER, 38 / 100_000)], ids=["modem line", "reply", "transfer"])
def test_no_board_is_past_the_moment_that_wakes_the_program(user, cause, board, others, wire_time,
                                                            place):
    first, second, third = (board if n == place else others for n in (1, 2, 3))
    done = user.check(f"{first} --virtual-time --and '{second}' --and '{third}'",
                      f"several_boards.py {cause} {place}")
    start, program, *boards = map(float, done.stdout.split())
    assert boards == [boards[place - 1]] * 3
    assert program - boards[0] == pytest.approx(1e-6, abs=1e-9)  # What reading a clock costs.
    if wire_time is None:  # The camera's power-on takes 20 fields.
        assert boards[0] == pytest.approx(20 * FIELD, abs=1e-9)
    else:
        assert boards[0] - start == pytest.approx(wire_time, abs=BIT + 2 * NODE_CALL)


def test_a_neighbour_changes_nothing_in_a_boards_log(user):
    host = f"sleep 1; CAMSIM_SERIAL=$CAMSIM_SERIAL_1 {user.build('timed_host')} 0 0"
    logs = []
    for neighbours in "", "--and 'mcb100 --cold' --and mb86s02":
        user.shell(f"ss11x --virtual-time --log both.txt {neighbours}", host)
        logs.append((user.folder / "both.txt").read_text())
    assert "03 76 34" in logs[0] and logs[0] == logs[1]


def test_the_boards_are_in_one_process():
    done = shell("cat /proc/$PPID/task/*/children; echo $$", "cxd1261", "--and", "ss11x")
    assert len(set(done.stdout.split())) == 1


@pytest.mark.parametrize("speed", ["1", "max"])
def test_paced_boards_end_at_one_time(speed):
    """The SS-11X takes ten fields to power up, and the others none."""
    shell("sleep 0.1", "cxd1261", "--speed", speed, "--record", "1.yaml",
          "--and", f"ss11x --speed {speed} --record 2.yaml",
          "--and", f"mb86s02 --speed {speed} --record 3.yaml")
    ends = {sum(int(line.split()[2]) for line in Path(f"{n}.yaml").read_text().splitlines()
                if "wait:" in line) for n in (1, 2, 3)}
    assert len(ends) == 1 and ends.pop() > 10 * FIELD * 1e12


def test_a_paused_board_stands_while_the_other_runs_but_serves_a_transfer():
    done = shell(ctl(2, "get time") + ctl(1, "wait 50ms") + ctl(2, "get time")
                 + "i2cget -y $CAMSIM_I2C_BUS_2 0x61 7;" + ctl(2, "get time"),
                 "cxd1261", "--and", "mb86s02 --paused")
    before, after, register, end = done.stdout.split()
    assert before == after and register == "0xb0"
    assert float(end) - float(after) == pytest.approx(4 * 9 / 100_000, abs=0.00005)


def test_a_further_board_runs_at_its_own_speed_while_the_first_is_paused():
    done = shell(ctl(2, "wait 200s") + ctl(2, "get time") + ctl(1, "get time"),
                 "cxd1261", "--paused", "--and", "cxd1261 --speed max")
    second, first = map(float, done.stdout.split())
    assert second >= 200 and first == 0


def test_in_virtual_time_a_wait_on_any_board_moves_a_paused_clock():
    done = shell(ctl(2, "wait 3 fields") + ctl(1, "get time"),
                 "cxd1261", "--virtual-time", "--paused", "--and", "cxd1261")
    assert float(done.stdout) == pytest.approx(3 * FIELD, abs=1e-9)


def test_a_further_board_has_the_options_of_serve():
    done = shell("test $CAMSIM_CONTROL_2 = $PWD/two.sock; test -L port; echo $CAMSIM_TCP_2;"
                 "echo $CAMSIM_WEB_2; exec 3<>port;" + r"printf '\5\1\17\43\2' >&3; head -c3 <&3"
                 " >/dev/null;" + ctl(2, "wait 6 fields"), "cxd1261", "--and",
                 "ss11x --control two.sock --serial port --tcp 0 --web --eeprom cells.bin --log "
                 "log.txt --summary summary.txt --record run.yaml --trace pins.vcd --pins VD "
                 "--video seen.y4m")
    tcp, web = done.stdout.split()
    assert tcp.startswith("socket://127.0.0.1:") and web in done.stderr
    assert "< 03 76 34" in Path("log.txt").read_text() and Path("summary.txt").read_text()
    assert Path("cells.bin").exists() and b"FRAME" in Path("seen.y4m").read_bytes()
    assert len(read_vcd("pins.vcd")["VD"]) > 2 * 6
    camsim("run", "run.yaml")


def test_attach_finds_the_served_board_and_not_a_further_one(serve, monkeypatch, tmp_path_factory):
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path_factory.mktemp("run")))
    serve("mb86s02")
    done = shell("i2cget -y $CAMSIM_I2C_BUS_1 0x61 7; i2cget -y $CAMSIM_I2C_BUS_2 0x60 7",
                 "--and", "mb86s02 --set MSEL2=1", "--attach")
    assert done.stdout.split() == ["0xb0"] * 2


@pytest.mark.parametrize("options", [
    ["mb86s02", "--set", "lux=dark", "--and", "mb86s02 --log old.txt --video old.y4m"],
    ["mb86s02", "--as", "/dev/ttyS0", "--and", "mb86s02 --log old.txt --video old.y4m"],
    ["mb86s02", "--log", "old.txt", "--and", "mb86s02 --video old.y4m", "--and", "ss12x"]])
def test_a_refusal_leaves_every_boards_files_alone(options):
    files = [Path("old.txt"), Path("old.y4m")]
    for file in files:
        file.write_text("old")
    shell("true", *options, status=2)
    assert [file.read_bytes() for file in files] == [b"old"] * 2


@pytest.mark.parametrize("arguments, cause", [
    ("", "BOARD is required"),
    ("ss11x --sped 2", "unknown option '--sped'"),
    ("ss11x --speed", "--speed: 1 required"),
    ("ss11x mcb100", "not expected: mcb100"),
    ("ss11x -- true", "takes nothing after --"),
    ("ss11x --eeprom cells.bin", "in use by another"),
    ("ss11x --control one.sock", "cannot listen")])
def test_a_further_boards_refusal_names_its_option(arguments, cause):
    done = shell("true", "ss11x", "--eeprom", "cells.bin", "--control", "one.sock",
                 "--and", arguments, status=2)
    assert cause in done.stderr and f"--and '{arguments}': that board did not start" in done.stderr


@pytest.mark.parametrize("failing", [1, 2])
def test_one_boards_full_disk_leaves_the_other_its_recording(failing):
    os.symlink("/dev/full", "full.txt")
    first, second = (["--log", "full.txt"] if n == failing else ["--record", "run.yaml"]
                     for n in (1, 2))
    done = shell(f"i2cget -y $CAMSIM_I2C_BUS_{failing} 0x61 7; exec sleep 100", "mb86s02", *first,
                 "--and", " ".join(["mb86s02", *second]), status=2)
    assert "cannot write full.txt: No space left" in done.stderr
    assert ("that board ended before the command did" in done.stderr) == (failing == 2)
    camsim("run", "run.yaml")


def test_a_report_stays_with_its_board_and_names_its_chip():
    shell(MISUSE.format(2), "ss11x", "--strict", "--log", "1.jsonl", "--and", "ss11x --log 2.jsonl")
    assert Path("1.jsonl").read_text() == ""
    events = map(json.loads, Path("2.jsonl").read_text().splitlines())
    chips = {event["chip"] for event in events if event["kind"] == "misuse"}
    assert len(chips) == 1 and chips.pop().startswith("ss11x.")


@pytest.mark.parametrize("first, second, speakers", [
    ([], "", {"board 1 (ss11x)", "board 2 (ss11x)"}),
    (["-q"], "", {"board 2 (ss11x)"}),
    ([], "-q", {"board 1 (ss11x)"})])
def test_each_message_names_its_board_and_each_board_has_its_own_q(first, second, speakers):
    script = "; ".join(MISUSE.format(n) + "; exec 3>&-" for n in (1, 2))
    done = shell(script, "ss11x", *first, "--and", f"ss11x --strict {second}", status=1)
    *warnings, verdict = sorted(complaints(done), reverse=True)
    assert {line.split(": ")[2] for line in warnings} == speakers
    assert verdict.startswith("camsim: error: board 2 (ss11x): --strict: the host broke")


@pytest.mark.parametrize("option, file", [("--trace", "a.vcd"), ("--record", "a.yaml"),
                                          ("--log", "a.log"), ("--video", "a.y4m")])
def test_two_boards_cannot_write_one_file(option, file):
    Path(file).write_text("kept")
    done = shell("true", "mb86s02", option, file, "--and", f"mb86s02 {option} ./{file}", status=2)
    assert f"{file} is given for two outputs" in done.stderr
    assert Path(file).read_text() == "kept"


def test_two_boards_may_log_to_one_device():
    shell("true", "mb86s02", "--log", "/dev/null", "--and", "mb86s02 --log /dev/null")
