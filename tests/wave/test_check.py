"""`camsim check`, on waveforms built here from the standard's figures, and on hacktv's."""

import array
import json
import re
import subprocess
from pathlib import Path

import pytest

from support import camsim
from waveforms import CASES

GOOD = dict(line=63556, hd_jitter=0, sync_jitter=0, sync=4700, equalising=2300, broad=27100,
            last_equalising=18, halves=525, vd_shift=0, porch=1500, blanking=10900, blanked=40,
            order=(3, 1, 4, 2), steps=(0, 5, 1, 4, 2, 7, 3, 6), step=600, h_start=9000, xsub=4000,
            xsg_gate=-500)


def write_waveform(**faults):
    """Three EIA fields, in nanoseconds."""
    t = type("Timing", (), {**GOOD, **faults})
    idle = dict(HD=1, VD=1, SYNC=1, CBLK=1, XV1=0, XV2=0, XV3=1, XV4=1, XSG1=1, XSG2=1, XSUB=1,
                H1=1, H2=0)
    moves = []

    def pulse(pin, start, length):
        moves.extend([(int(start), pin, 1 - idle[pin]), (int(start + length), pin, idle[pin])])

    for half in range(3 * t.halves):
        start, number = 1000 + half * t.line / 2, half % t.halves
        if number == 0:
            pulse("VD", start + (t.vd_shift if half == t.halves else 0), 9 * t.line)
            pulse("CBLK", start, t.blanked * t.line / 2 + (0 if half % 2 else t.blanking))
        if number < t.last_equalising:
            pulse("SYNC", start + t.porch, t.broad if 6 <= number < 12 else t.equalising)
        if half % 2:
            continue
        pulse("HD", start + (t.hd_jitter if half == 100 else 0), 6400)
        if number >= t.last_equalising:
            pulse("SYNC", start + t.porch + (t.sync_jitter if half == 100 else 0), t.sync)
        if number > t.blanked:
            pulse("CBLK", start, t.blanking)
        for gate, first, last in zip(t.order, t.steps[::2], t.steps[1::2]):
            pulse(f"XV{gate}", start + 3000 + first * t.step, (last - first) * t.step)
        pulse("XSUB", start + t.xsub, 1500)
        pulse("H1", start + t.h_start, 35)
        pulse("H2", start + t.h_start, 35)
        if number in (20, 21):
            pulse("XV3", start + 40000 + t.xsg_gate, 4000)
            pulse("XSG1", start + 40000, 2500)
            pulse("XSG2", start + 40000, 2500)

    Path("w.vcd").write_text(
        "$timescale 1ns $end " + "".join(f"$var wire 1 {pin} {pin} $end\n" for pin in idle)
        + "$enddefinitions $end\n#0 " + " ".join(f"{level}{pin}" for pin, level in idle.items())
        + "".join(f"\n#{at} {level}{pin}" for at, pin, level in sorted(moves)) + "\n")


def verdicts(*arguments, status):
    rows = camsim("check", *arguments, status=status).stdout.splitlines()[1:]
    return {row.split()[1]: row.split()[0] for row in rows}


FAULTS = {
    "line-period": dict(sync_jitter=100),
    "sync-width": dict(sync=4850),
    "equalising-width": dict(equalising=2150),
    "broad-width": dict(broad=26900),
    "vertical-sequence": dict(last_equalising=17),
    "lines-per-field": dict(halves=524, line=63615, broad=27100),
    "front-porch": dict(porch=1200),
    "line-blanking": dict(blanking=11200),
    "field-blanking": dict(blanked=46),
    "hd-period": dict(hd_jitter=100),
    "vd-period": dict(vd_shift=30000),
    "phase-order": dict(order=(4, 2, 3, 1)),
    "phase-overlap": dict(step=50),
    "phase-barrier": dict(steps=(0, 5, 2, 4, 1, 7, 3, 6)),
    "h-at-rest": dict(h_start=5000),
    "xsub-outside-blanking": dict(xsub=10000),
    "readout-out-of-phase": dict(xsg_gate=500),
}


def test_a_good_waveform_passes_every_rule():
    write_waveform()
    assert verdicts("w.vcd", "--against", "eia", status=0) == dict.fromkeys(FAULTS, "pass")
    assert verdicts("w.vcd", "--against", "ccir", status=1)["lines-per-field"] == "FAIL"


@pytest.mark.parametrize("rule", FAULTS)
def test_each_rule_can_be_broken_alone(rule):
    write_waveform(**FAULTS[rule])
    assert verdicts("w.vcd", "--against", "eia", status=1) == {
        **dict.fromkeys(FAULTS, "pass"), rule: "FAIL"}


def test_a_rule_gives_its_limit_and_the_value_or_the_absent_pin():
    write_waveform(sync=4850)
    Path("w.vcd").write_text(Path("w.vcd").read_text().replace("CBLK $end", "blank $end"))
    text = camsim("check", "w.vcd", "--against", "eia", status=1).stdout
    assert re.search(r"FAIL +sync-width +4.6 us to 4.8 us +4.85 us, from field 1, line 10;", text)
    assert re.search(r"line-blanking .* CBLK is absent", text)
    for mapping in "CBLK=blank", "blank=CBLK":
        mapped = verdicts("w.vcd", "--against", "eia", "--map", mapping, status=1)
        assert mapped["line-blanking"] == "pass"


@pytest.mark.parametrize("level, mark, status", [("z", "-", 0), ("x", "FAIL", 1)])
def test_a_pin_that_nothing_drives_is_not_judged_and_one_that_is_x_fails(level, mark, status):
    write_waveform()
    text = Path("w.vcd").read_text()
    code = re.escape(re.search(r"(\S+) H1 \$end", text)[1])
    Path("w.vcd").write_text(re.sub(rf"(?<!\S)[01](?={code}\s)", level, text))
    assert re.search(rf"^{mark} +h-at-rest .* H1 is never 0 or 1",
                     camsim("check", "w.vcd", "--against", "eia", status=status).stdout, re.M)
    camsim("check", "w.vcd", "--against", "eia", "--strict", status=1)


def failures(*arguments, status=1):
    rules = json.loads(camsim("check", *arguments, "--json", status=status).stdout)["rules"]
    return {name for name in rules if rules[name]["verdict"] == "fail"}


def rescale(source, timescale):
    Path("w.vcd").write_text(re.sub(r"1 ?ns", timescale, Path(source).read_text(), count=1))


@pytest.mark.parametrize("timescale", ["100ps", "1ns", "1us", "1ms"])
@pytest.mark.parametrize("case, rule", [("slow-backwards", "phase-order"),
                                        ("slow-h-running", "h-at-rest")])
def test_a_transfer_is_judged_at_any_pace(case, rule, timescale):
    rescale(CASES / f"{case}.vcd", timescale)
    assert failures("w.vcd", "--against", "eia") == failures("w.vcd", "--rules", "ccd") == {rule}


@pytest.mark.parametrize("turn", range(4))
@pytest.mark.parametrize("fault", [None, "phase-order", "phase-barrier", "h-at-rest"])
def test_the_gates_may_rest_in_any_phase_at_any_pace(turn, fault):
    write_waveform(**FAULTS.get(fault, {}))
    rescale("w.vcd", "1us")
    turned = ",".join(f"XV{n + 1}=gate{(n + turn) % 4 + 1}" for n in range(4))
    Path("w.vcd").write_text(re.sub(r"XV(\d) \$end", r"gate\1 $end", Path("w.vcd").read_text()))
    # The readout belongs to V1 and V3, so an odd turn makes it wrong.
    assert failures("w.vcd", "--rules", "ccd", "--map", turned, "--ignore", "XSUB", status=int(
        bool(fault) or turn % 2 == 1)) - {"readout-out-of-phase"} == {fault} - {None}


def test_a_readout_that_the_shutter_holds_back_is_no_transfer():
    camsim("trace", "cxd1261", "--set", "HTSG=1", "--for", "280lines", "--pins", "X*,H?", "-o",
           "held.vcd")
    rules = json.loads(camsim("check", "held.vcd", "--rules", "ccd", "--json").stdout)["rules"]
    assert rules["readout-out-of-phase"]["verdict"] == "not judged"
    # Each line has one transfer. The two that follow a readout are left out with it.
    assert (rules["h-at-rest"]["judged"], rules["phase-order"]["verdict"]) == (278, "pass")


def test_a_generator_that_stops_fails():
    assert failures(CASES / "stops.vcd", "--against", "eia") == {"hd-period", "vd-period"}
    camsim("check", CASES / "stops.vcd", "--against", "eia", "--to", "36ms")


TRANSFER = {"phase-order", "phase-overlap", "phase-barrier", "h-at-rest"}
NEEDED_BY = {
    "HD": {"hd-period"}, "VD": {"vd-period"}, "H1": {"h-at-rest"}, "XV2": TRANSFER,
    "CBLK": {"front-porch", "line-blanking", "field-blanking", "xsub-outside-blanking"},
    "SYNC": {"line-period", "sync-width", "equalising-width", "broad-width", "vertical-sequence",
             "lines-per-field", "front-porch"}}


@pytest.mark.parametrize("pin", NEEDED_BY)
@pytest.mark.parametrize("start, end, level", [(20, 99, None), (0, 99, None), (16, 17, "x")],
                         ids=["stops", "never-starts", "is-x"])
def test_a_silent_pin_fails_the_rules_that_need_it(pin, start, end, level):
    write_waveform()

    def silence(change):
        if not start * 1e6 < int(change[1]) < end * 1e6:
            return change[0]
        return f"#{change[1]} {level}{pin}" if level else f"#{change[1]}"

    Path("w.vcd").write_text(re.sub(rf"(?m)^#(\d+) [01]{pin}$", silence, Path("w.vcd").read_text()))
    assert failures("w.vcd", "--against", "eia") == NEEDED_BY[pin]


@pytest.mark.parametrize("name, rule, old, new", [
    ("eia", "sync-width", "max: 4.8 us", "max: 4.9 us"),
    ("ccd", "phase-overlap", "100 ns", "40 ns"),
    ("ccir", "vertical-sequence", "equals: 5\n", "equals: 6\n")])
def test_our_rules_can_be_printed_and_changed(name, rule, old, new):
    write_waveform(sync=4850, step=50, order=(4, 2, 3, 1))
    text = camsim("rules", name).stdout
    Path("copy.yaml").write_text(text)
    ours = failures("w.vcd", "--rules", name)
    assert rule in ours and failures("w.vcd", "--rules", "copy.yaml") == ours
    Path("copy.yaml").write_text(text.replace(old, new))
    assert failures("w.vcd", "--rules", "copy.yaml") == ours - {rule}


@pytest.mark.parametrize("mode, standard", [("ntsc", "eia"), ("pal", "ccir")])
def test_hacktvs_sync_passes(mode, standard):
    rate = 40_000_000
    hacktv = subprocess.Popen(["hacktv", "-m", mode, "-s", str(rate), "-t", "int16", "-o", "-",
                               "--nocolour", "--noaudio", "test:colourbars"],
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    samples = array.array("h", hacktv.stdout.read(2 * (rate // 15)))
    hacktv.kill()
    hacktv.wait()
    half_sync = min(samples) / 2  # Blanking is at 0.
    Path("tv.csv").write_text(f"; Samplerate: {rate} Hz\nSYNC\n"
                              + "".join("0\n" if s < half_sync else "1\n" for s in samples))
    judged = verdicts("tv.csv", "--against", standard, status=0)
    assert list(judged.values()).count("pass") == 6
