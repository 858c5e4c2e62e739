"""doctor tries each ability, and says of a failure what exec says."""

import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from support import CAMSIM, PATIENCE, camsim, complaints, run, wait_until
from surroundings import imitation

OWN = ["serial port", "nodes", "private view", "virtual time"]
PATIENT = ["--timeout", f"{PATIENCE}s"]


def report(done):
    """Returns {ability: (state, advice)}."""
    rows = re.findall(r"^(\S.*?)  +(\w+)\n((?:    .*\n)*)", done.stdout, re.M)
    return {title: (state, " ".join(advice.split())) for title, state, advice in rows}


def states(done):
    return {title: state for title, (state, _) in report(done).items()}


@pytest.fixture
def bare(user):
    """With nothing on PATH."""
    return [shutil.which("env"), "PATH=/nowhere", user.folder / "camsim", "doctor", *PATIENT]


@pytest.fixture
def fake_iverilog(monkeypatch):
    def install(script):
        Path("iverilog").write_text(f"#!/bin/sh\n{script}\n")
        Path("iverilog").chmod(0o755)
        monkeypatch.setenv("PATH", f"{Path.cwd()}:{os.environ['PATH']}")

    return install


def test_all_works_here_and_nothing_is_left_behind(monkeypatch):
    for variable in "TMPDIR", "XDG_RUNTIME_DIR":
        monkeypatch.setenv(variable, str(Path.cwd()))
    done = camsim("doctor", *PATIENT)
    assert states(done) == dict.fromkeys([*OWN, "Icarus Verilog", "Verilator"], "works")
    assert done.stderr == "" and os.listdir() == []


def test_a_bare_system_lacks_only_the_simulators(user, bare):
    done = run(*user.prefix, *bare)
    assert states(done) == {**dict.fromkeys(OWN, "works"),
                            "Icarus Verilog": "missing", "Verilator": "missing"}
    assert "install the package iverilog" in report(done)["Icarus Verilog"][1]


@pytest.mark.parametrize("system, failing", [
    ("wsl", OWN[1:]), ("docker", OWN[2:]), ("ubuntu", ["private view"])])
def test_a_failure_has_the_diagnosis_of_exec(user, bare, system, failing):
    there = [*user.prefix, *imitation(user, system)]
    done = run(*there, *bare, status=1)
    assert [title for title in OWN if states(done)[title] != "works"] == failing
    options = {"nodes": [], "private view": ["--view", "private"],
               "virtual time": ["--virtual-time"]}
    for title in failing:
        [message] = complaints(
            run(*there, "camsim", "exec", "mb86s02", *options[title], "--", "true", status=2))
        advice = report(done)[title][1]
        assert "; " in advice and message.endswith(advice)


def test_a_missing_proc_is_named(user, bare):
    done = run(*user.prefix, *imitation(user, "no proc"), *bare, "serial", "nodes", status=1)
    assert states(done) == {"serial port": "works", "nodes": "fails"}
    assert "/proc is not mounted" in report(done)["nodes"][1]


def test_a_strict_kernel_passes_with_a_note_on_debuggers(user, bare):
    done = run(*user.prefix, *imitation(user, "strict kernel"), *bare, "virtual-time")
    [(state, advice)] = report(done).values()
    assert state == "works" and "gdb -p" in advice


def test_a_broken_simulator_is_reported_but_does_not_change_the_status(fake_iverilog):
    fake_iverilog("echo starting; echo 'error: no licence' >&2; exit 3")
    [(state, advice)] = report(camsim("doctor", "icarus", *PATIENT)).values()
    assert (state, advice) == ("fails", "iverilog exited with 3: error: no licence")


def test_a_relative_temporary_folder_will_do(monkeypatch):
    os.mkdir("scratch")
    monkeypatch.setenv("TMPDIR", "scratch")
    assert states(camsim("doctor", "icarus", *PATIENT)) == {"Icarus Verilog": "works"}


def test_a_step_that_hangs_is_given_up(fake_iverilog):
    fake_iverilog("trap '' TERM; sleep 1d")
    [(state, advice)] = report(camsim("doctor", "icarus", "--timeout", "1s")).values()
    assert state == "fails" and "did not end within 1 s" in advice


def test_ctrl_c_ends_the_step_and_its_children(fake_iverilog):
    os.mkfifo("alive")
    fake_iverilog(f"sleep 1d >{Path('alive').resolve()} & wait")
    with subprocess.Popen([CAMSIM, "doctor", "icarus", *PATIENT]) as doctor:
        with open("alive") as alive:
            doctor.send_signal(signal.SIGINT)
            assert alive.read() == ""
        wait_until(lambda: doctor.poll() is not None)
    assert doctor.returncode == 128 + signal.SIGINT


@pytest.mark.parametrize("words, cause", [
    ("node", "did you mean 'nodes'?"), ("--timeout soon", "--timeout"),
    ("--host icarus", "own abilities"), ("--host virtual-time", "wall clock"),
    ("--host nodes", "CAMSIM_I2C_BUS is not set")])
def test_bad_arguments(words, cause):
    assert cause in camsim("doctor", *words.split(), status=2).stderr
