"""Pixel clocks go past the SystemC kernel, which must change nothing that a user can see."""

import sys
from itertools import groupby

import pytest

from generators import US, FullFrame, Interline, ThreePhase, reflectances
from support import SOURCE

sys.path.insert(0, str(SOURCE / "tools/python"))
from camsim import Component  # noqa: E402

VIEW = {"sensor": "small.yaml", "scene": "scene.pgm", "lux": 10, "f_number": 0.5, "noise": 1}


def outcome(generator, wiring, events, *, from_file, through_kernel):
    """A board that has been asked the time has its kernel there, and takes an edge through it."""
    pixels = []
    stimulus = ["--stimulus", "dump.vcd"] if from_file else []
    with Component("ccd", set=VIEW, options=[*stimulus, *events]) as board:
        output = board.mask(*(name for name in board.pins if name.startswith("PIXEL")))
        board.observe(output)
        board.watch_video()
        for time, changes in groupby(generator.changes, lambda change: change[0]):
            if from_file and not through_kernel:
                break
            board.run_to(1000 * time)
            if through_kernel:
                board.get("time")
            if not from_file:
                levels = {wiring.get(pin, pin): level for _, pin, level in changes}
                board.drive(sum(board.mask(pin) for pin in levels if pin),
                            sum(board.mask(pin) for pin in levels if pin and levels[pin]))
                pixels.append(board.read(output | board.mask(*generator.output_pins)))
        board.run_to(1000 * generator.now)
        last_levels = board.read(board.mask(*board.pins))
        board.end_run()
        picture = board.take_picture()
        return pixels, last_levels, picture and picture.codes.tobytes(), board.take_reports()


@pytest.mark.parametrize("from_file", [False, True])
@pytest.mark.parametrize("kind, wiring, events, report", [
    (Interline, {}, ["--at", "2100001ns:celsius=90"], None),
    (FullFrame, {}, ["--at", "10001ns:fault.brown_out=1"], None),
    (ThreePhase, {"R1": "R2", "R2": "R1"}, [], "the horizontal register runs backwards"),
    (ThreePhase, {"R3": None}, [], "R3 never moves")])
def test_levels_frames_and_reports_are_those_through_the_kernel(kind, wiring, events, report,
                                                                from_file):
    reflectances()
    generator = kind(pixel="dark_current: 5000", horizontal="efficiency: 0.999")
    generator.expose(2000 * US)
    generator.read()
    generator.write(wiring)
    plain, quick = (outcome(generator, wiring, events, from_file=from_file, through_kernel=through)
                    for through in (True, False))
    assert quick == plain
    _, _, codes, reports = plain
    assert len(set(codes)) > 100 if report is None else report in str(reports)
