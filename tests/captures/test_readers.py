"""Captures of a bus in every format. sigrok-cli is the judge, and writes its own exports."""

import random
import re
import sys
from pathlib import Path

import pytest

from analyser_bus import (Wire, add_spikes, decode, hexadecimal, refusal, sampled, send_i2c,
                          send_spi, sigrok, write_changes, write_session)
from support import GAINS, READ_GAINS, camsim

EXCHANGE = "> 05 01 0F 23 02 < 03 76 34"
TRANSFERS = ["@61 > 01 @61 < 76 34", "@50 > nack", "@61 > 0A 0B nack"]
FRAMES = ["spi > 05 01 0F < FF 03 76", "spi > 02 00 < 34 80"]
SPI = "spi:cs=XCS:clk=SCK:mosi=SI:miso=SO:cpol=1:cpha=1:bitorder=lsb-first"
NUMBERED = "--protocol-decoder-samplenum"


def wires(*names):
    return {name: Wire() for name in names}


def written(name, text):
    Path(name).write_text(re.sub(r"(?m)^ +", "", text.lstrip("\n")))
    return name


def dialogue(chance, bauds, link, exchanges=6):
    """Returns its end, and each byte with its arrow and its rate."""
    time, sent = 0.01, []
    for baud in bauds:
        for name, arrow in [("SI", ">"), ("SO", "<")] * exchanges:
            data = bytes([5]) + chance.randbytes(chance.randrange(1, 6))
            time = link[name].send(time, data, baud) + chance.uniform(0.0003, 0.003)
            sent += [(arrow, f"{byte:02X}", baud) for byte in data]
    return time, sent


def exchange_session(names=("SI", "SO"), rate=1_000_000):
    link = wires(*names)
    end = link[names[1]].send(link[names[0]].send(0.002, READ_GAINS, 19200) + 0.001, GAINS, 19200)
    return write_session("serial.sr", sampled(link, rate, end + 0.001), rate)


def transfer_samples(start=0.0):
    bus = wires("SCL", "SDA")
    for n, messages in enumerate([[(b"\xC2\x01", 2), (b"\xC3\x76\x34", 2)], [(b"\xA0", 0)],
                                  [(b"\xC2\x0A\x0B", 2)]]):
        send_i2c(*bus.values(), 0.001 * (n + 1), messages, 100_000)
    return sampled(bus, 2_000_000, 0.004, start)


def frame_session():
    port = wires("XCS", "SCK", "SI", "SO")
    send_spi(port, 0.001, b"\x05\x01\x0F", b"\xFF\x03\x76", 250_000)
    send_spi(port, 0.002, b"\x02\x00", b"\x34\x80", 250_000)
    return write_session("spi.sr", sampled(port, 2_000_000, 0.003), 2_000_000)


def values_in(annotations):
    return " ".join(re.findall(r"(?m): (\w\w)$", annotations))


@pytest.mark.parametrize("write", [write_session, write_changes])
@pytest.mark.parametrize("baud, rate", [(19200, 1_000_000), (1200, 20_000), (115200, 500_000),
                                        (10700, 200_000), (74880, 24_000_000)])
def test_the_rate_is_found_and_the_bytes_are_sigroks(baud, rate, write):
    link = wires("SI", "SO")
    end, sent = dialogue(random.Random(baud), [baud], link, exchanges=3)
    samples = sampled(link, rate, end)
    ours = decode("ss11x", write("a.sr" if write is write_session else "a.csv", samples, rate))
    assert [byte[:2] for byte in ours.serial] == [byte[:2] for byte in sent]
    assert [byte[2] for byte in ours.serial] == pytest.approx([baud] * len(sent), rel=0.01)
    if write is write_session:
        assert ours.sent("<") == values_in(
            sigrok("a.sr", "-P", f"uart:rx=SO:baudrate={baud}", "-A", "uart=rx-data"))


@pytest.mark.parametrize("seed, rate", enumerate([41_000, 50_000, 60_000, 75_000, 1_000_000]))
def test_a_change_of_rate_is_followed_even_with_two_samples_a_bit(seed, rate):
    link = wires("SI", "SO")
    end, sent = dialogue(random.Random(seed), [9600, 19200, 9600], link)
    ours = decode("ss11x", write_session("a.sr", sampled(link, rate, end), rate))
    assert ours.serial == sent
    assert re.search(r"bytes are at 9600 baud, at 19200 from \S+ s, at 9600 from", ours.notes)


def test_a_capture_of_one_fast_byte_with_a_spike():
    link = wires("SI")
    samples = sampled(link, 2_000_000, link["SI"].send(2e-6, b"\x43", 115200))
    samples["SI"][117] = 1
    assert decode("ss11x", write_session("a.sr", samples, 2_000_000)).serial == [
        (">", "43", 115200)]


def test_each_line_has_its_own_rate_unless_one_is_given():
    link = wires("SI", "SO")
    end = link["SO"].send(link["SI"].send(0.01, READ_GAINS, 115200) + 0.01, b"\xF1", 19200)
    session = write_session("a.sr", sampled(link, 2_000_000, end + 0.001), 2_000_000)
    assert decode("ss11x", session).serial[-2:] == [(">", "02", 115200), ("<", "F1", 19200)]
    assert {baud for _, _, baud in decode("ss11x", session, "--baud", 19200).serial} == {19200}


@pytest.mark.parametrize("seed, rate", enumerate([80_000, 100_000, 250_000, 4_000_000]))
def test_spikes_change_no_serial_byte(seed, rate):
    chance, link = random.Random(seed), wires("SI", "SO", "XCS", "SCK")
    end, sent = dialogue(chance, [19200], link)
    samples = sampled(link, rate, end)
    add_spikes(samples, chance, 25)
    ours = decode("ss11x", write_session("a.sr", samples, rate))
    assert ours.serial == sent
    assert "glitches taken out of the host's bytes" in ours.notes


@pytest.mark.parametrize("bit", [0.5, 1.5, 2.5, 3.5, 6.5, 9.2])
def test_bytes_that_the_ends_of_a_capture_cut_are_left_out(bit):
    data, link = bytes.fromhex("A5 05 01 4F 23 02 37 55"), wires("SI")
    end = link["SI"].send(0, data, 19200)
    samples = sampled(link, 500_000, end - 4 / 19200, start=bit / 19200)
    ours = decode("ss11x", write_session("a.sr", samples, 500_000))
    assert ours.sent(">") == hexadecimal(data[1:-1])
    assert ours.starts[0] == pytest.approx((10 - bit) / 19200, abs=3e-6)
    assert "ends within one of the host's bytes" in ours.notes
    assert "no channel with the camera's bytes" in ours.notes


def test_damaged_bytes_are_marked():
    link = wires("SI")
    link["SI"].send(0.002, b"\x05\x35", 9600, parity=0)
    link["SI"].send(0.008, b"\x35", 9600, parity=1)
    link["SI"].send(0.012, b"\x35", 9600, parity=0, stop=0)
    link["SI"].set(0.016, 0)
    link["SI"].set(0.030, 1)
    session = write_session("a.sr", sampled(link, 500_000, 0.04), 500_000)
    ours = decode("ss11x", session, "--word", "8E1")
    assert ours.sent(">") == "05 35 35:parity 35:framing 00:break"
    for classes in [], ["-A", "uart=rx-data:rx-warnings:rx-parity-err"]:
        export = sigrok(session, "-P", "uart:rx=SI:baudrate=9600:parity=even", NUMBERED, *classes)
        assert decode("ss11x", written("a.txt", export), "--map", "SI=uart-1", "--rate", "500kHz",
                      "--word", "8E1").serial == ours.serial


def test_sides_and_polarity_are_not_guessed():
    session = exchange_session(("TX", "RX"))
    assert re.search(r"channels are TX, RX; .* --map '?SI=TX,SO=RX", refusal("ss11x", session))
    assert "it has no channel 'D7'" in refusal("ss11x", session, "--map", "SI=D7")
    assert "unknown pin 'SJ'" in refusal("ss11x", session, "--map", "SJ=TX")
    assert decode("ss11x", session, "--map", "rxd=tx,RX=SO").runs() == EXCHANGE
    assert re.search(r"inverted.* --map '?SI=TX",
                     decode("ss11x", session, "--map", "SI=!TX,SO=RX").notes)
    assert decode("ss11x", exchange_session(("rxd", "txd"))).runs() == EXCHANGE
    assert decode("ss11x", exchange_session(("TXD", "RXD")), "--map",
                  "RXD=TXD,TXD=RXD").runs() == EXCHANGE


def random_transfers(chance, hertz):
    bus, time, lines = wires("SCL", "SDA"), 10 / hertz, []
    for _ in range(15):
        out, back = chance.randbytes(chance.randrange(1, 4)), chance.randbytes(2)
        time = send_i2c(*bus.values(), time, [(b"\xC2" + out, 9), (b"\xC3" + back, 2)], hertz)
        time += chance.uniform(1, 100) / hertz
        lines.append(f"@61 > {hexadecimal(out)} @61 < {hexadecimal(back)}")
    return bus, time, lines


@pytest.mark.parametrize("hertz, rate", [(100_000, 250_000), (400_000, 1_000_000),
                                         (100_000, 800_000), (400_000, 24_000_000)])
def test_i2c_bytes_are_sigroks_with_spikes_or_without(hertz, rate):
    chance = random.Random(rate)
    bus, end, lines = random_transfers(chance, hertz)
    samples = sampled(bus, rate, end)
    ours = decode("mb86s02", write_session("a.sr", samples, rate))
    assert ours.lines == lines
    assert " ".join(re.findall(r" ([0-9A-F]{2})\b", " ".join(ours.lines))) == values_in(
        sigrok("a.sr", "-P", "i2c", "-A", "i2c=data-read:data-write"))
    assert all(hertz / (1 + 4 * hertz / rate / 8) < int(found) <= hertz
               for found in re.findall(r"(\d+)Hz", ours.text))
    if rate >= 8 * hertz:
        add_spikes(samples, chance, 40)
        assert decode("mb86s02", write_session("a.sr", samples, rate)).lines == lines
        assert decode("mb86s02", write_changes("a.csv", samples, rate)).lines == lines


@pytest.mark.parametrize("start", [0.00101, 0.00112, 0.00135])
def test_a_transfer_is_left_out_even_if_its_repeated_start_is_captured(start):
    ours = decode("mb86s02", write_session("a.sr", transfer_samples(start), 2_000_000))
    assert ours.lines == TRANSFERS[1:]
    assert "begins within a transfer" in ours.notes


def test_a_moving_select_means_the_clocked_port():
    assert decode("ss11x", frame_session()).lines == FRAMES
    export = sigrok("spi.sr", "-P", SPI, "-A", "spi=mosi-transfer:miso-transfer", NUMBERED)
    assert decode("ss11x", written("a.txt", export)).lines == FRAMES
    assert "-A spi=" in refusal("ss11x", written("a.txt", sigrok("spi.sr", "-P", SPI, NUMBERED)))


def test_a_spike_on_another_pin_is_dropped_but_a_simulators_strobe_is_not():
    def strobes(*arguments):
        return re.findall(r"(\S+) ED0=(.)", decode("cxd1261", *arguments).text)

    samples = sampled(wires("ED0"), 1_000_000, 0.001)
    samples["ED0"][[100, 500, 501]] = 0
    assert strobes(write_session("a.sr", samples, 1_000_000)) == [
        ("0.000000", "1"), ("0.000500", "0"), ("0.000502", "1")]
    dump = written("a.vcd", "$timescale 10ns $end $var wire 1 ! ed0 $end $enddefinitions $end\n"
                            "#0 1! #100 0! #102 1! #200 0! #201 1! #300\n")
    assert [level for _, level in strobes(dump)] == list("10101")
    assert [level for _, level in strobes(dump, "--glitch", "15ns")] == list("101")


def test_events_keep_their_order_while_a_stalled_transfer_holds_up_a_busy_pin():
    bus = wires("SCL", "SDA", "XRESET")
    send_i2c(bus["SCL"], bus["SDA"], 0.001, [(b"\xC2\x01", 2)], 10_000)
    del bus["SDA"].times[-2:], bus["SDA"].levels[-2:]
    samples = sampled(bus, 200_000, 2.8)
    samples["XRESET"][0::8] = samples["XRESET"][1::8] = samples["XRESET"][2::8] = 0
    done = camsim("decode", "mb86s02", write_session("a.sr", samples, 200_000), "--bytes")
    assert "@61 > 01 " in done.stdout and "stalled without a stop" in done.stderr
    times = re.findall(r"(?m)^\d\.\d+", done.stdout)
    assert len(times) > 135_000 and times == sorted(times)


@pytest.mark.parametrize("radix", ["hex", "dec", "oct", "bin", "ascii"])
def test_sigroks_serial_annotations(radix):
    uart = f"uart:baudrate=19200:format={radix}:rx="
    export = sigrok(exchange_session(), NUMBERED, "-P", uart + "SO", "-P", uart + "SI")
    ours = decode("ss11x", written("a.txt", export), "--map", "SO=uart-1,SI=uart-2",
                  "--rate", "1MHz")
    assert ours.runs() == EXCHANGE and ours.serial[0][2] == 19200
    assert ours.starts[0] == pytest.approx(0.002, abs=3e-6)


def test_sigroks_serial_annotations_say_what_they_lack():
    session = exchange_session()
    for pin in "SI", "SO":
        decoder = "-P", f"uart:rx={pin}:baudrate=19200", "-A", "uart=rx-data"
        written(f"{pin}.txt", sigrok(session, *decoder, NUMBERED))
    assert decode("ss11x", "SI.txt", "SO.txt", "--rate", "1MHz").runs() == EXCHANGE
    assert "need --rate" in refusal("ss11x", "SI.txt", "SO.txt")
    assert re.search(r"SI.txt:\d+: .*--map '?SI=uart-1", refusal("ss11x", "SI.txt"))
    bare = sigrok(session, "-P", "uart:rx=SI:baudrate=19200")
    assert decode("ss11x", "-", "--map", "host=uart-1", input=bare).text == "> 05 01 0F 23 02\n"


@pytest.mark.parametrize("options", [["i2c"], ["i2c:address_format=unshifted", NUMBERED]])
def test_sigroks_i2c_annotations(options):
    session = write_session("a.sr", transfer_samples(), 2_000_000)
    assert decode("mb86s02", session).lines == TRANSFERS
    assert decode("mb86s02", written("a.txt", sigrok(session, "-P", *options))).lines == TRANSFERS


CASES = Path(__file__).parents[1] / "fuzz/cases/capture"


@pytest.mark.parametrize("name, sides, start", [
    ("logic2-serial.csv", "SI=Async Serial,SO=Async Serial [1]", 0),
    ("logic1-results-serial.csv", "SI=PC,SO=Cam", 0), ("pulseview.txt", "SI=TX,SO=RX", None),
    ("pulseview-table.csv", "SI=TX,SO=RX", 1.5), ("serial.log", "SI=SI", 0.125),
    ("threads.strace", "SI=SI", 0)])
def test_serial_exports(name, sides, start):
    ours = decode("ss11x", CASES / name, "--map", sides)
    assert (ours.runs(), ours.starts[0]) == (EXCHANGE, start)


@pytest.mark.parametrize("name, lines", [
    ("logic2-i2c.csv", TRANSFERS), ("dsview.csv", TRANSFERS), ("i2c.log", TRANSFERS),
    ("logic1-i2c.csv", ["@61 > 01", "@61 < 76 34", *TRANSFERS[1:]]),
    ("logic1-results-i2c.csv", ["@61 > 01", "@61 < 76 34", *TRANSFERS[1:]]),
    ("logic2-spi.csv", FRAMES), ("logic1-spi.csv", FRAMES), ("logic1-results-spi.csv", FRAMES)])
def test_exports_of_clocked_buses(name, lines):
    assert decode("ss11x" if lines is FRAMES else "mb86s02", CASES / name).lines == lines


def saleae_values(name, *values, start=0.0):
    return written(name, "Time [s],Value,Parity Error,Framing Error\n" + "".join(
        f"{start + n / 1000},{value},,\n" for n, value in enumerate(values)))


@pytest.mark.parametrize("values", [
    ["0x35", "0x05", "0x2C", "0x20"], ["53", "5", "44", "32"], ["5", "'5'", "COMMA", "' '"],
    ["0b 0011 0101", "0b00000101", "0b00101100", "0b00100000"],
    ["5 (0x35)", "'5' (0x05)", "COMMA (0x2C)", "' ' (0x20)"]])
def test_saleaes_radices_and_a_file_for_each_side(values):
    ours = decode("ss11x", saleae_values("a.csv", *values, start=-0.5),
                  saleae_values("b.csv", "0x03", start=-0.25))
    assert ours.runs() == "> 35 05 2C 20 < 03" and ours.starts == [0, 0.25]


@pytest.mark.parametrize("text, message", [
    ("Time [s],Value,Parity Error,Framing Error\n0.1,5,,\n0.2,1,,\n", ":2: .*in which radix '5'"),
    ("Time [s],Value,Parity Error,Framing Error\n0.1,0x105,,\n", ":2: .*more than a byte"),
    ("Time [s],Value,Parity Error,Framing Error\nsoon,0x05,,\n", ":2: 'soon' is not a time"),
    ('name,type,start_time,duration,"data"\n"Value","data",0.1,0.001,.\n', ":2: .*hexadecimal"),
    ("Time [s],Value,Parity Error,Framing Error\n#DIV/0!,0x05,,\n", ":2: .* is not a time"),
    ("> 05\n\n< 0G\n", ":3: .*not hexadecimal"), ("2 > 05\n1 < 03\n", ":2: the time '1' goes back"),
    ("> 05\nhello\n", ":2: 'hello' is not a line"), ("hello\n", ":1: 'hello' begins no waveform"),
    ("spi > 05 01 < FF\n", ":1: .*as many bytes"), ("", ":1: the file is empty"),
    ("@61 > 01\n", ":1: .*no such bus"), ("spi >" + " 00" * 65537, ":1: .*limit of 65536"),
    ("> 05\n> " + "0" * 2**20, ":2: a line is longer"),
    ('open("/dev/ttyS0", O_RDWR) = 3\nwrite(3, "\\5\\1"..., 5) = 5\nclose(3) = 0\n',
     ":2: strace shows only 2 of these 5 bytes; run it with -s"),
    ('write(3</dev/ttyS0>, "a", 1) = 1\nwrite(4</dev/ttyS1>, "b", 1) = 1\n', ":2: .*--device"),
    ('write(3, "a", 1) = 1\n', ":1: .*--device"),
    ("ioctl(3, SPI_IOC_MESSAGE(32), 0x7ffd0) = 5\n", ":1: strace does not show the bytes of SPI"),
], ids=lambda text: text[:24])
def test_bad_input_names_its_line_and_cause(text, message):
    assert re.search("a.txt" + message,
                     refusal("ss11x", written("a.txt", text), "--map", "SI=Value"))


def test_the_plain_log_reads_back_as_it_was_written():
    link = wires("SI", "SO")
    end, _ = dialogue(random.Random(1), [9600, 19200], link)
    link["SI"].send(end, b"\x35", 19200, stop=0)
    for board, session in [
            ("ss11x", write_session("a.sr", sampled(link, 500_000, end + 0.01), 500_000)),
            ("mb86s02", write_session("b.sr", transfer_samples(), 2_000_000)),
            ("ss11x", frame_session())]:
        first = decode(board, session)
        second = decode(board, written("a.log", first.text))
        assert (second.lines, second.starts, second.serial) == (first.lines, first.starts,
                                                                first.serial)
        assert re.findall(r"wires.*|\d+Hz", second.text) == re.findall(r"wires.*|\d+Hz", first.text)


def test_a_waveform_may_come_through_a_pipe():
    text = Path(write_changes("a.csv", transfer_samples(), 2_000_000)).read_text()
    assert decode("mb86s02", "-", input=text).lines == TRANSFERS


SERIAL_HOST = r"""
import os, termios, threading, tty
port = os.open(os.environ["CAMSIM_SERIAL"], os.O_RDWR | os.O_NOCTTY)
tty.setraw(port)
mode = termios.tcgetattr(port)
mode[4] = mode[5] = termios.B19200
termios.tcsetattr(port, termios.TCSANOW, mode)
def listen(reply=b""):
    while len(reply) < 3:
        reply += os.read(port, 3)
reader = threading.Thread(target=listen)
reader.start()
os.writev(os.dup(port), [b"\x05\x01", b"\x0F\x23\x02"])
reader.join()
"""


@pytest.mark.parametrize("options", ["-f", "-f -tt -T -y -xx", "-f -r -x -yy",
                                     "-f -ttt -i -s 1 -e read=all -e write=all"])
def test_strace_of_a_serial_host_and_its_traffic_log(options):
    camsim("exec", "ss11x", "--log", "traffic.txt", "--", "strace", "-o", "calls",
           "-e", "trace=openat,close,dup,fcntl,ioctl,read,writev", *options.split(),
           sys.executable, "-IS", "-c", SERIAL_HOST)
    ours = decode("ss11x", "calls")
    assert ours.runs() == EXCHANGE and ours.serial[0][2] == 19200
    assert "wires" not in ours.text and (ours.starts[0] is None) == (options == "-f")
    assert decode("ss11x", "traffic.txt").runs() == EXCHANGE


def test_strace_follows_a_shells_descriptors_into_its_children():
    script = (r'stty -F $CAMSIM_SERIAL 19200 raw -echo; exec 3<>$CAMSIM_SERIAL;'
              r'printf "\x05\x01\x0f\x23\x02" >&3; head -c3 <&3 | od -An -tx1')
    camsim("exec", "ss11x", "--", "strace", "-f", "-o", "calls", "bash", "-c", script)
    for device in [], ["--device", 3]:
        ours = decode("ss11x", "calls", *device)
        assert ours.runs() == EXCHANGE and ours.serial[0][2] == 19200


I2C_HOST = r"""
import contextlib, fcntl, os
bus = os.open("/dev/i2c-" + os.environ["CAMSIM_I2C_BUS"], os.O_RDWR)
for address in 0x61, 0x33:
    fcntl.ioctl(bus, 0x703, address)
    with contextlib.suppress(OSError):
        os.write(bus, b"\0")
        print(os.read(bus, 2).hex(" ").upper(), end="")
"""


def test_strace_of_i2c_hosts():
    reply = camsim("exec", "mb86s02", "--", "strace", "-y", "-o", "calls", sys.executable, "-IS",
                   "-c", I2C_HOST).stdout
    assert decode("mb86s02", "calls").lines == ["@61 > 00", f"@61 < {reply}", "@33 > nack"]
    for tool, call in ("i2cget -y $CAMSIM_I2C_BUS 0x61 0", "I2C_SMBUS"), (
            "i2ctransfer -y $CAMSIM_I2C_BUS r1@0x61", "I2C_RDWR"):
        camsim("exec", "mb86s02", "--", "sh", "-c", f"strace -o calls {tool}")
        assert f"strace does not show the bytes of {call}" in refusal("mb86s02", "calls")
