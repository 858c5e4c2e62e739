"""What diff finds near the ends of files and windows, and in pulses of no width."""

import shutil

import pytest

from damage import Dump, write_dump
from support import camsim, run
from waveforms import CASES, diff, write_vcd


def pin(*times, first="0"):
    """The changes of a pin that toggles at each of the times."""
    return [(time, "01"[(int(first) + n) % 2]) for n, time in enumerate((0, *times))]


def compare(a, b, options, ends=(1000, 1000)):
    """The findings of a.vcd against b.vcd, which the other way round must be as many."""
    for name, changes, end in zip(("a.vcd", "b.vcd"), (a, b), ends):
        write_dump(name, Dump({"P": [one for one in changes if one[0] <= end],
                               "VD": pin(1, first="1")}, end))
    verdicts = []
    for files in ("a.vcd", "b.vcd"), ("b.vcd", "a.vcd"):
        verdict = diff(*files, *options.split(), status=None)
        verdicts.append([line for one in verdict["differences"] for line in one["findings"]]
                        + ["early end"] * bool(verdict["early_end"]))
        assert verdict["passed"] == (not verdicts[-1])
    assert len(verdicts[0]) == len(verdicts[1])
    return verdicts[0]


def test_three_late_pulses():
    done = camsim("diff", CASES / "quiet.vcd", CASES / "late-pulses.vcd", "--tolerance", "100ns",
                  status=1)
    assert "a has an extra high pulse of 10 ns from 910 ns; 3 times" in done.stdout


@pytest.mark.parametrize("times, options, ends", [
    ((999, 1000), "", (1000, 1000)), ((1, 2), "", (1000, 1000)),
    ((990, 995), "--overlap", (2000, 1000)), ((990, 995), "--overlap", (1000, 2000)),
    ((990, 995), "--align VD", (2000, 1000)), ((2, 3), "--align VD", (1000, 1000)),
    ((490, 495), "--to 500ns", (1000, 1000)), ((495, 505), "--to 500ns", (1000, 1000)),
    ((500, 505), "--to 500ns", (1000, 1000)), ((495, 505), "--from 500ns", (1000, 1000)),
    ((500, 505), "--from 500ns", (1000, 1000)), ((995, 1005), "--overlap", (2000, 1000)),
    ((1005, 1010), "", (1000, 1020)),
])
def test_no_end_hides_a_pulse(times, options, ends):
    assert len(compare(pin(), pin(*times), f"--tolerance 100ns {options}", ends)) == 1


@pytest.mark.parametrize("options, ends", [
    ("--to 500ns", (1000, 1000)), ("--to 493ns", (1000, 1000)), ("--to 504ns", (1000, 1000)),
    ("--from 493ns", (1000, 1000)), ("--from 504ns", (1000, 1000)), ("--overlap", (500, 1000)),
    ("", (500, 510)), ("", (493, 493)),
])
def test_a_pulse_may_move_across_an_end(options, ends):
    assert compare(pin(490, 495), pin(502, 507), f"--tolerance 20ns {options}", ends) == []


def test_a_partner_beyond_the_window_must_be_within_the_tolerance():
    assert compare(pin(495), pin(516), "--tolerance 20ns --to 500ns")
    assert compare(pin(484), pin(505), "--tolerance 20ns --from 500ns")


@pytest.mark.parametrize("options", ["", "--to 700ns", "--overlap"])
def test_a_lost_pulse_is_found_where_it_is_under_a_tolerance_of_many_periods(options):
    clock = range(10, 2000, 10)
    lost = [time for time in clock if time not in (310, 320)]
    assert compare(pin(*clock), pin(*lost), f"--tolerance 100ns {options}",
                   (1005, 1500 if "overlap" in options else 1005)) == [
        "P lacks a high pulse of 10 ns at 310 ns; once"]


def test_a_steady_delay_may_take_a_whole_pulse_past_the_end():
    times = [start + part for start in range(10, 1000, 70) for part in (0, 5)]
    assert times[-2:] == [990, 995]
    assert compare(pin(*times), pin(*(time + 20 for time in times)), "--tolerance 30ns") == []
    assert diff("a.vcd", "b.vcd", "--tolerance", "30ns")["unjudged_at_ends"] == ["P"]
    assert "last edge of P" in camsim("diff", "a.vcd", "b.vcd", "--tolerance", "30ns").stderr


def test_a_wrong_level_is_one_that_the_file_has():
    assert compare(pin(50), pin(first="1"), "") == ["P is wrongly high at 0 s; once"]
    assert compare(pin(), pin(50, first="1"), "") == ["P is wrongly high at 0 s; once"]


def test_a_value_or_an_event_near_the_end():
    for kind, body in ("string", "#910 sb a #920 sa a"), ("event", "#910 1a #920 1a"):
        for name, rest in ("a.vcd", ""), ("b.vcd", body):
            with open(name, "w") as file:
                first = "sa a" if kind == "string" else ""
                file.write(f"$var {kind} 1 a v $end $enddefinitions $end #0 {first} {rest} #999\n")
        camsim("diff", "a.vcd", "b.vcd", "--tolerance", "100ns", status=1)


def test_a_pulse_of_no_width():
    for name in "a", "b":
        shutil.copy(CASES / f"glitch-{name}.vcd", f"{name}.vcd")
    assert camsim("diff", "a.vcd", "b.vcd").stdout == (
        "no difference in 2 pins over 40 ns; "
        "not compared: 1 low pulse of no width on a at 15 ns, only in b.vcd\n")
    assert [(gap["file"], gap["names"]) for gap in diff("b.vcd", "a.vcd")["not_compared"]] == [
        ("b.vcd", ["a"])]
    assert "a has an extra low pulse of no width at 15 ns" in camsim(
        "diff", "a.vcd", "b.vcd", "--strict", "--svg", "d.svg", status=1).stdout
    assert "a lacks a low pulse of no width" in camsim(
        "diff", "b.vcd", "a.vcd", "--strict", status=1).stdout
    for options in "--from 16ns", "--to 14ns", "--ignore a":
        camsim("diff", "a.vcd", "b.vcd", "--strict", *options.split())
    assert diff("b.vcd", "b.vcd", "--strict")["not_compared"] == []


@pytest.mark.parametrize("a, b, options, same", [
    (pin(20, 20), pin(23, 23), "--tolerance 3ns", True),
    (pin(20, 20), pin(23, 23), "--tolerance 3ns --to 21ns", True),
    (pin(20, 20), pin(23, 23), "--tolerance 3ns --from 21ns", True),
    (pin(20, 20), pin(23, 23), "--tolerance 2ns", False),
    (pin(20, 20), pin(20, 20, 20, 20), "", False),
    (pin(20), pin(20, 20, 20), "", False),
    (pin(), [(0, "0"), (20, "x"), (20, "0")], "", False),
    (pin(20), [(0, "0"), (20, "x"), (20, "1")], "", True),
    (pin(), pin(0, first="1"), "", True),
])
def test_pulses_of_no_width_pair_as_edges_do(a, b, options, same):
    assert (compare(a, b, f"--strict {options}") == []) == same


def test_a_session_equals_its_export_but_not_one_with_an_edge_a_sample_later():
    camsim("diff", CASES / "24mhz.sr", CASES / "24mhz.vcd", "--strict")
    with open("b.vcd", "w") as file:
        file.write((CASES / "24mhz.vcd").read_text().replace("#417", "#833"))
    assert "rises 41.6" in camsim("diff", CASES / "24mhz.sr", "b.vcd", status=1).stdout


@pytest.mark.parametrize("pins, body, advice", [
    (["q", "r"], "#0 0a #9", "; that fails --strict, unless you --map or --ignore them\n"),
    (["q"], "#0 0a #3 b10 a #9", "; that fails --strict, unless you --ignore them\n"),
    (["q"], "#0 0a #3.5 #9", "; that fails --strict\n"),
])
def test_strict_advises_only_what_helps(pins, body, advice):
    write_vcd("a.vcd", ["q"], "#0 0a #9")
    write_vcd("b.vcd", pins, body)
    assert camsim("diff", "a.vcd", "b.vcd", "--strict", status=1).stdout.endswith(advice)


def test_a_move_of_less_than_a_picosecond_is_not_passed_in_silence():
    for name, rise in ("a.vcd", 5000), ("b.vcd", 5200), ("c.vcd", 5300):
        write_vcd(name, ["q"], f"#0\n0a\n#{rise}\n1a\n#9000", "1fs")
    for other in "a.vcd", "c.vcd":
        assert "not compared: fractions of a picosecond" in camsim("diff", "b.vcd", other).stdout
        camsim("diff", "b.vcd", other, "--strict", status=1)
        camsim("diff", "b.vcd", other, "--strict", "--tolerance", "1ps")
    run("vcd2fst", "b.vcd", "b.fst")
    camsim("diff", "b.vcd", "b.fst", "--strict")


def verdict_of(a, b, options, ends=(1000, 1000), status=0):
    compare(a, b, options, ends)
    return camsim("diff", "a.vcd", "b.vcd", "-q", *options.split(), status=status).stdout


@pytest.mark.parametrize("a, b", [(pin(20), pin(21)), (pin(20, 20), pin(21, 21))])
def test_a_default_tolerance_that_excuses_an_edge_is_named(a, b):
    assert verdict_of(a, b, "--align VD --strict").endswith(
        "let edges move by up to 1 ns, as on P (--tolerance 0 turns it off)\n")
    verdict_of(a, b, "--align VD --strict --tolerance 0", status=1)
    assert "tolerance" not in verdict_of(a, b, "--align VD --strict --tolerance 1ns")
    assert "tolerance" not in verdict_of(a, a, "--align VD --strict")


@pytest.mark.parametrize("options", ["--align VD", "--overlap"])
def test_the_verdict_says_that_one_file_goes_on(options):
    assert verdict_of(pin(500), pin(), f"--strict {options}", (1000, 100)).endswith(
        "; a.vcd goes on for another 900 ns, with edges\n")
    assert "goes on" not in verdict_of(pin(), pin(), options, (1000, 100))


@pytest.mark.parametrize("a, b", [(pin(950), pin()), (pin(50), pin(first="1"))])
def test_strict_fails_an_unjudged_edge_that_no_other_lags_like(a, b):
    gap = "not compared: 1 with an edge whose partner may lie outside b.vcd"
    assert gap in verdict_of(a, b, "--tolerance 100ns")
    camsim("diff", "a.vcd", "b.vcd", "--tolerance", "100ns", "--strict", status=1)


def test_strict_passes_an_unjudged_edge_of_a_capture_that_lags():
    assert verdict_of(pin(100, 990), pin(120), "--tolerance 100ns --strict").endswith(
        "; not judged: the first or last edge of 1 signal\n")


def test_a_lost_x_pulse_in_words():
    assert compare([(0, "0"), (20, "x"), (30, "0")], pin(), "") == [
        "P lacks an x pulse of 10 ns at 20 ns; once"]
