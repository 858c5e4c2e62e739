"""What each blemish parameter of the SS-11X does to the picture (notes 8.4)."""

import numpy as np
import pytest

from ss11x_colour import HEIGHT, WIDTH, shoot

# A perfect CCD in the dark with the gain at rest, and a false blemish in the middle.
FALSE = {"lux": 0, "AGCOFF": 1, "DEFPG": 1}
PERFECT = {"ccd.blemishes": 0}
COLUMN, ROW = WIDTH // 2, HEIGHT // 2
STATIC = {"DEFON": 1, "DYNDETON": 0, "ADJMODE": 0x22}
VISIBLE = 20


def picture(start=50, **values):
    y = shoot(start=start, defaults=PERFECT, **{**FALSE, **values}).y[0]
    return y - np.median(y)


def spot(**values):
    return picture(**values)[ROW - 4:ROW + 5, COLUMN - 4:COLUMN + 5].max()


def spots(y):
    """The cells of 16 x 16 pixels that hold something bright."""
    return {(row // 16, column // 16) for row, column in np.argwhere(y > np.median(y) + VISIBLE)}


def test_the_false_blemish_has_its_level():
    levels = [spot(DEFPG=0), spot(DEFPGLVM=0, DEFPGLVL=0x40), spot(DEFPGLVM=0, DEFPGLVL=0xC0),
              spot(DEFPGLVM=1, DEFPGLVL=0xC0)]
    assert levels[0] <= 1 and min(np.diff(levels)) > 5


# Each row: settings under which the blemish of level 100h stays, and the change that finds it.
@pytest.mark.parametrize("method", [STATIC, {"DEFON": 1}], ids=["static", "dynamic"])
@pytest.mark.parametrize("missed, found", [
    ({"DEFON": 0}, {"DEFON": 1}),
    ({"ADDRRST": 1, "DYNDETON": 1}, {"ADDRRST": 0}),
    ({"DETREFM": 1}, {"DETREFM": 0}),
    ({"DETREFM": 1, "DETREFL": 0xC0, "DEFPGLVL": 0x80}, {"DETREFL": 0x40}),
    ({"HSRTM": 1}, {"HSRTM": 0, "HSRTL": COLUMN}),
    ({"VSRTM": 1}, {"VSRTM": 0}),
    ({"VSRTL": ROW + 2}, {"VSRTL": ROW}),
    ({"HWIDTHM": 0, "HWIDTHL": COLUMN}, {"HSRTL": 1}),
    ({"HWIDTHM": 0, "HSRTL": 100, "HWIDTHL": 100}, {"HWIDTHL": 200}),
    ({"HWIDTHM": 0, "HWIDTHL": 100}, {"HWIDTHM": 1}),
    ({"VWIDTHM": 0, "VWIDTHL": ROW}, {"VWIDTHL": ROW + 2}),
    ({"VWIDTHM": 0, "VWIDTHL": 100}, {"VWIDTHM": 1}),
], ids=",".join)
def test_detection(method, missed, found):
    assert spot(**{**method, **missed}) > VISIBLE
    assert spot(**{**method, **missed, **found}) < VISIBLE / 2


@pytest.mark.parametrize("missed, found", [
    ({"DYNDETON": 0}, {"DYNDETON": 1}),
    ({"FLDWAIT": 60}, {"FLDWAIT": 30}),
    ({"FLDWAIT": 60}, {"start": 80}),
    ({"lux": 1000, "DEFPGLVM": 2}, {"DARKREFM": 3, "DARKREFL": 0xFF}),
    ({"lux": 2, "DARKREFL": 0}, {"DARKREFL": 0xFF}),
], ids=",".join)
def test_dynamic_detection(missed, found):
    assert spot(DEFON=1, **missed) > VISIBLE
    assert spot(DEFON=1, **{**missed, **found}) < VISIBLE / 2


@pytest.mark.parametrize("slot", range(8))
def test_the_host_can_list_a_blemish(slot):
    entry = {f"HCNT{slot}": COLUMN, f"VCNT{slot}": ROW, f"DETLV{slot}": 1}
    assert spot(start=20, DEFON=1, DYNDETON=0, **entry) < VISIBLE / 2


@pytest.mark.parametrize("wrong", [{"HCNT0": COLUMN + 1}, {"VCNT0": ROW + 2}, {"DETLV0": 0}])
def test_only_the_listed_pixel_is_hidden(wrong):
    entry = {"HCNT0": COLUMN, "VCNT0": ROW, "DETLV0": 1, **wrong}
    assert spot(start=20, DEFON=1, DYNDETON=0, **entry) > VISIBLE


@pytest.mark.parametrize("kind, stays", [(0, True), (1, False)])
def test_a_brighter_blemish_takes_a_dynamic_slot_but_no_static_one(kind, stays):
    table = {name: value for n in range(8) for name, value in
             [(f"HCNT{n}", 10 + n), (f"VCNT{n}", 10), (f"DETLV{n}", 50), (f"SD{n}", kind)]}
    assert (spot(DEFON=1, **table) > VISIBLE) == stays


@pytest.mark.parametrize("kind, back", [(0, False), (1, True)])
def test_addrrst_forgets_a_dynamic_blemish_even_if_the_camera_started_with_it(kind, back):
    stored = {**PERFECT, "HCNT0": COLUMN, "VCNT0": ROW, "DETLV0": 1, "SD0": kind}
    y = shoot(start=20, defaults=stored, DEFON=1, DYNDETON=0, ADDRRST=1, **FALSE).y[0]
    assert bool(spots(y)) == back


@pytest.mark.parametrize("mirror", [0, 1])
def test_markers_lie_on_the_blemishes_of_the_ccd(mirror):
    dark = {"lux": 0, "celsius": 40, "P10": mirror, "start": 70, **STATIC}
    bare = shoot(**{**dark, "DEFON": 0}).y[0]
    marked = shoot(DEFMK=1, **dark).y[0] > 200
    assert len(spots(bare)) >= 6
    assert marked.sum() == 6 * 7 * 6
    assert bare[~marked].max() < np.median(bare) + VISIBLE


def test_area_shows_where_the_search_is():
    area = {"HSRTL": 40, "VSRTL": 60, "HWIDTHM": 0, "HWIDTHL": 100, "VWIDTHM": 0, "VWIDTHL": 50}
    lit = np.argwhere(picture(DEFPG=0, AREA=1, **area) > VISIBLE)
    assert [*lit.min(0), *lit.max(0)] == [60, 40, 109, 139]
    assert not spots(picture(DEFPG=0, AREA=0, **area))
