"""`camsim fit` on captures of pins. The truth is the profile with which each was traced.

FIT_SEEDS=100 tries more of the random cameras and analysers.
"""

import json
import os
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

import numpy as np
import pytest
import yaml

from analyser_pins import Analyser, Signal, probe
from support import BUILD, CAMSIM, camsim

SEEDS = int(os.environ.get("FIT_SEEDS", 0))
CLOCK = 1 / 14.31818e6  # The cxd1261's.
DRIVE = "HD VD XV1 XV2 XV3 XV4 XSG1 XSUB"
# How far each number may be from the model's.
SHARED = dict(hd_width=12, transfer_start=4, transfer_step=1, xsub_fall=4, xsub_rise=4, xsg_fall=40,
              xsg_width=6)
CXD1261 = dict(SHARED, vd_half_lines=3, blanking_width=10, sync_start=5, sync_width=5,
               equalising_width=4, broad_width=9, pause_start=3, black_clamp_start=3,
               black_clamp_end=3, dummy_clamp_start=3, dummy_clamp_end=3, odd_readout_line=2,
               even_readout_line=2, xsg_margin=2, lines_with_pixels=3)


@dataclass
class Camera:
    board: str
    pins: str
    prefix: str
    leeway: dict
    options: list = field(default_factory=list)
    starts: tuple = (0.001, 0.5)  # Seconds after power-on.
    length: float = 0.07
    light: list = field(default_factory=list)  # The fit is not told of it.

    def random_profile(self, random):
        described = json.loads(camsim("describe", self.board, "--json").stdout)["constants"]
        model = {constant["name"]: constant["default"] for constant in described}
        return {self.prefix + name: model[self.prefix + name] + random.randint(-reach, reach)
                for name, reach in self.leeway.items()}

    def probe(self, start, profile, name="exact.vcd"):
        return probe(self.board, self.pins.split(), start, self.length, *self.options, *self.light,
                     "--profile", profile, name=name)


SUN = dict(starts=(0.6, 0.9), light=["--set", "lux=30000"])
CAMERAS = {
    "cxd1261": Camera("cxd1261", DRIVE + " SYNC CBLK CLP1 CLP2 PBLK", "eia.", CXD1261),
    "cxd1261-ccir": Camera("cxd1261", DRIVE + " SYNC CBLK CLP1 CLP2 PBLK", "ccir.", CXD1261,
                           ["--set", "D1=1"], length=0.085),
    "ss11x": Camera("ss11x", DRIVE, "ntsc760.", SHARED, **SUN),
    "ss11x-pal510": Camera("ss11x", DRIVE, "pal510.", SHARED, ["--set", "mode=pal510"], **SUN),
    "mcb100": Camera("mcb100", "HD VD XSG1 XSUB", "ntsc.", {
        name: reach for name, reach in SHARED.items() if "transfer" not in name}, **SUN),
    "ccb-ex37": Camera("ccb-ex37", DRIVE, "ntsc.", SHARED, **SUN),
    "plug-in": Camera("grey-card", "HD VD", "", dict(hd_width=12)),
}


@pytest.fixture(autouse=True)
def with_the_example_plug_in(monkeypatch):
    monkeypatch.setenv("CAMSIM_BOARD_PATH", str(BUILD / "examples/device"))


def write_profile(values, name="true.yaml"):
    Path(name).write_text(yaml.safe_dump(values))
    return name


def fit(board, capture, *options, status=0):
    return json.loads(camsim("fit", board, capture, *options, "-o", "fitted.yaml", "--json",
                             status=status).stdout)


def fitted_profile():
    return {name: value for name, value in yaml.safe_load(Path("fitted.yaml").read_text()).items()
            if name != "board"}


def ranges_of(result, names):
    return {name: (result["numbers"][name]["least"], result["numbers"][name]["most"])
            for name in names}


def assert_holds_the_truth(result, truth):
    for name, number in result["numbers"].items():
        assert number["least"] <= truth.get(name, number["model"]) <= number["most"], (name, number)
        assert number["least"] <= number["fitted"] <= number["most"], (name, number)


def assert_finds_the_clock(result, ppm):
    assert result["clock_error"]["least"] <= ppm <= result["clock_error"]["most"]


def capture(pins, truth=None, *options, board="cxd1261", start=0.0123, length=0.04, edit=None,
            analyser=Analyser(50e6, 70), name="capture.vcd"):
    signals = probe(board, pins.split(), start, length, *options,
                    "--profile", write_profile(truth or {}))
    analyser.save(name, {**signals, **(edit(signals) if edit else {})}, length, Random(1))
    return name


@pytest.mark.parametrize("seed", range(1 + SEEDS))
@pytest.mark.parametrize("name", CAMERAS)
def test_a_random_profile_is_recovered_and_then_passes_diff(name, seed):
    camera, random = CAMERAS[name], Random(f"{name} {seed}")
    truth = camera.random_profile(random)
    start = random.uniform(*camera.starts)
    analyser = Analyser(random.choice([50e6, 100e6, 125e6, 500e6]), random.uniform(-200, 200))
    analyser.save("capture.vcd", camera.probe(start, write_profile(truth)), camera.length, random)

    result = fit(camera.board, "capture.vcd", *camera.options)
    assert ranges_of(result, truth) == {name: (value, value) for name, value in truth.items()}
    assert fitted_profile().items() <= truth.items()
    assert_finds_the_clock(result, analyser.ppm)
    camera.probe(start, "fitted.yaml", "model.vcd")
    camsim("diff", "model.vcd", "capture.vcd", "--drift", "250ppm", "--overlap",
           "--tolerance", "25ns")


@pytest.mark.parametrize("name, seed", [
    ("cxd1261", 5), ("cxd1261", 40), ("cxd1261-ccir", 6), ("cxd1261-ccir", 40),
    ("cxd1261-ccir", 123), ("ss11x", 0), ("mcb100", 12), ("plug-in", 23),
    *((name, 200 + seed) for name in CAMERAS for seed in range(SEEDS))])
def test_the_ranges_hold_the_truth_however_poor_the_capture(name, seed):
    """Some of the pins, a slow analyser that may keep step with the lines, skew and glitches."""
    camera, random = CAMERAS[name], Random(f"poor {name} {seed}")
    truth = camera.random_profile(random)
    length = random.choice([0.004, 0.02, camera.length])
    signals = probe(camera.board, camera.pins.split(), random.uniform(*camera.starts), length,
                    *camera.options, *camera.light, "--profile", write_profile(truth))
    in_every_line = [pin for pin, signal in signals.items() if len(signal.toggles) > 1000 * length]
    chosen = {random.choice(in_every_line), *(pin for pin in signals if random.random() < 0.5)}
    analyser = Analyser(random.choice([8e6, 12e6, 16e6, 24e6]),
                        random.choice([0, random.uniform(-3, 3), random.uniform(-200, 200)]),
                        glitches=random.choice([0, 5]), skew=10e-9)
    file = "capture" + random.choice([".vcd", ".csv", ".sr"])
    analyser.save(file, {pin: signals[pin] for pin in sorted(chosen)}, length, random)

    result = fit(camera.board, file, *camera.options)
    assert_holds_the_truth(result, truth)
    assert_finds_the_clock(result, analyser.ppm)
    assert truth.keys() <= {*result["numbers"], *result["untold"]}


def test_samples_coarser_than_the_clock_still_give_single_clocks_under_any_names():
    truth = {"eia.hd_width": 92, "eia.transfer_start": 46, "eia.transfer_step": 10}
    signals = probe("cxd1261", ["HD", "XV1", "XV3"], 0.303, 0.01, "--profile", write_profile(truth))
    v1 = Signal(not signals["XV1"].starts_high, signals["XV1"].toggles)  # Behind its driver.
    Analyser(8e6, -180, glitches=9).save(
        "c.sr", {"D0": signals["HD"], "D1": v1, "D2": signals["XV3"], "D3": v1}, 0.01, Random(2))
    result = fit("cxd1261", "c.sr", "--map", "HD=D0,XV1=!D1,XV3=D2")
    assert fitted_profile() == truth
    assert ranges_of(result, truth) == {name: (value, value) for name, value in truth.items()}
    assert result["clock_error"]["ppm"] == pytest.approx(-180, abs=3)
    assert "CBLK" in result["untold"]["eia.blanking_width"]
    assert "shorter than a frame" in result["untold"]["eia.xsg_width"]
    notes = "\n".join(result["notes"])
    assert "glitches" in notes and "D3: no pin of cxd1261" in notes


@pytest.mark.parametrize("board, pins, length", [
    ("cxd1261", DRIVE + " ED0", 0.04), ("ss11x", DRIVE, 0.04),
    ("mcb100", "HD SYNC XSG1 XSUB", 0.04), ("ccb-ex37", "HD VD XV2 XSG2", 0.04),
    ("mb86s02", "HD VD AVH AVF D0", 0.07)])
def test_an_unchanged_capture_changes_nothing(board, pins, length):
    result = fit(board, capture(pins, board=board, start=0.4567, length=length,
                                analyser=Analyser(16e6, 120, glitches=3)))
    assert result["passed"] and fitted_profile() == {}
    assert_holds_the_truth(result, {})
    assert_finds_the_clock(result, 120)


def test_the_fields_cannot_be_told_apart_without_a_line_sync():
    truth = {"eia.xsg_fall": 700, "eia.xsg_width": 30}
    result = fit("cxd1261", capture("VD XSG1", truth, length=0.07))
    assert_holds_the_truth(result, truth)
    assert result["numbers"]["eia.xsg_width"]["most"] == 30
    assert result["numbers"]["eia.xsg_fall"]["least"] == 700 - 455


def test_a_pixel_rate_pin_gives_its_pause():
    result = fit("cxd1261", capture("HD H1", {"eia.pause_start": 43}, length=0.0005,
                                    analyser=Analyser(200e6, 30)))
    assert fitted_profile() == {"eia.pause_start": 43}
    assert result["numbers"]["eia.pause_start"]["least"] == 43
    slow = fit("cxd1261", capture("HD H1", length=0.0005, analyser=Analyser(24e6)))
    assert "not judged: H1: too fast for the analyser" in slow["notes"]


def test_the_rate_of_the_mb86s02s_auto_load():
    Path("e.bin").write_bytes(bytes([2, *range(255)]))
    options = ["--eeprom", "e.bin", "--set", "XSLV=1"]
    result = fit("mb86s02", capture("SCL SDA", {"auto_load_hertz": 87_000}, *options, start=0.002,
                                    board="mb86s02", analyser=Analyser(8e6, 150)), *options)
    number = result["numbers"]["auto_load_hertz"]
    assert 86_800 < number["least"] <= 87_000 <= number["most"] < 87_200


def test_an_assumed_register_default_is_fitted_too():
    fit("ss11x", capture("HD RG", {"DERG": 15}, board="ss11x", length=0.0005, start=0.3,
                         analyser=Analyser(500e6, 40)), "--tolerance", "0")
    assert fitted_profile() == {"DERG": 15}


def test_a_documented_number_is_named_loudly_and_not_set():
    file = capture("HD VD AVH AVF", None, "--set", "T_VWID=150", board="mb86s02", start=0.3,
                   length=0.07)
    report = camsim("fit", "mb86s02", file, "-o", "fitted.yaml", status=1).stdout
    for text in (report, Path("fitted.yaml").read_text()):
        assert "THE DATASHEET: T_VWID is documented as 160, but the capture fits 150" in text
    assert fitted_profile() == {}
    fit("mb86s02", file, "--set", "T_VWID=150", "--profile", "fitted.yaml")


def test_a_derived_number_likewise():
    def longer_pause(signals):
        blanking = signals["PBLK"]
        return {"PBLK": blanking.moved(3 * CLOCK, blanking.edges(rising=False))}
    result = fit("cxd1261", capture("HD PBLK", start=0.003, length=0.004, edit=longer_pause),
                 status=1)
    assert result["numbers"]["eia.pause_width"]["fitted"] == 80 and not result["unexplained"]
    assert fitted_profile() == {}


@pytest.mark.parametrize("edit, words", [
    (lambda pins: {"XV3": pins["XV3"].moved(3 * CLOCK)}, ["XV3 has", "clocks) late"]),
    (lambda pins: {"XV1": pins["XV1"].without_pulse(100)}, ["XV1 lacks 1 fall, first at 3.2"]),
    (lambda pins: {"XV4": Signal(True, np.array([]))}, ["XV4 stays high, but pulses"]),
    (lambda pins: {"ENB": Signal(False, np.array([]))}, ["ENB stays low", "--set ENB=0"])])
def test_a_defect_is_named_and_does_not_spoil_the_rest(edit, words):
    truth = {"eia.hd_width": 88, "eia.transfer_start": 49}
    result = fit("cxd1261", capture("HD XV1 XV2 XV3 XV4", truth, start=0.003, length=0.005,
                                    edit=edit), status=1)
    [sentence] = result["unexplained"]
    assert all(word in sentence for word in words), sentence
    assert fitted_profile() == truth
    assert "# UNEXPLAINED: " + sentence in Path("fitted.yaml").read_text()


def test_another_television_standard_is_not_taken_for_a_clock_error():
    result = fit("cxd1261", capture("HD", None, "--set", "D1=1", length=0.005), status=1)
    assert result["unexplained"][0].startswith("a line takes 64.0") and fitted_profile() == {}


def test_the_profile_keeps_what_the_starting_one_had():
    Path("fitted.yaml").write_text(
        "ccd.full_well: 0x3000  # from the bench\nEIA.HD_WIDTH: 80\neia.sync_start: 25\n")
    truth = {"eia.hd_width": 94, "eia.sync_start": 25}
    result = fit("cxd1261", capture("HD SYNC", truth, length=0.003), "--profile", "fitted.yaml")
    assert result["numbers"]["eia.hd_width"]["model"] == 80
    assert fitted_profile() == {**truth, "ccd.full_well": 0x3000}
    text = Path("fitted.yaml").read_text()
    assert "0x3000  # from the bench" in text and "94  # was 80; the capture allows only 94" in text


@pytest.mark.parametrize("pins, length, options, complaint", [
    ("HD", 0.003, ["--map", "HD=nothing"], "nothing"),
    ("HD", 0.003, ["--ignore", "HD"], "none of the pins of cxd1261"),
    ("HD", 0.003, ["--from", "1s"], "ends"),
    ("HD", 0.003, ["--tolerance", "soon"], "--tolerance"),
    ("HD", 0.00006, [], "capture for longer"),
    ("ED0", 0.003, [], "nothing to fit")])
def test_bad_input_leaves_the_profile_alone(pins, length, options, complaint):
    Path("fitted.yaml").write_text("old")
    done = subprocess.run([CAMSIM, "fit", "cxd1261", capture(pins, length=length), *options,
                           "-o", "fitted.yaml"], capture_output=True, text=True)
    assert done.returncode == 2 and complaint in done.stderr, done.stderr
    assert Path("fitted.yaml").read_text() == "old"


@pytest.mark.parametrize("seed", range(2 + 4 * SEEDS))
def test_an_analyser_in_step_with_the_lines_changes_nothing(seed):
    """At 8 MHz a CCIR line has 512 samples, so averaging does not help."""
    random = Random(seed)
    analyser = Analyser(8e6, random.uniform(-4, 4), glitches=random.choice([0, 8]), skew=12e-9)
    signals = probe("cxd1261", [*DRIVE.split(), "CBLK"], random.uniform(0.01, 0.1), 0.045,
                    "--set", "D1=1")
    analyser.save("capture.vcd", signals, 0.045, random)
    result = fit("cxd1261", "capture.vcd", "--set", "D1=1")
    assert fitted_profile() == {}
    assert_holds_the_truth(result, {})
    assert_finds_the_clock(result, analyser.ppm)
