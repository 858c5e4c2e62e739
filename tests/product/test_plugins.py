"""Boards of the user's own, built on the installed package while the checkout is hidden."""

import json
import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest

from browser import Lab, Page
from support import BUILD, SOURCE, run
from transcripts import MOUNTS

EXAMPLE = "/usr/share/doc/camsim/examples/device"
FIRST_LEVEL = 126  # The example's documented figures.
WIDTH, HEIGHT, LINES, LINE_MICROSECONDS = 128, 96, 100, 400


def script(path, *words):
    path.write_text(f'#!/bin/sh\nexec {shlex.join(map(str, words))} "$@"\n')
    path.chmod(0o755)
    return path


@pytest.fixture(scope="module")
def elsewhere(unpacked, tmp_path_factory):
    """Runs its arguments on a machine that has the package, and neither checkout nor build."""
    return script(tmp_path_factory.mktemp("machine") / "elsewhere",
                  "env", "PATH=/usr/bin:/bin:/usr/sbin", "unshare", "--map-root-user", "--mount",
                  "sh", "-ec", MOUNTS + 'shift 3; exec "$@"', "install",
                  unpacked, BUILD.resolve(), SOURCE)


@pytest.fixture(scope="module")
def plugin(elsewhere):
    folder = elsewhere.with_name("build")
    assert run(elsewhere, "find", SOURCE, "-mindepth", 1).stdout == ""
    run(elsewhere, "cmake", "-G", "Ninja", "-S", EXAMPLE, "-B", folder,
        "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror", cwd=elsewhere.parent)
    run(elsewhere, "cmake", "--build", folder, cwd=elsewhere.parent)
    return folder / "grey_card_board.camsim"


@pytest.fixture
def camsim(elsewhere, plugin, monkeypatch):
    monkeypatch.setenv("CAMSIM_BOARD_PATH", str(plugin.parent))
    return lambda *arguments, **options: run(elsewhere, "camsim", *arguments, **options)


def test_its_scenario_passes(camsim):
    assert "1 passed, 0 failed" in camsim("run", EXAMPLE).stdout


def test_its_supply_can_be_cut_though_it_only_gives_a_restart(camsim):
    shutil.copy(SOURCE / "tests/product/plugin/power_cut.yaml", ".")
    assert "1 passed, 0 failed" in camsim("run", "power_cut.yaml").stdout


def test_it_streams_from_its_video_node_in_virtual_time(camsim):
    camsim("exec", "grey-card", "--virtual-time", "--as", "/dev/video0", "--as", "/dev/i2c-1", "--",
           "sh", "-ec", "i2cset -y 1 0x2a 1 2; i2cset -y 1 0x2a 2 31; date +%s.%N >times;"
           "ffmpeg -v error -f v4l2 -input_format yuyv422 -i /dev/video0 -frames:v 50 -c copy"
           " -f rawvideo frames.raw; date +%s.%N >>times")
    luma = np.fromfile("frames.raw", np.uint8)[::2].reshape(50, HEIGHT, WIDTH)
    assert (luma == np.repeat([FIRST_LEVEL, 16] * 2, 32)).all()
    start, end = map(float, Path("times").read_text().split())
    assert 2 <= end - start < 2.5  # 25 frames a second.


def test_it_opens_in_the_lab(camsim, elsewhere, monkeypatch, tmp_path):
    monkeypatch.setattr("browser.CAMSIM", script(tmp_path / "camsim", elsewhere, "camsim"))
    with Lab("grey-card") as lab, Page(tmp_path) as page:
        page.open(lab.url)
        assert page.state("state.pins") == ["HD", "VD", "VALID", "I2C", "RXD bytes", "TXD bytes"]
        assert page.state("[state.frame.firstLines[0], state.frame.pictureLines]") == [5, HEIGHT]
        assert page.state("[state.frame.y[15], state.frame.y[16]]") == [FIRST_LEVEL, 16]
        assert page.text("sensor-note").startswith("No sensor to show.")
        page.click("tab-traffic", "send")
        assert page.words("I2C") == "start 2A write ACK 00 ACK start 2A read ACK 47 NACK stop"
        page.choose("board", "grey-card")
        assert page.state("[state.place.home, state.board.board]") == [False, "grey-card"]
        assert page.driver.get_log("browser") == []


def test_it_runs_in_a_verilog_bench(camsim, elsewhere):
    camsim("hdl", "grey-card")
    Path("bench.v").write_text("""`timescale 1us / 1ns
        module bench;
          reg rxd = 1;
          reg [9:0] frame = {1'b1, 8'h40, 1'b0};
          reg [7:0] reply;
          integer n, lines = 0;
          wire txd, hd, vd;
          camsim_grey_card card (.RXD(rxd), .TXD(txd), .HD(hd), .VD(vd));
          always @(posedge hd) lines = lines + 1;
          initial repeat (10) #104.167 {frame, rxd} = {1'b1, frame};
          initial begin
            #100 @(negedge txd) #52;
            for (n = 0; n < 8; n = n + 1) #104.167 reply[n] = txd;
            @(negedge vd) lines = 0;
            @(negedge vd);
            $display("%0d %0d %0d %0d", reply, $rtoi(card.get("level")), lines, $time);
            $finish(0);
          end
        endmodule""")
    run(elsewhere, "iverilog", "-o", "bench.vvp", "bench.v", "camsim_grey_card.v")
    done = run(elsewhere, "vvp", *camsim("hdl", "--flags", "icarus").stdout.split(), "bench.vvp")
    assert done.stdout == f"{FIRST_LEVEL} 64 {LINES} {2 * LINES * LINE_MICROSECONDS}\n"


def test_its_reports_and_traffic_reach_its_own_log_beside_another_board(camsim):
    done = camsim("exec", "mb86s02", "--log", "sensor.jsonl", "--virtual-time",
                  "--and", "grey-card --strict --log card.jsonl", "--",
                  "sh", "-c", "i2cset -y $CAMSIM_I2C_BUS_2 0x2a 9 1", status=1)
    assert "grey-card.no-register (1 time)" in done.stderr
    write, misuse = map(json.loads, Path("card.jsonl").read_text().splitlines())
    assert (write["command"], misuse["rule"]) == ("write", "grey-card.no-register")
    assert misuse["chip"] == "grey-card.chip"
    assert Path("sensor.jsonl").read_text() == ""


def test_presets_profiles_faults_and_charts_work_with_it(camsim):
    dump = camsim("exec", "grey-card", "--set", "STRIPE=3", "--",
                  "sh", "-c", "i2cdump -y -r 0-2 $CAMSIM_I2C_BUS 0x2a b").stdout
    Path("dump.txt").write_text(dump)
    Path("profile.yaml").write_text("first_level: 200\n")
    done = camsim("exec", "grey-card", "--preset", "dump.txt", "--profile", "profile.yaml",
                  "--set", "fault.stuck_bus=1", "--", "sh", "-c",
                  "camsim ctl get STRIPE; camsim ctl get level; ! i2cget -y $CAMSIM_I2C_BUS 0x2a 0")
    assert done.stdout == "3\n200\n"
    camsim("trace", "grey-card", "--from", "41 lines", "--for", "3 lines", "-o", "chart.svg")
    assert ">43<" in Path("chart.svg").read_text()


def test_a_bad_value_is_refused_as_for_our_own_boards(camsim):
    done = camsim("describe", "grey-card", "--set", "STRIPE=300", status=2)
    assert "--set STRIPE=300: STRIPE: " in done.stderr


def altered(plugin, old, new):
    bytes = plugin.read_bytes()
    assert old in bytes and len(old) == len(new)
    Path("altered.camsim").write_bytes(bytes.replace(old, new))


def test_one_for_another_release_is_refused_and_our_boards_work_on(camsim, plugin, monkeypatch):
    release = camsim("--version").stdout.split()[1]
    other = re.sub(r"\d", "9", release)
    altered(plugin, f"camsim {release} (".encode(), f"camsim {other} (".encode())
    monkeypatch.setenv("CAMSIM_BOARD_PATH", "altered.camsim")
    refusal = re.compile(rf"altered.camsim: it was built for camsim {other} .*, but this is "
                         rf"camsim {release} .*; build it again")
    assert refusal.search(camsim("describe", "grey-card", status=2).stderr)
    listed = camsim("list")
    assert refusal.search(listed.stderr) and "grey-card" not in listed.stdout
    assert camsim("describe", "mb86s02").stderr == ""


@pytest.mark.parametrize("old, new, asked, cause", [
    (b"(headers ", b"(Headers ", "grey-card", "build it again"),
    (b"a board for camsim", b"a board for others", "grey-card", "not a board that"),
    (b"grey-card\0", b"Grey.card\0", "grey-card", "lower-case letter"),
    (b"libsystemc", b"libsystemx", "grey-card", "cannot be loaded: libsystemx")])
def test_a_file_that_does_not_fit_is_named_with_its_cause(camsim, plugin, monkeypatch, old, new,
                                                          asked, cause):
    altered(plugin, old, new)
    monkeypatch.setenv("CAMSIM_BOARD_PATH", ".")
    assert re.search(f"altered.camsim: .*{cause}", camsim("describe", asked, status=2).stderr)


def test_a_truncated_file_and_a_wrong_folder_are_named(camsim, plugin, monkeypatch):
    Path("short.camsim").write_bytes(plugin.read_bytes()[:-1000])
    Path("empty").mkdir()
    monkeypatch.setenv("CAMSIM_BOARD_PATH", f"short.camsim:missing::empty:{plugin}:{plugin.parent}")
    done = camsim("list")
    assert done.stdout.count("grey-card") == 1
    assert [line.split(": ")[2] for line in done.stderr.splitlines()] == [
        "short.camsim", "missing", "empty"]
    assert "truncated" in done.stderr


@pytest.fixture(scope="module")
def copies(elsewhere):
    """Our MB86S02 board as a plug-in, once under its own name and once under another."""
    folder = elsewhere.with_name("copies")
    shutil.copytree(SOURCE / "sim/boards/mb86s02", folder / "sim/boards/mb86s02")
    for function, name in (("same", "mb86s02"), ("renamed", "my-sensor")):
        (folder / f"{function}.cpp").write_text(f"""
            #include "sim/boards/board_type.hpp"
            namespace camsim {{ BoardType mb86s02_board(); }}
            camsim::BoardType {function}() {{
              camsim::BoardType type = camsim::mb86s02_board();
              type.name = "{name}";
              return type;
            }}""")
    (folder / "CMakeLists.txt").write_text("""
        cmake_minimum_required(VERSION 3.22)
        project(copies CXX)
        find_package(camsim REQUIRED COMPONENTS board)
        file(GLOB sources sim/boards/mb86s02/*.cpp)
        add_library(wiring STATIC ${sources})
        set_target_properties(wiring PROPERTIES POSITION_INDEPENDENT_CODE ON)
        target_include_directories(wiring PRIVATE .)
        target_link_libraries(wiring PRIVATE camsim::board)
        foreach(function same renamed)
          camsim_add_board(${function} ${function}.cpp)
          target_link_libraries(${function} PRIVATE wiring)
        endforeach()""")
    run(elsewhere, "sh", "-ec", "cmake -G Ninja -B build; cmake --build build", cwd=folder)
    return folder / "build"


def test_one_of_our_boards_gives_the_same_bytes_as_a_plug_in(camsim, copies, monkeypatch):
    monkeypatch.setenv("CAMSIM_BOARD_PATH", str(copies / "renamed.camsim"))
    for board in ("mb86s02", "my-sensor"):
        camsim("capture", board, "--set", f"scene={EXAMPLE}/../../docs/figures/lab.png",
               "--frames", 3, "-o", f"{board}.y4m")
    assert Path("my-sensor.y4m").read_bytes() == Path("mb86s02.y4m").read_bytes()
    assert "cannot read none.png" in camsim("describe", "my-sensor", "--set", "scene=none.png",
                                            status=2).stderr


def test_a_plug_in_with_the_name_of_our_board_is_never_passed_over(camsim, copies, monkeypatch):
    monkeypatch.setenv("CAMSIM_BOARD_PATH", str(copies))
    assert "same.camsim: camsim has a board mb86s02" in camsim("describe", "mb86s02",
                                                               status=2).stderr


def test_our_boards_include_only_what_is_installed(unpacked):
    boards = [file.parent for file in SOURCE.glob("sim/boards/*/*.cpp")
              if re.search(r"^BoardType \w+\(\) \{", file.read_text(), re.M)]
    assert len(boards) >= 6
    installed = unpacked / "include/camsim"
    files = [*(file for board in boards for file in board.iterdir()), *installed.rglob("*.hpp")]
    assert [(file.name, name) for file in files
            for name in re.findall(r'#include "(.*)"', file.read_text())
            if not (installed / name).exists() and (SOURCE / name).parent != file.parent] == []


def test_the_reference_names_every_installed_header_of_sim(unpacked):
    page = (SOURCE / "docs/reference/plug-ins.md").read_text()
    headers = [file.name for file in (unpacked / "include/camsim/sim").rglob("*.hpp")]
    assert headers and [name for name in headers if f"{name}`" not in page] == []
