"""`camsim chart`: what its SVG and its WaveDrom JSON show, read back from the files."""

import json
import random
import re
import xml.etree.ElementTree as xml
from pathlib import Path

import pytest

from support import camsim, run

SVG = "{http://www.w3.org/2000/svg}"


def dump(signals, end, name="d.vcd"):
    """`signals` is {"scope.name [3:0]": {nanoseconds: value}}. Text for a value makes a string."""
    header, changes = "$timescale 1ns $end\n", []
    for n, (path, values) in enumerate(signals.items()):
        *scopes, leaf = path.split(".")
        ends = re.search(r"\[(\d+):(\d+)\]", leaf)
        width = abs(int(ends[1]) - int(ends[2])) + 1 if ends else 1
        is_text = any(str(value).strip("01xz") for value in values.values())
        header += "".join(f"$scope module {scope} $end " for scope in scopes)
        header += f"$var {'string' if is_text else 'wire'} {width} v{n} {leaf} $end "
        header += "$upscope $end " * len(scopes) + "\n"
        changes += [(at, f"{'s' if is_text else 'b'}{value} v{n}") for at, value in values.items()]
    body = "".join(f"#{at} {change}\n" for at, change in sorted(changes))
    Path(name).write_text(f"{header}$enddefinitions $end\n{body}#{end}\n")


def toggling(times):
    return {at: n % 2 for n, at in enumerate([0, *times])}


def svg(*options, file="d.vcd"):
    camsim("chart", file, *options, "-o", "c.svg")
    return xml.parse("c.svg").getroot()


def wavedrom(*options, file="d.vcd"):
    return json.loads(camsim("chart", file, *options, "-o", "-", "--format", "json").stdout)


def lanes(chart):
    return {lane["name"]: lane for lane in chart["signal"] if "wave" in lane}


def texts(element):
    return [text.text for text in element.findall(SVG + "text")]


def groups(root, kind):
    return root.findall(f"{SVG}g[@class='chart-{kind}']")


def names(root):
    return [texts(row)[0] for row in groups(root, "row")]


def labels(root):
    return [texts(dimension)[0] for dimension in groups(root, "dimension")]


def steps(row, kind):
    return "".join(path.get("d") for path in row.findall(f"{SVG}path[@class='chart-{kind}']"))


def edge_pixels(row):
    return [float(x) for x in re.findall(r"H([\d.]+)V", steps(row, "trace"))]


def refusal(*options, output="c.svg"):
    done = camsim("chart", "d.vcd", *options, "-o", output, status=2)
    assert not Path(output).exists()
    return done.stderr


def test_a_stretch_has_its_edges_and_absolute_times():
    dump({"P": toggling([100, 5_000_200, 5_000_450, 5_001_000, 6_000_000])}, 7_000_000)
    root = svg("--from", "5ms", "--to", "5.001ms")
    assert edge_pixels(groups(root, "row")[0]) == [200, 450, 1000]
    axis = {text.text: float(text.get("x")) for text in root.findall(SVG + "text")}
    assert axis["5.0000 ms"] == 0 and axis["5.0007 ms"] == 700
    assert labels(root) == ["250 ns"]


def test_nothing_is_drawn_beyond_the_file():
    dump({"P": toggling([50])}, 100)
    assert edge_pixels(groups(svg("--to", "1us"), "row")[0]) == [500]
    assert "ends at 100 ns" in camsim("chart", "d.vcd", "--from", "1us", "-o", "x.svg",
                                      status=2).stderr


def test_a_dump_that_starts_late_is_drawn_from_its_start():
    dump({"P": {9000: 0, 9250: 1}}, 10_000)
    assert edge_pixels(groups(svg(), "row")[0]) == [250]
    assert edge_pixels(groups(svg("--from", "0s"), "row")[0]) == [925]


def test_widths_and_periods():
    clock = toggling(at for start in range(100, 900, 200) for at in (start, start + 50))
    dump({"clk": clock, "odd": toggling([100, 120, 400, 450, 600, 620])}, 1000)
    assert labels(svg()) == ["50 ns", "period 200 ns", "20 ns", "50 ns"]
    assert [edge.split(" ", 1)[1] for edge in wavedrom()["edge"] if " " in edge] == labels(svg())
    assert labels(svg("--no-widths")) == [] and "edge" not in wavedrom("--no-widths")


def test_a_trace_is_counted_in_lines_and_clocks():
    camsim("trace", "cxd1261", "--for", "13lines", "--pins", "HD,VD,XSG1", "-o", "d.vcd")
    root = svg("--pins", "XSG1", "--from", "9lines")
    assert {"line", "10", "11", "13"} <= set(texts(root))
    assert re.fullmatch(r"36 clocks, 2\.51\d µs", labels(root)[0])


@pytest.mark.parametrize("hd", [{0: 1, 10: 0, 20: 1, 110: 0}, {0: 0, 50_000: 1, 56_000: 0}])
def test_lines_get_no_numbers_before_a_field_has_begun(hd):
    dump({"HD": hd, "VD": {0: 0}}, 60_000)
    assert "line" not in texts(svg())


def test_buses():
    dump({"D [9:0]": {0: "x", 10: "1010100101", 20: "z", 30: "01xxxx0z00", 40: "00zzzz1x11"},
          "up [0:3]": {0: "0001"}, "state": {0: "IDLE", 20: "RUN"}}, 50)
    expected = {"D[9:0]": ["2A5", "1xZ", "0zX"], "up[0:3]": ["1"], "state": ["IDLE", "RUN"]}
    rows = groups(svg(), "row")
    assert {texts(row)[0]: texts(row)[1:] for row in rows} == expected
    assert [bool(steps(row, "unknown")) for row in rows] == [True, False, False]
    drawn = lanes(wavedrom())
    assert {name: lane["data"] for name, lane in drawn.items()} == expected
    assert drawn["D[9:0]"]["wave"].replace(".", "") == "x=z=="
    assert lanes(wavedrom("--from", "25ns"))["state"]["data"] == ["RUN"]
    assert lanes(wavedrom("--pins", "D[7:4]"))["D[7:4]"]["data"] == ["A"]
    assert names(svg("--pins", "up", "--bits")) == [f"up[{n}]" for n in range(4)]
    assert texts(groups(svg("--pins", "D", "--ignore", "D[4],D[3]"), "row")[0])[:2] == [
        "D[9:5,2:0]", "AD"]


def test_a_value_that_has_no_room_is_shortened_visibly():
    dump({"D [63:0]": {0: "101", 30: "1" * 64, 90: "0"}}, 1000)
    short, cut, whole = texts(groups(svg(), "row")[0])[1:]
    assert short == "5" and re.fullmatch("…F+", cut) and whole == "0" * 16


def test_diff_draws_values_that_differ():
    dump({"state": {0: "IDLE", 20: "RUN"}}, 50, "a.vcd")
    dump({"state": {0: "IDLE", 20: "HALT"}}, 50, "b.vcd")
    camsim("diff", "a.vcd", "b.vcd", "--svg", "d.svg", status=1)
    assert [texts(row) for row in groups(xml.parse("d.svg").getroot(), "row")] == [
        ["state (A)", "IDLE", "RUN"], ["state (B)", "IDLE", "HALT"]]


def test_an_event_is_a_spike():
    Path("d.vcd").write_text(
        "$timescale 1ns $end $var event 1 e go $end $enddefinitions $end #20 1e #70 1e #100\n")
    assert edge_pixels(groups(svg(), "row")[0]) == [200, 200, 700, 700]


def test_rows_come_in_the_order_of_pins_and_under_mapped_names():
    dump({"t.a.clk": {0: 0}, "t.b.clk": {0: 1}, "t.x1": {0: 0}, "t.x2": {0: 0},
          "t.n": toggling([5])}, 10)
    assert names(svg()) == ["a.clk", "b.clk", "x1", "x2", "n"]
    assert names(svg("--pins", "n,x2,b.clk,x*")) == ["n", "x2", "clk", "x1"]
    assert names(svg("--ignore", "clk,x1")) == ["x2", "n"]
    for mapping in ("RG=!n", "n=!RG"):
        (lane,) = lanes(wavedrom("--map", mapping, "--pins", "RG")).values()
        assert lane["name"] == "RG" and lane["wave"].replace(".", "") == "10"


def test_a_captures_channels_make_a_bus():
    Path("d.csv").write_text("D0,D1,D2\n1,0,0\n0,1,1\n0,1,1\n")
    chart = wavedrom("--rate", "1MHz", "--map", "code=D", file="d.csv")
    assert lanes(chart)["code[2:0]"]["data"] == ["1", "6"]


def test_dense_edges_are_busy_and_a_lone_glitch_is_not():
    dump({"clk": toggling(range(200_000, 600_000, 20)), "P": toggling([700_000, 700_001])}, 10**6)
    done = run("sh", "-c", "cat d.vcd | camsim chart - -o - --format svg")
    clock, glitch = groups(xml.fromstring(done.stdout), "row")
    assert re.findall(r"M([\d.]+) \d+H([\d.]+)", steps(clock, "busy")) == [("200.0", "600.0")]
    assert edge_pixels(glitch) == [700, 700] and len(done.stdout) < 5000
    complaint = refusal(output="c.json")
    assert "'clk'" in complaint and "too dense" in complaint and "--from" in complaint
    assert lanes(wavedrom("--ignore", "clk"))["P"]["wave"].replace(".", "") == "010"


@pytest.mark.parametrize("seed", range(12))
def test_wavedrom_has_every_edge_in_order_and_says_what_it_rounds(seed):
    generator = random.Random(seed)
    step, count = [(10, 100), (69.841, 100), (1, 100_000)][seed % 3]
    times = {name: [round(n * step) for n in sorted(generator.sample(range(1, count), 8))]
             for name in "ABC"}
    dump({name: toggling(own) for name, own in times.items()}, round(count * step))
    chart = wavedrom()
    drawn = []
    for name, lane in lanes(chart).items():
        assert lane["wave"].replace(".", "") == "010101010"
        drawn += zip(times[name], [cell.start() for cell in re.finditer("[01]", lane["wave"])][1:])
    drawn.sort()
    assert [cell for _, cell in drawn] == sorted(cell for _, cell in drawn)

    rounding = re.search(r"within ([\d.]+) (.)s", chart["foot"]["text"][2])
    stated = float(rounding[1]) * {"p": 1e-3, "n": 1, "µ": 1e3}[rounding[2]] if rounding else 0
    assert stated <= [0, 1, count / 120 * 1.5][seed % 3]
    (first, first_cell), (last, last_cell) = drawn[0], drawn[-1]
    for at, cell in drawn:
        shown = first + (cell - first_cell) * (last - first) / (last_cell - first_cell)
        assert abs(shown - at) <= 2 * stated + 1e-6


def test_wavedroms_axis_names_the_times_of_its_cells():
    dump({"P": toggling(range(5, 100, 5))}, 100)
    chart = wavedrom("--from", "20ns", "--to", "60ns")
    wave = lanes(chart)["P"]["wave"]
    assert wave.replace(".", "") == "1010101010", "the edges at both ends belong to it"
    key = "tick" if "tick" in chart["foot"] else "tock"
    cell = 2 * chart["foot"][key].split(" ").index("40") + (key == "tock")
    assert wave[:cell + 1].replace(".", "") == "101010" and wave[cell] == "0"


def test_users_text_stays_text():
    name, title = "<b>&amp;\"'</b>", "</svg><script>\x07 ]]> \\ µ"
    dump({name: {0: 1}, "s": {0: "<i>"}}, 10)
    root = svg("--title", title)
    assert names(root)[0] == name and texts(root)[0] == title.replace("\x07", "\\x07")
    assert {element.tag for element in root.iter()} <= {
        SVG + tag for tag in ("svg", "rect", "g", "text", "path")}
    assert not [element for element in root.iter() if "id" in element.attrib]
    shown = list(lanes(wavedrom()))[0]
    assert "<b>" not in shown and shown.replace("\u200b", "") == name


def test_a_long_name_is_shown_whole():
    name = "_".join(["receiver"] * 12)
    dump({name: {0: 1}}, 10)
    root = svg()
    lines = texts(groups(root, "row")[0])
    assert "".join(lines) == name
    assert 6 * max(map(len, lines)) < -float(root.get("viewBox").split()[0]) < 300


def test_thousands_of_signals_are_refused_with_a_way_forward():
    dump({f"top.u{n // 50}.s{n}": {0: 0} for n in range(2000)}, 10)
    complaint = refusal()
    assert "2000 rows" in complaint and "--pins" in complaint and "'top.u0'" in complaint
    assert len(names(svg("--pins", "top.u0"))) == 50


@pytest.mark.parametrize("options, output, cause", [
    ([], "c.png", "unknown format 'png'"),
    ([], "-", "--format"),
    (["--format", "pdf"], "c.svg", "--format: unknown format"),
    (["--pins", "Q"], "c.svg", "unknown pin 'Q'"),
    (["--map", "A=Q"], "c.svg", "unknown pin 'Q'"),
    (["--ignore", "P"], "c.svg", "no signal to draw"),
    (["--from", "5ns", "--to", "5ns"], "c.svg", "no time from"),
])
def test_bad_requests(options, output, cause):
    dump({"P": {0: 1}}, 10)
    assert cause in refusal(*options, output=output)


def test_the_dump_is_not_overwritten():
    dump({"P": {0: 1}}, 10)
    camsim("chart", "d.vcd", "--format", "svg", "-o", "./d.vcd", status=2)
    assert Path("d.vcd").read_text().startswith("$timescale")


def test_blanks_between_names_keep_their_order():
    dump({"A": toggling([10]), "B": toggling([20])}, 100)
    assert names(svg("--pins", "B A")) == ["B", "A"]


def test_a_pulse_of_no_width_is_a_spike():
    for name, body in ("d.vcd", "#100 1a 0a"), ("b.vcd", ""):
        Path(name).write_text(
            f"$timescale 1ns $end $var wire 1 a P $end $enddefinitions $end #0 0a {body} #1000\n")
    camsim("diff", "d.vcd", "b.vcd", "--strict", "--svg", "diff.svg", status=1)
    for root in svg(), xml.parse("diff.svg").getroot():
        assert re.findall(r"M([\d.]+) \d+v20", steps(groups(root, "row")[0], "trace")) == ["100.0"]
    assert "v20" not in steps(groups(svg("--from", "101ns"), "row")[0], "trace")
    assert "pulses of no width are left out" in str(wavedrom()["foot"])


@pytest.mark.parametrize("times, is_periodic", [
    ([100, 150, 400, 450], False), ([100, 150, 400, 450, 520], False),
    ([100, 150, 400, 450, 700], True), ([100, 150, 400, 450, 700, 750, 800], False)])
def test_a_period_must_repeat(times, is_periodic):
    dump({"P": toggling(times)}, 720 if len(times) < 6 else 820)
    assert ("period 300 ns" in labels(svg())) == is_periodic


def test_a_burst_within_a_pixel_is_wider_than_a_pulse():
    dump({"P": toggling(range(500_000, 500_800, 50))}, 1_000_000)
    (block,) = re.findall(r"M([\d.]+) \d+H([\d.]+)", steps(groups(svg(), "row")[0], "busy"))
    assert block == ("500.0", "505.0")


def test_a_dimension_needs_its_rows():
    dump({"A": toggling([1000, 3000]), "B": toggling([2000, 6000])}, 10_000)
    assert "'B' has no row" in refusal("--pins", "A", "--dimension", "A rises to B rises")
    Path("r.yaml").write_text("rules:\n  - {name: a, width: A high, min: 1 us}\n"
                              "  - {name: b, width: B high, min: 1 us}\n")
    options = "--pins", "A", "--no-widths", "--rules", "r.yaml", "--dimension", "10 us: A high"
    assert labels(svg(*options)) == ["10 us 2 µs", "a 2 µs (at least 1 µs)"]
    assert "b (B has no row)" in camsim("chart", "d.vcd", *options, "-o", "c.svg").stderr
