"""camsim as it is installed, packaged, and used from another CMake project."""

import http.client
import os
import re
import shutil
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from browser import Lab
from support import BUILD, SOURCE, camsim, configure, run
from transcripts import PAGES, Reader, steps_in, with_package

BENCH = "share/doc/camsim/examples/bench"


def console(*lines):
    return "\n".join(["```console", *lines, "```"])


def commands():
    return re.findall(r"^  (\w+)  ", camsim("--help").stdout, re.MULTILINE)


@pytest.mark.parametrize("where", ["prefix", "unpacked"])
def test_exec_run_and_lab_work_from_there(where, request, monkeypatch):
    root = request.getfixturevalue(where)
    program = root / "bin/camsim"
    read = "i2cget -y $CAMSIM_I2C_BUS 0x61 0x07"
    assert run(program, "exec", "mb86s02", "--", "sh", "-c", read).stdout == "0xb0\n"

    scenarios = root / "share/camsim/scenarios"
    assert " 0 failed" in run(program, "run", scenarios / "cxd1261/frame.yaml",
                              scenarios / "lessons/05-shutter.yaml").stdout

    monkeypatch.setattr("browser.CAMSIM", program)
    with Lab("--paused") as lab:
        link = http.client.HTTPConnection(urlsplit(lab.url).netloc)
        link.request("GET", "/")
        assert link.getresponse().read() == (SOURCE / "tools/lab/index.html").read_bytes()


@pytest.mark.parametrize("page", [page for page in PAGES if steps_in(page.read_text())],
                         ids=lambda page: page.stem)
def test_the_manual_shows_what_the_package_prints(page, unpacked):
    with Reader(".", with_package(unpacked)) as reader:
        reader.follow(page.read_text())


def test_the_manuals_reader_has_the_package_and_no_checkout(unpacked):
    with Reader(".", with_package(unpacked)) as reader:
        reader.follow(console(f"$ find '{SOURCE}' -mindepth 1", f"$ test ! -e '{BUILD}/camsim'",
                              "$ cd /usr/share/doc/camsim", "$ which camsim; ls README.md",
                              "/usr/bin/camsim", "README.md",
                              "$ camsim lab --web 8080", "...", "...127.0.0.1:8080...", "^C"))


@pytest.mark.parametrize("lines", [
    ("$ echo a", "b"), ("$ echo a",), ("$ echo a >&2",), ("$ true", "a"), ("$ false",),
    ("$ false | cat",), ("$ false", "$ echo $?", "2"), ("$ seq 3", "1...3"),
    ("$ seq 3", "...", "2"), ("$ echo a", "b", "^C"), ("$ exit",)])
def test_the_manuals_reader_notices_a_wrong_page(lines, unpacked):
    with Reader(".", with_package(unpacked)) as reader, pytest.raises(AssertionError):
        reader.follow(console(*lines))


def test_the_package_has_all_that_is_installed_and_names_no_checkout(prefix, unpacked):
    def files(root):
        return {file.relative_to(root) for file in root.rglob("*") if file.is_file()}

    assert files(unpacked) == files(prefix)
    assert files(unpacked / "share/camsim/scenarios") == files(SOURCE / "scenarios")
    assert files(unpacked / "share/camsim/schemas") == files(SOURCE / "tools/schemas")
    for file in unpacked.rglob("*.cmake"):
        assert f"{SOURCE}/" not in file.read_text() and f"{BUILD}/" not in file.read_text()


def test_the_package_depends_on_the_owner_of_each_library(package, unpacked):
    depends = run("dpkg-deb", "--field", package, "Depends").stdout
    names = {part.split()[0] for part in re.split("[,|]", depends)}
    needed = re.findall(r"NEEDED +(\S+)", run("objdump", "-p", unpacked / "bin/camsim").stdout)
    assert any("systemc" in library for library in needed)
    for library in needed:
        owners = run("dpkg-query", "--search", f"*/{library}").stdout
        aliases = run("dpkg-query", "--show", "--showformat=${Package} ${Provides} ",
                      *re.findall(r"^[^: ]+(?=:)", owners, re.MULTILINE)).stdout
        assert names & set(re.split("[, ]", aliases)), library


def test_the_man_page_has_every_command_option_and_board(prefix):
    page = run("man", "--warnings", "-M", prefix / "share/man", "camsim",
               env={**os.environ, "MANWIDTH": "200", "LC_ALL": "C"})
    assert page.stderr == ""
    for command in commands():
        section = re.search(rf"^   camsim {command} .*?(?=^ {{0,3}}\S)", page.stdout, re.M | re.S)
        for option in re.findall(r"--[a-z][-\w]+", camsim(command, "--help").stdout):
            assert option in section[0] or option == "--help", command
    for line in camsim("list").stdout.splitlines():
        assert " ".join(line.split()) in " ".join(page.stdout.split())


def test_completion(prefix):
    def offers(line):
        script = ('source "$0"; COMP_WORDS=(camsim "$@"); COMP_CWORD=$#; _camsim; '
                  'echo "${COMPREPLY[@]}"')
        return run("bash", "-c", script, prefix / "share/bash-completion/completions/camsim",
                   *line.split(" ")).stdout.split()

    assert offers("") == commands()
    assert offers("--v") == ["--version"]
    assert offers("exec cx") == offers("exec --strict cx") == ["cxd1261"]
    assert offers("trace cxd1261 --ti") == ["--timescale"]
    assert offers("ctl res") == ["reset", "resume"]
    assert offers("doctor v") == ["virtual-time", "verilator"]
    assert "i2cget" in offers("exec mb86s02 -- i2cg")
    for files_only in ["run ", "trace -o ", "trace cxd1261 ", "exec ss11x -- ls --s"]:
        assert offers(files_only) == []


def test_a_c_project_finds_the_client_and_the_command(prefix):
    Path("CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.22)
        project(firmware C)
        find_package(camsim REQUIRED COMPONENTS client)
        add_executable(firmware "{prefix}/share/doc/camsim/examples/mb86s02_firmware.c")
        target_link_libraries(firmware PRIVATE camsim::client)
        enable_testing()
        add_test(NAME firmware COMMAND camsim::camsim exec mb86s02 -- $<TARGET_FILE:firmware>)
        """)
    configure(".", f"-DCMAKE_PREFIX_PATH={prefix}", "-DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON")
    run("cmake", "--build", "build")
    run("ctest", "--test-dir", "build", "--output-on-failure", "--no-tests=error")


@pytest.mark.parametrize("release", ["0.1", "0.2", "0.2.0", "0.3"])
def test_a_project_for_an_earlier_release_finds_this_one(release, unpacked):
    Path("CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.22)
        project(earlier C)
        find_package(camsim {release} REQUIRED COMPONENTS client library)
        """)
    configure(".", f"-DCMAKE_PREFIX_PATH={unpacked}")


def test_every_header_of_an_earlier_release_is_still_installed_and_compiles(unpacked):
    listed = (SOURCE / "tests/product/stored/0.3.0/headers.txt").read_text()
    names = re.findall(r"^models/.*", listed, re.MULTILINE)
    assert len(names) == 175
    Path("all.cpp").write_text("".join(f'#include "{name}"\n' for name in names))
    Path("CMakeLists.txt").write_text("""
        cmake_minimum_required(VERSION 3.22)
        project(earlier C CXX)
        find_package(camsim 0.3 REQUIRED)
        add_library(headers OBJECT all.cpp)
        target_link_libraries(headers PRIVATE camsim::models)
        """)
    configure(".", f"-DCMAKE_PREFIX_PATH={unpacked}")
    run("cmake", "--build", "build")


def test_the_library_keeps_its_soname(unpacked):
    (library,) = unpacked.glob("lib*/**/libcamsim.so.0")
    assert re.search(r"SONAME +libcamsim\.so\.0\n", run("objdump", "-p", library).stdout)


def test_every_part_has_the_same_version(package, unpacked):
    version = camsim("--version").stdout.split()[1]
    assert run("dpkg-deb", "--field", package, "Version").stdout == f"{version}\n"
    assert f"Version: {version}\n" in next(unpacked.glob("lib*/**/camsim.pc")).read_text()
    assert f'version = "{version}"' in (SOURCE / "tools/python/pyproject.toml").read_text()


def build_the_bench_and_see_it_close_its_loop():
    run("cmake", "--build", "build", "--target", "shutter_bench")

    def settled(lux):
        reports = re.findall(r"exposure 1/(\d+) s, video (\d+)",
                             run("build/shutter_bench", lux).stdout)
        assert reports[-1][0] == reports[-2][0]
        assert 90 < int(reports[-1][1]) <= 180  # Within a step of the module's limit.
        return int(reports[-1][0])

    # Four times the light takes a quarter of the exposure.
    assert settled(50_000) / settled(12_500) == pytest.approx(4, rel=0.1)


def test_the_bench_finds_the_package(unpacked):
    configure(unpacked / BENCH, f"-DCMAKE_PREFIX_PATH={unpacked}")
    build_the_bench_and_see_it_close_its_loop()


@pytest.fixture
def origin(tmp_path_factory):
    origin = tmp_path_factory.mktemp("origin")
    for folder in ("models", "scenarios", "sim", "tools"):
        shutil.copytree(SOURCE / folder, origin / folder)
    shutil.copy(SOURCE / "CMakeLists.txt", origin)
    for words in ("init -b main", "add .", "-c user.name=a -c user.email=a@b.example commit -m a"):
        run("git", "-C", origin, *words.split(), env={"PATH": os.environ["PATH"]})
    return origin


def test_the_bench_fetches_camsim_from_a_git_url(origin):
    # With no build type, as a newcomer would: the models must also compile without optimisation.
    configure(SOURCE / "examples/bench", f"-DCAMSIM_GIT_URL={origin.as_uri()}",
              "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=64")  # It is quicker.
    shutil.rmtree(origin)
    build_the_bench_and_see_it_close_its_loop()


def test_a_fetched_copy_has_all_that_the_command_is_built_from(origin):
    Path("CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.22)
        project(host C CXX)
        include(FetchContent)
        FetchContent_Declare(camsim GIT_REPOSITORY {origin.as_uri()} GIT_TAG main)
        FetchContent_MakeAvailable(camsim)
        add_custom_target(boards COMMAND camsim::camsim list)
        """)
    configure(".")
    commands = run("ninja", "-C", "build", "-t", "commands", "boards").stdout
    units = "".join(file.read_text() for file in Path("build").rglob("unity_*.cxx"))
    assert "tools/camsim/main.cpp" in units and "camsim.dir" in commands
    paths = re.findall(r"""(?:^|[\s"'=,:]|-[IL])(/[^\s"',:]*)""", commands + units)
    assert paths and [path for path in paths if Path(path).is_relative_to(SOURCE)] == []
