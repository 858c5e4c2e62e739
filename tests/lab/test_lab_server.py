"""The lab's web server, and the calls behind its views, without a browser."""

import base64
import socket
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from browser import Lab
from saved_files import STORED
from support import camsim

LINE = 1e12 * 286 / 4.5e6  # Picoseconds.
CLOCK = LINE / 910


@pytest.fixture(scope="module")
def lab():
    with Lab("--paused", "--set", "scene=ramp", "--set", "noise=0") as running:
        yield running


def test_only_our_own_page_on_loopback_is_served(lab):
    assert urlsplit(lab.url).hostname == "127.0.0.1"
    assert lab.ask("GET", "/")[0] == 200
    assert lab.ask("GET", "/", Host="camera.example:80")[0] == 403
    assert lab.ask("POST", "/call", "{}", Origin="http://camera.example")[0] == 403
    assert lab.ask("POST", "/call", "{}", Origin=lab.url[:-1])[0] == 200
    assert lab.ask("POST", "/photograph", **{"Content-Length": str(33 << 20)})[0] == 413


def test_no_request_names_a_file(lab):
    assert lab.ask("GET", "/../CMakeLists.txt")[0] == 404
    for name, value in [("scene", "photo.png"), ("SCENE", "-"), ("scene", 5)]:
        assert "not name a file" in lab.call("set", values={name: value})["error"]
    assert not lab.call("open", lesson=99)["ok"] and not lab.call("open", board="../x")["ok"]


def test_own_rules_include_built_in_files_but_none_of_the_machine():
    for name in ("private", "private.yaml", "ccd"):
        Path(name).write_text("rules: [{name: secret, width: RG high, min: 1 ns}]")
    with Lab("--paused") as board:
        board.call("lab.capture")
        for name in ("private", "private.yaml", "./ccd", "absent.yaml", Path("private").resolve()):
            for include in (name, f"[ccd, {name}]", f"{{file: {name}, prefix: a-}}"):
                error = board.call("lab.rules", rules=f"include: {include}")["error"]
                assert error.startswith("rules:1: there are no rules")
        assert board.call("lab.rules", rules="include: ccd") == board.call("lab.rules")
        assert board.call("lab.rules")["rules"][0]["rule"] == "phase-order"


def test_a_port_in_use_is_an_error(lab):
    assert "in use" in camsim("lab", "--web", urlsplit(lab.url).port, status=2).stderr


def test_a_packet_keeps_its_charge_from_photodiode_to_picture(lab):
    lab.call("step", time="2 frames")
    frame = lab.call("lab.capture")

    def charge(line, clock):
        return lab.call("lab.charge", at=(line - 1) * LINE + clock * CLOCK, column=400, row=0)

    before, after = charge(11, 577), charge(11, 800)
    gathered = sum(before["photodiodes"][0][0])
    assert gathered > 1000 and sum(before["vertical"][0][0]) == 0
    assert sum(after["vertical"][0][0]) == pytest.approx(gathered, abs=3)
    since_readout = (800 - 578) / (262.5 * 910)  # Of a field.
    assert sum(after["photodiodes"][0][0]) == pytest.approx(gathered * since_readout, abs=2)
    arrived = charge(frame["firstLines"][0], 116)["horizontal"][0]
    assert arrived == pytest.approx(gathered, rel=0.08)  # With the column's smear.
    # 25 uV an electron, and 500 mV is white.
    assert base64.b64decode(frame["y"])[400] == pytest.approx(16 + 219 * arrived / 20000, abs=1)


def test_an_open_page_changes_nothing():
    def last_picture(watched):
        with Lab("ss11x", "--paused", "--set", "scene=moving", "--set", "mode=ntsc510") as board:
            for _ in range(3 * watched):
                for name in ("capture", "values", "overview", "charge", "await_traffic"):
                    assert board.call(f"lab.{name}", at=5e9, column=9, row=9)["ok"]
            board.call("step", time=f"{1 - board.call('lab.values')['values']['time']} s")
            camsim("ctl", "--control", board.control, "snap", "last.png")
        return Path("last.png").read_bytes()

    assert last_picture(True) == last_picture(False)


def test_stalled_tabs_do_not_stall_the_board():
    with Lab() as board:
        address = urlsplit(board.url)
        body = '{"call": "lab.capture"}'
        tabs = [socket.create_connection((address.hostname, address.port)) for _ in range(4)]
        for tab in tabs:
            tab.sendall(f"POST /call HTTP/1.1\r\nHost: {address.netloc}\r\n"
                        f"Content-Length: {len(body)}\r\n\r\n{body}".encode())
        tabs.pop().close()
        camsim("ctl", "--control", board.control, "wait", "1 s")
        assert float(camsim("ctl", "--control", board.control, "get", "time").stdout) > 1
        for tab in tabs:
            tab.close()


def test_a_teachers_lesson_is_offered_and_checked():
    Path("mine.yaml").write_text("""name: <i>Mine</i>
board: cxd1261
steps:
  - predict:
      question: Which?
      try: {ED2: 0}
      choices:
        - {text: Short, if: [expect: {probe: exposure, below: 2 ms}]}
        - {text: Long, if: [expect: {probe: exposure, above: 2 ms}]}
      answer: 1
""")
    with Lab("--paused", "--lessons", "mine.yaml") as board:
        lessons = board.call("catalogue")["lessons"]
        assert lessons[-1]["name"] == "<i>Mine</i>" and "answer" not in lessons[-1]
        assert [board.call("check", lesson=len(lessons) - 1, choice=n)["right"]
                for n in (1, 2)] == [True, False]
    Path("mine.yaml").write_text(Path("mine.yaml").read_text().replace("answer: 1", "answer: 2"))
    assert "does not bear out" in camsim("run", "mine.yaml", status=1).stdout


def test_a_lessons_board_starts_as_its_file_says():
    image = (STORED / "ss11x.hex").read_bytes()
    Path("course").mkdir()
    Path("course/camera.hex").write_bytes(image)
    Path("course/mine.yaml").write_text("""name: Mine
board: ss11x
eeprom: camera.hex
at: ["1 ms:lux=77"]
steps:
  - predict: {question: Which, choices: [text: This]}
""")
    with Lab("--paused", "--lessons", "course") as board:
        for _ in range(2):
            assert board.call("open", lesson=len(board.call("catalogue")["lessons"]) - 1)["ok"]
            board.call("step", time="10 fields")
            values = board.call("lab.values")["values"]
            assert (values["WBUSRR1"], values["lux"]) == (0x55, 77)
    assert Path("course/camera.hex").read_bytes() == image


def test_ctrl_c_in_the_middle_of_a_call_still_ends_the_run_properly():
    with ThreadPoolExecutor(4) as pool, Lab("--paused", "--record", "run.yaml") as board:
        board.call("lab.capture")
        calls = [pool.submit(board.call, "lab.rules") for _ in range(4)]
        next(as_completed(calls))
    assert "fingerprint" in Path("run.yaml").read_text()
