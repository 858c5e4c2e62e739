"""The warning for a register that the user sets and the camera overwrites, on every board."""

import json
import re

import pytest

from footage import settings
from ss11x_host import Host
from support import camsim

WARNING = r"(\S+) was set to \w+h, and the camera made it \w+h at once; (.*)"


def warnings(board, *options, **values):
    log = camsim("capture", board, *settings(**values), *options, "--from", "20fields", "-o",
                 "x.y4m").stderr
    return dict(re.findall(WARNING, log))


# The SS-11X's remedies are those of its notes' 11.1 and Tables 9.1-1 and 9.1-12.
@pytest.mark.parametrize("board, values, remedy", [
    ("ss11x", {"YGAIN": 0x40}, "CPUHOLD=1"),
    ("ss11x", {"MIRROR": 1}, "PDRHOLD=1"),
    ("ss11x", {"VHAPG": 1}, "VHAPGCTL=1"),
    ("ss11x", {"WBR": 0x20}, "AWBHOLD=1"),
    ("ss11x", {"AGCCNT": 0x80}, "AEHOLD=1"),
    ("ss11x", {"EVR1CNT": 1, "MIRIS": 1}, "MIRIS=0"),
    ("ss11x", {"IBLKS1L": 0}, "CLMPHOLD=1"),
    ("ss11x", {"S2SEL": 3}, "SSELOFF=1"),
    ("ss11x", {"INTEXT": 1}, "SGHOLD=1"),
    ("mcb100", {"AGCCONT": 0x80}, "AE=1"),
    ("mcb100", {"WBR": 0x20}, "AWB=1"),
    ("ccb-ex37", {"PR_GAIN": 200}, "AUTO_GAIN=0"),
], ids=str)
def test_the_warning_gives_a_remedy_that_works(board, values, remedy):
    (name, advice), = warnings(board, **values).items()
    assert name == next(iter(values)) and f"set {remedy}" in advice
    cure = dict([remedy.split("=")])
    assert warnings(board, **{**cure, **values, **cure}) == {}


def test_it_names_the_ports():
    assert warnings("ss11x", MIRROR=1, AWBMODE=4) == {
        "MIRROR": "use P10 instead, or set PDRHOLD=1 as well",
        "AWBMODE": "use P0, P1, P2 instead, or set PDRHOLD=1 as well"}
    assert warnings("ss11x", MIRROR=1, P10=1) == {}


def test_a_timed_assignment_is_watched_too():
    assert list(warnings("ss11x", "--at", "14fields:YGAIN=1")) == ["YGAIN"]


@pytest.mark.parametrize("board, options", [
    ("ss11x", "--set WBUSRR1=1 --at 11fields:WBUSRR1=2"),
    ("ss11x", "--set WBUSRR1=1 --at 11fields:XRST=0 --at 11.1fields:XRST=1"),
    ("ss11x", "--set ATWRSFT=-8"),
    ("mb86s02", "--set MD1.MIRROR=1 --set MD1=0 --set IDR.RESTART=1"),
    ("ccb-ex37", "--set AUTO_GAIN=0 --set ONE_SHOT_GAIN=1")])
def test_what_the_user_has_asked_for_gives_none(board, options):
    assert warnings(board, *options.split()) == {}


def test_a_live_board_warns_but_not_of_what_a_host_writes(serve, capfd):
    host = Host(serve, "--strict", mode="ntsc510")
    host.bench(WBUSRR1=1, YGAIN=1)
    host.write(15, 35, 2)
    host.wait(3)
    assert host.probe("WBUSRR1") == 2 and host.finish() == 0
    assert [name for name, _ in re.findall(WARNING, capfd.readouterr().err)] == ["YGAIN"]


@pytest.mark.parametrize("board", ["ss11x", "mb86s02", "mcb100", "ccb-ex37"])
def test_each_register_keeps_its_value_or_is_warned_of(serve, capfd, board):
    host = Host(serve, board=board, **({"mode": "ntsc510"} if board == "ss11x" else {}))
    lost = []
    for field in json.loads(camsim("describe", board, "--json").stdout)["registers"]:
        name = field["name"]
        if field.get("access") != "read-write":
            continue
        usual = int(host.probe(name))
        host.bench(**{name: usual ^ 1})
        host.wait(2)
        if host.probe(name) != usual ^ 1:
            lost.append(name)
        host.bench(**{name: usual})
    host.finish()
    assert set(lost) <= {name for name, _ in re.findall(WARNING, capfd.readouterr().err)}
    assert bool(lost) == (board != "mb86s02")  # Its loops have registers of their own.
