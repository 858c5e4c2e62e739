"""Tables as logic analysers, FPGA debuggers and oscilloscopes export them."""

import json
import random
from pathlib import Path

import pytest

from saved_files import refusal
from support import camsim
from waveforms import CASES, diff, pulses, write_vcd

RATE = ["--rate", "100MHz"]
THRESHOLD = ["--threshold", "1.5V"]


@pytest.mark.parametrize("name, options, pin, width", [
    ("saleae-dates", [], "a", 10_000), ("signaltap", [], "sync", 10),
    ("vivado-ila", RATE, "sync", 10), ("oscilloscope", THRESHOLD, "CH1", 1000)])
def test_an_export(name, options, pin, width):
    assert pulses(CASES / f"{name}.csv", *options)[pin] == (1, "high", width)
    if options:
        assert options[0] in refusal("measure", CASES / f"{name}.csv")


def rows(form, start=-2):
    """Six samples 1 us apart, of which the third and fourth are high."""
    return "".join(form.format(n=n, us=n + start, s=(n + start) * 1e-6, bit=bit, v=3.2 * bit + .04,
                               mv=3200 * bit + 40) + "\n"
                   for n, bit in enumerate([0, 0, 1, 1, 0, 0]))


EXPORTS = {
    "keysight": ("x-axis,1\nsecond,Volt\n" + rows("{s:+.3E},{v:+.3E}"), "1"),
    "rigol": ("X,CH1,Start,Increment,\nSequence,Volt,-2e-06,1e-06\n" + rows("{n},{v:.2e},"), "CH1"),
    "rigol-old": ("X,CH1,\nSecond,Volt,\n" + rows("{s:e},{v:e},"), "CH1"),
    "rigol-dho": ("CH1V,t0 =-2e-06, tInc = 1e-06,\n" + rows("{v:e},,"), "CH1V"),
    "siglent": ("Record Length,Analog:6\nSample Rate,1000000.0\nSource,CH2\nSecond,Value\n"
                + rows("{s:.9f},{v:.3f}"), "CH2"),
    "tektronix": ("Model,MSO\nHorizontal Units,S\nSample Interval,1e-06\n,\nLabel,\nTIME,CH1\n"
                  + rows("{s:e},{v:g}"), "CH1"),
    "tektronix-old": ("Record Length,6,,-3e-06,0.04,\nSource,CH3,,-2e-06,0.04,\n"
                      + rows(",,,{s:e},{v:g},", -1), "CH3"),
    "lecroy": ("LECROYWR,1,Waveform\nSegments,1,SegmentSize,6\nSegment,TrigTime,TimeSinceSegment1\n"
               "#1,01-Jan-2026 10:00:00,0\nTime,Ampl\n" + rows("{s:e},{v:g}"), "Ampl"),
    "pico": ("Time;Channel A\n(us);(mV)\n\n" + rows("{us},000;{mv},5"), "ChannelA"),
    "rohde": ("in s,C1 in V\n" + rows("{s:E},{v:E}"), "C1"),
    "digilent": ("#Device Name: Discovery\n#Sample rate: 1e+06Hz\n\nTime (s),Channel 1 (V)\n"
                 + rows("{s:g},{v:g}"), "Channel1"),
    "saleae-1": ("Time[s], Channel 0\n" + rows("{s:.15f}, {bit}"), "Channel0"),
    "counted": ("nr\ttime\tch1\n" + rows("{n}\t{s:g}\t{v:g}"), "ch1"),
    "time-last": ("P,note,Time [us]\n" + rows('{bit},"a, b",{us}'), "P"),
    "two-times": ("X(CH1),CH1,X(CH2),CH2\n" + rows("{s:g},0.1,{s:g},{v:g}"), "CH2"),
    "units": ("Time,P\nus,\n" + rows("{us},{bit}"), "P"),
    "epoch": ("timestamp,P\n" + rows("1769781969.00000{n},{bit}"), "P"),
    "rigol-ds1000b": (",CH2\nSecond,Volt\n" + rows("{s:e},{v:.2e}, "), "CH2"),
    "rigol-ds1000b-tabs": ("\tCH2\nSecond\tVolt\n" + rows("{s:e}\t{v:.2e}"), "CH2"),
    "rigol-ds1000z-pods": ("X,CH1,D7-D0,D15-D8,Start,Increment,\nSequence,Volt,,,-2e-06,1e-06\n"
                           + rows("{n},4e-02,0x00,0x{bit}0,"), "D12"),
    "rigol-pod-alone": ("X,D7-D0,Start,Increment,\nSequence,,-2e-06,1e-06\n"
                        + rows("{n},0x0{bit},"), "D0"),
    "keysight-pod": ("x-axis,D0-D7\nsecond,\n" + rows("{s:+.3E},12{bit}"), "D0"),
    "names-over-units": ("Zeit,A,B\ns,V,mV\n" + rows("{s:g},0.1,{mv}"), "B"),
    "setting-over-units": ("Model,X\nSecond,Volt\n" + rows("{s:g},{v:g}"), "Volt"),
    "dash-and-volts": ("Time,A,B\nus,-,mV\n" + rows("{us},0,{mv}"), "B"),
    "owon-hds": ("Channel\t\t  :,CH1\nPeriod \t\t  :,T=667.4us\nTime interval\t\t  :,1.00uS\n\n"
                 "index,CH1_Voltage(mV)\n" + rows("{n},{mv}.00"), "CH1_Voltage"),
    "counted-with-a-hash": ("#;P;Time [us]\n" + rows("{n};{bit};{us}"), "P"),
    "numpy": ("# a remark, in two parts\n# Time (us),P\n" + rows("{us:e},{v:e}"), "P"),
    "dsview-scope": ("; Channels (1/2)\n; Sample rate: 1 MHz\n; Sample count: 6 Samples\n"
                     " 0 (Unit: mV)\n" + rows("{mv:.5f}"), "0"),
    "pico-over-range": ("Time,Channel A\n(us),(V)\n\n0,-∞\n1,0.1\n2,∞\n3,3.1\n4,0.1\n9,0.1\n",
                        "ChannelA"),
    "unit-in-a-name": ("time_us,a_mV\n" + rows("{us},{mv}"), "a_mV"),
    "bus-as-floats": ("Time [us],D[11:0]\n" + rows("{us},{bit}.0"), "D[0]"),
    "dates": ("Time,P\n2026-12-31T23:59:59.999990Z,0\n2027-01-01 00:59:59.999999+01:00,1\n"
              "2027-01-01T00:00:00.000001Z,0\n", "P"),
}


@pytest.mark.parametrize("maker", EXPORTS)
def test_a_makers_layout(maker):
    text, pin = EXPORTS[maker]
    Path("a.csv").write_text(text, encoding="utf-8")
    assert pulses("a.csv", *THRESHOLD) == {pin: (1, "high", 2000)}


@pytest.mark.parametrize("name, options, pins, expected", [
    ("rigol", THRESHOLD, ["CH1", "CH2"], {"CH1": (1, "high", 1000), "CH2": (1, "low", 1000)}),
    ("dashes-as-units", [], ["CLK", "DATA"], {"CLK": (1, "high", 1000), "DATA": (1, "low", 1000)}),
    ("owon", THRESHOLD, ["CH1"], {"CH1": (1, "high", 4000)}),
    ("rigol-logic", [], [f"D{n}" for n in range(16)],
     {"D0": (1, "high", 1000), "D1": (1, "high", 1000)})])
def test_channels_get_their_own_names(name, options, pins, expected):
    done = camsim("measure", CASES / f"{name}.csv", *options, "--json")
    assert list(json.loads(done.stdout)["pins"]) == pins and done.stderr == ""
    assert pulses(CASES / f"{name}.csv", *options) == expected


def test_pods_equal_the_same_numbers_in_a_vcd():
    numbers = random.Random(2).choices(range(1 << 16), k=300)
    Path("a.csv").write_text("Time(s),D7-D0,D15-D8,t0 = 0s, tInc = 1e-06,\n" + "".join(
        f"{n * 1e-6:E},{value & 255:E},{value >> 8:E},,\n" for n, value in enumerate(numbers)))
    write_vcd("a.vcd", ["16 D [15:0]"],
              "".join(f"#{n} b{value:b} a\n" for n, value in enumerate(numbers)) + "#300", "1us")
    assert diff("a.vcd", "a.csv", "--strict", "--tolerance", "0")["compared"]["pins"] == 16


def test_an_unknown_unit_of_time_is_pointed_out():
    Path("a.csv").write_text("Time,A\n(min),(V)\n" + rows("{n},{v:g}"))
    assert "taken as seconds, as '(min)' is none" in camsim("measure", "a.csv", *THRESHOLD).stderr


def test_owons_export_without_times():
    Path("a.csv").write_text("Unit:(mV)\n,CH1\nFrequency,866.567 Hz\nPeriod,1.154 ms\n"
                             + rows("{us},{mv}.00", start=1))
    assert "--rate" in refusal("measure", "a.csv", *THRESHOLD)
    assert pulses("a.csv", *THRESHOLD, *RATE) == {"CH1": (1, "high", 20)}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_text_file_is_known_by_what_it_holds(encoding):
    Path("pico.txt").write_text("Time\tChannel A\n(us)\t(V)\n\n" + rows("{us}.000\t{v:.7f}"),
                                encoding=encoding)
    assert pulses("pico.txt", *THRESHOLD) == {"ChannelA": (1, "high", 2000)}
    write_vcd("a.vcd", ["p"], "#0 0a #3 1a #5 0a #90")
    Path("dump.txt").write_text("A banner\n" + Path("a.vcd").read_text(), encoding=encoding)
    assert pulses("dump.txt") == {"p": (1, "high", 2)}


RADIXES = {"HEX": lambda n: f"{n:02x}", "BINARY": lambda n: f"{n:07b}", "OCTAL": lambda n: f"{n:o}",
           "UNSIGNED": str, "SIGNED": lambda n: str(n - 2 * (n & 64))}


@pytest.mark.parametrize("radix, stated", [(radix, True) for radix in RADIXES] + [
    (radix, False) for radix in RADIXES if radix != "OCTAL"])
def test_a_bus_equals_the_same_numbers_in_a_vcd(radix, stated):
    numbers = random.Random(1).choices(range(128), k=5000)
    Path("a.csv").write_text(
        "Sample in Buffer,Sample in Window,TRIGGER,top/u/d[8:2]\n"
        + f"Radix - UNSIGNED,UNSIGNED,UNSIGNED,{radix}\n" * stated
        + "".join(f"{n},{n % 64},0,{RADIXES[radix](value)}\n" for n, value in enumerate(numbers)))
    write_vcd("a.vcd", ["7 tb.u.d [8:2]"],
              "".join(f"#{10 * n} b{value:b} a\n" for n, value in enumerate(numbers)))
    verdict = diff("a.vcd", "a.csv", *RATE, "--strict", "--ignore", "TRIGGER", "--tolerance", "0")
    assert verdict["compared"]["pins"] == 7


def test_signaltaps_groups_and_scopes():
    Path("a.csv").write_text(
        "Groups:\ntg:u|d[1..0] =, tg:u|d[1], tg:u|d[0], hex\ntg:v|d[3..0] =, a, b, unsigned dec\n\n"
        "Data:\ntime unit: ns, tg:u|d[1..0], tg:u|d[1], tg:u|d[0], tg:v|d[3..0], \n"
        "0, X, X, X, X, \n1, 2, 1, 0, 12, \n2, 1, 0, 1, 3, \n")
    write_vcd("a.vcd", ["4 tb.v.d", "2 tb.u.d"], "#1 b10 b b1100 a #2 b1 b b11 a")
    assert diff("a.vcd", "a.csv", "--strict")["compared"]["pins"] == 6


def test_a_bus_without_a_range():
    Path("a.csv").write_text("Time [ns],Data[Hex],B\n0,00,0x0\n1,81,0x2\n2,00,0x0\n9,00,0x0\n")
    assert set(pulses("a.csv")) == {"Data[7]", "Data[0]", "B[1]"}


def test_a_column_of_text_is_passed_over_and_counted():
    Path("a.csv").write_text("Time [ns],P,state\n0,0,IDLE\n5,1,\n7,0,RUN\n20,0,RUN\n")
    assert "passed over in a.csv: state (a column of text)" in camsim("measure", "a.csv").stderr
    assert "1 in a.csv (a column of text)" in camsim("diff", "a.csv", "a.csv").stdout
    camsim("diff", "a.csv", "a.csv", "--strict", status=1)
    camsim("diff", "a.csv", "a.csv", "--strict", "--ignore", "state")


def test_a_preamble_without_times_and_levels_with_exponents():
    Path("a.csv").write_text("Model,LA1\nHD,VD\n" + rows("{bit:e},0"))
    assert pulses("a.csv", *RATE) == {"HD": (1, "high", 20)}


def test_times_with_too_few_digits_are_pointed_out():
    Path("a.csv").write_text("Time,P\n1.00E-02,0\n1.01E-02,1\n1.01E-02,0\n1.02E-02,0\n")
    assert "rows of the same time" in camsim("diff", "a.csv", "a.csv", "--strict", status=1).stdout


def test_hysteresis():
    volts = [0, 1.45, 1.55, 1.45, 1.55, 3, 3, 1.45, 1.55, 1.45, 0, 0, 0, 0, 0]
    Path("a.csv").write_text("Time [ns],A\n" + "".join(f"{n},{v}\n" for n, v in enumerate(volts)))
    assert pulses("a.csv", *THRESHOLD) == {"A": (1, "high", 5)}
    assert pulses("a.csv", "--threshold", "1500mV:1.5V")["A"][0] == 3


def test_a_channel_can_prove_analogue_late():
    Path("a.csv").write_text("A\n" + "0\n" * 9000 + "3.3\n1\n0\n")
    assert "a.csv:9002: A: '3.3' is not a logic level" in refusal("measure", "a.csv", *RATE)
    assert pulses("a.csv", *RATE, *THRESHOLD) == {"A": (1, "high", 10)}


@pytest.mark.parametrize("text, cause", [
    ("Time,P\n0,0\n1,l1\n2,0\n", "3: P: 'l1' is not a logic level"),
    ("Time,P\n0,0\n1,\n2,0\n", "3: expected 2 columns, not 1"),
    ("Time,P\n0,0\nTime,P\n2,0\n", "3: 'Time' is not a number"),
    ("Model,X\nTime,P\nn/a,0\n1,1\n", "3: 'n/a' is not a number"),
    ("Time,P\n1,0\n0,1\n", "3: time goes backwards"),
    ("Time,P,Q\n0,0,0\n1,1", "3: the file is truncated"),
    ("Time,D[3:0]\n0,0\n1,1f\n", "3: D[3:0]: '1f' does not fit 4 bits"),
    ("Time,D7-D0\n0,0\n1,2.560000E+02\n", "3: D7-D0: '256' does not fit 8 bits"),
    ("Time,D7-D0\n0,0\n1,1.5\n", "3: D7-D0: '1.5' is not an exact whole number"),
    ("#,Time(ms),P\n0,3.0,0\n1,2.9,1\n", "3: time goes backwards; if the rows are in order"),
    ("Time,P,Time,Q\n0,0,0,0\n1,1,2,1\n", "3: the channels have different times"),
    ("Time,P\n2026-01-01T00:00:00,0\n2026-02-30T00:00:00,1\n", "3: '2026-02-30T00:00:00' is not"),
])
def test_a_bad_row_is_named(text, cause):
    Path("a.csv").write_text(text)
    assert f"a.csv:{cause}" in refusal("measure", "a.csv")
