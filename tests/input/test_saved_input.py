"""Input as people and their tools save it. objcopy and i2cdump are the judges of their formats."""

import re
from pathlib import Path

import pytest

from saved_files import SAVED_AS, STORED, refusal, run_steps
from support import camsim, run

each_form = pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
DUMP = "i2cdump -y $CAMSIM_I2C_BUS 0x61 b"
END = ":00000001FF\n"
CSV = "Time [s],HD\n0,1\n0.00001,0\n0.000016,1\n0.000073,0\n0.000079,1\n0.0001,1\n"


def sensor(script, *options):
    return camsim("exec", "mb86s02", *options, "--", "sh", "-ec", script).stdout


def hex_as_binary(name):
    run("objcopy", "-I", "ihex", "-O", "binary", name, "copy.bin")
    return Path("copy.bin").read_bytes()


@each_form
def test_a_scenario(save):
    Path("mes scénarios.yaml").write_bytes(save(
        "board: mb86s02\nset:\n  lux: 1/8\nsteps:\n  - wait: 100 us\n"
        "  - i2c: {address: 0x61, write: '0x2c,0x08,0x1e'}\n"
        "  - i2c: {address: 0x61, write: 2c, expect: 081e}\n"
        "  - expect: {probe: y_lim_yl, equals: 08}\n  - expect: {probe: lux, equals: 0.125}\n"))
    assert "1 passed" in camsim("run", "mes scénarios.yaml").stdout


@each_form
def test_a_profile(save):
    Path("ma caméra.yaml").write_bytes(save("# Measured\nVER: 0x31\n"))
    assert sensor("i2cget -y $CAMSIM_I2C_BUS 0x61 0", "--profile", "ma caméra.yaml") == "0x31\n"


@pytest.mark.parametrize("text, cause", [
    ("board: cxd1261\nset:\n  D1: 1\n\tD2: 1\n", r":4: .*not tabs"),
    ("name: a\nboard:\u00a0cxd1261\nsteps: []\n", r":3: .*no-break space in the line above"),
    ("```yaml\nboard: cxd1261\n```\n", r":1: .*Markdown fence"),
    ("steps:\n  - predict: {question: Which?, answer: 1}\n", r":2: .*a \? needs quotes"),
])
def test_what_an_editor_left_in_yaml_is_named(text, cause):
    Path("a.yaml").write_text(text)
    assert re.search("a.yaml" + cause, refusal("run", "a.yaml"))


@each_form
@pytest.mark.parametrize("name", ["lines.csv", "lines.pulses", "lines.vcd"])
def test_a_waveform(name, save):
    text = CSV if name == "lines.csv" else (STORED / name).read_text()
    Path(name).write_text(text)
    Path("é " + name).write_bytes(save(text))
    camsim("diff", name, "é " + name)


def test_a_spreadsheets_csv():
    Path("a.csv").write_text(CSV)
    Path("b.csv").write_text("sep=,\n" + CSV.replace(",1\n", ",1.0\n").replace(",0\n", ",0.0\n"))
    camsim("diff", "a.csv", "b.csv")
    Path("b.csv").write_text(CSV.replace("0.000016", "#N/A"))
    assert "b.csv:4: '#N/A' is not a number" in refusal("measure", "b.csv")
    Path("b.csv").write_text("Time [s],HD\n")
    assert "no samples" in refusal("measure", "b.csv")


@each_form
def test_intel_hex_is_read_and_stays_intel_hex(save):
    image = bytes(range(0x10, 0x40))
    Path("part.bin").write_bytes(image)
    run("objcopy", "-I", "binary", "-O", "ihex", "--change-addresses", 3, "part.bin", "part.hex")
    Path("mémoire 1.eep").write_bytes(save(Path("part.hex").read_text()))
    read = sensor("i2ctransfer -y $CAMSIM_I2C_BUS w1@0x50 2 r3; "
                  "i2cset -y $CAMSIM_I2C_BUS 0x50 0 0xA5", "--eeprom", "mémoire 1.eep")
    assert read.split() == ["0xff", "0x10", "0x11"]
    size = (STORED / "mb86s02.bin").stat().st_size
    assert hex_as_binary("mémoire 1.eep") == (b"\xa5\xff\xff" + image).ljust(size, b"\xff")


def test_a_new_image_takes_its_format_from_its_name():
    for name in "new.HEX", "new.bin":
        camsim("trace", "mcb100", "--eeprom", name, "--for", "1us", "-o", "a.vcd")
    assert hex_as_binary("new.HEX") == Path("new.bin").read_bytes()


def test_a_binary_image_may_start_with_a_colon():
    Path("e.bin").write_bytes(END.encode().ljust((STORED / "mb86s02.bin").stat().st_size, b"\xff"))
    assert sensor("i2cget -y $CAMSIM_I2C_BUS 0x50 0", "--eeprom", "e.bin") == "0x3a\n"


def test_intel_hex_address_records():
    Path("e.hex").write_text(":020000040000FA\n:020000020001FB\n:0100020055A8\n" + END)
    run_steps("board: mb86s02\neeprom: e.hex", "i2c: {address: 0x50, write: 11, expect: FF 55 FF}")


@pytest.mark.parametrize("text, cause", [
    ("\n:0100000055AB\n" + END, "2: the checksum is AB, but should be AA"),
    (":0200000055A9\n" + END, "1: the record announces 2 bytes, but holds 1"),
    (":01000000G5AA\n" + END, "1: '01000000g5aa' is not hexadecimal"),
    (":0100\n", "1: the record is cut short"),
    ("S104000055A6\n", "1: an Intel HEX record starts with ':'"),
    (":00000006FA\n", "1: unknown record type 06"),
    (":00000004FC\n", "1: an address record holds 2 bytes"),
    (":020000040001F9\n:0100000055AA\n" + END, "2: address 10000h is past"),
    (":0100000055AA\n:0100000056A9\n" + END, "2: address 0h already has another value"),
    (":0100000055AA\n", "1: the file is truncated"),
    ("", "1: the file is truncated"),
    (END + ":0100000055AA\n", "2: there is more after the end record"),
])
def test_bad_intel_hex_is_refused_and_left_alone(text, cause):
    Path("e.hex").write_text(text)
    assert f"e.hex:{cause}" in refusal("exec", "mb86s02", "--eeprom", "e.hex", "--", "true")
    assert Path("e.hex").read_text() == text


def test_a_dump_sets_what_a_host_can_write():
    writes = {0x02: 0x1B, 0x07: 0x58, 0x17: 0x08, 0x2D: 0x1E, 0x5C: 0x12}
    dump = sensor("".join(f"i2cset -y $CAMSIM_I2C_BUS 0x61 {at} {value}; "
                          for at, value in writes.items()) + DUMP)
    # Another version, "loaded" and "restart" are not ours to set.
    Path("a.txt").write_text(f"$ {DUMP}\n" + dump.replace("00: 02 00", "00: 77 81"))
    rows = sensor(DUMP, "--preset", "a.txt", "--strict").splitlines()[1:]
    registers = bytes.fromhex("".join(row[3:52] for row in rows))
    assert registers[:2] == b"\x02\x00"
    assert {at: registers[at] for at in writes} == writes


@each_form
def test_a_dump_of_a_range_with_a_failed_read(save):
    Path("a.txt").write_bytes(save("20:" + "   " * 12 + " 08 XX 1e e5                ?X??\n"))
    run_steps("board: mb86s02\npreset: a.txt", "wait: 1 ms",
              "i2c: {address: 0x61, write: 2B, expect: E1 08 FF 1E E5 00}")


def test_set_wins_over_a_preset_and_a_recording_keeps_both():
    values = sensor("camsim ctl get T_HWID MD1", "--preset", STORED / "mb86s02.i2cdump",
                    "--set", "t_hwid=100", "--record", "run.yaml")
    assert values.split() == ["100", "9"]
    camsim("run", "run.yaml")


@pytest.mark.parametrize("board, text, cause", [
    ("mb86s02", "     0,8  1,9\n00: 0002 0900\n", "a.txt:2: column 0 is not one byte"),
    ("mb86s02", "00: 02 00 0g\n", "a.txt:1: '0g' is not hexadecimal"),
    ("mb86s02", "08: 02\n", "a.txt:1: a row starts at 00, 10"),
    ("mb86s02", "10: 02\n10: 03\n", "a.txt:2: register 10h is listed twice"),
    ("mb86s02", "10: 02\n20 03\n", "a.txt:2: expected a row"),
    ("mb86s02", "00: XX XX XX\n", "a.txt gives no register"),
    ("ss11x", "10: 02\n", "ss11x has no I2C registers"),
])
def test_a_bad_preset_is_refused(board, text, cause):
    Path("a.txt").write_text(text)
    assert cause in refusal("exec", board, "--preset", "a.txt", "--", "true")
