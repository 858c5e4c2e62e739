"""The shipped exercises accept honest repairs that are not their own solution."""

import pytest

from support import SOURCE, camsim


@pytest.mark.parametrize("exercise, repair", [
    ("black", "HTSG=0 D2=1"),
    ("backwards", "MD1.MIRROR=0 MD1.NO_APERTURE=1"),
    ("blue", "P1=1"),  # The preset for 6300 K.
    ("blue", "P0=0 P1=1 P2=0"),  # Push.
    ("flicker", "ED0=0 ED1=1 f_number=8"),
    ("streak", "ED2=1 f_number=5.6"),  # 1/500 s
    ("curtain", "rewire=XV3,XV2"),
    ("blacker", "retime=SHD:rise:-0.25clocks"),  # Only its rise samples.
    ("melting", "retime=XV2:rise:+16clocks"),  # In turn, though not evenly spaced.
])
def test_another_honest_repair_is_accepted(exercise, repair):
    (file,) = SOURCE.glob(f"scenarios/exercises/repair-?-{exercise}.yaml")
    camsim("run", file, *(word for change in repair.split() for word in ("--repair", change)))
