"""Dependencies point one way, and a folder fits on a screen."""

import re

from support import SOURCE


def folders_in(parent, *others):
    return [f"{parent}/{folder.name}" for folder in (SOURCE / parent).iterdir()
            if folder.is_dir() and folder.name not in others]


# A folder may include its own headers, and those of the layers before it.
MODELS = [["models/common"], ["models/imaging"],
          folders_in("models", "common", "imaging", "catalogue"), ["models/catalogue"]]
BOARDS = folders_in("sim/boards", "ports", "drive", "parts", "faults", "catalogue")
CORE = [["sim/base"], ["sim/formats", "sim/wave/fst"],
        ["sim/wave/readers", "sim/media"], ["sim/wave/judge"], ["sim/wave/diff"],
        ["sim/wave/rules", "sim/wave/chart"], ["sim/wave/writers"], ["sim/wave/check"],
        ["sim/wave/report", "sim/sensors"],
        ["sim/traffic/captures"], ["sim/traffic/captures/wires", "sim/traffic/captures/logs"],
        ["sim/traffic/captures/open"],
        ["sim/boards/ports", "sim/boards/drive"], ["sim/boards"], ["sim/boards/parts"], BOARDS,
        ["sim/boards/faults", "sim/boards/catalogue"], ["sim/simulation"],
        ["sim/taps", "sim/coverage"], ["sim/scenario/recording"],
        ["sim/scenario", "sim/lab/frame", "sim/traffic"], ["sim/lab", "sim/fit"],
        ["sim/fit/replies"]]
LINUX = [["sim/host/os"], ["sim/host/system"],
         ["sim/cosim", "sim/host/control", "sim/host/exec", "sim/host/doctor"], ["sim/host/live"],
         ["sim/host/serial"], ["sim/host/link"], ["sim/host/nodes", "sim/host/clock"],
         ["sim/host/clock/calls"], ["sim/host"],
         ["sim/host/scenarios", "sim/host/explore", "sim/lab/calls", "sim/lab/web"]]
LAYERS = MODELS + CORE + LINUX + [["tools/camsim", "tools/libcamsim"],
                                  ["tools/camsim/waves", "tools/camsim/captures"]]
LAYER_OF = {folder: n for n, folders in enumerate(LAYERS) for folder in folders}


def folder_of(file):
    """A chip is one job, whatever folders it has. Any other folder must have a layer."""
    return "/".join(file.split("/")[:2 if file.startswith("models/") else -1])


def test_includes_point_one_way():
    includes = [(folder_of(str(file.relative_to(SOURCE))), file.name, folder_of(included))
                for top in ("models", "sim", "tools/camsim", "tools/libcamsim")
                for file in (SOURCE / top).rglob("*.?pp")
                for included in re.findall(r'#include "(\w+/.*)"', file.read_text())]
    assert len(includes) > 500
    assert [(folder, name, included) for folder, name, included in includes
            if included != folder and LAYER_OF[included] >= LAYER_OF[folder]] == []


def test_models_know_nothing_of_files_threads_or_the_wall_clock():
    outside = re.compile(
        r"<(filesystem|fstream|thread|unistd\.h|sys/\w+\.h)>|(steady|system)_clock")
    assert [file.name for file in (SOURCE / "models").rglob("*.?pp")
            if outside.search(file.read_text())] == []


# Threads, locks, signals and <execution> are standard too, and are left out on purpose.
STANDARD_HEADERS = """
    algorithm any array bit bitset cassert cctype cerrno cfloat charconv chrono climits cmath
    compare complex concepts coroutine csetjmp cstddef cstdint cstdio cstdlib cstring deque
    exception filesystem fstream functional initializer_list iterator limits list map memory new
    numbers numeric optional queue random ranges ratio set span sstream stdexcept string
    string_view system_error tuple type_traits unordered_map unordered_set utility variant vector
    version
    """.split()
PORTABLE_LIBRARIES = re.compile(
    r"(fmt|nlohmann|yaml-cpp)/.*|systemc|(zlib|libdeflate|lz4|zip|png|jpeglib|jerror)\.h")


def core_files():
    return [file for layer in CORE for folder in layer for file in (SOURCE / folder).iterdir()
            if file.is_file()]


def test_the_core_includes_only_standard_cpp_and_portable_libraries():
    includes = [(file.name, header) for file in core_files()
                for header in re.findall(r'#\s*include\s*[<"](.*?)[>"]', file.read_text())]
    assert len(includes) > 500
    assert [(name, header) for name, header in includes
            if not header.startswith(("sim/", "models/")) and header not in STANDARD_HEADERS
            and not PORTABLE_LIBRARIES.fullmatch(header)] == []


def test_the_core_takes_no_threads_or_processes_from_the_headers_that_it_may_include():
    """Standard headers declare more than the standard asks, and include one another."""
    outside = re.compile(
        r"std::(j?thread|this_thread|async|\w*mutex|condition_variable|system|signal|raise)\b"
        r"|(?<![\w.>:])(fork|popen|system|getpid|mkdtemp|mkstemp|fileno|fdopen|isatty|lseek|mmap"
        r"|usleep|pthread_\w+)\(")
    assert [file.name for file in core_files() if outside.search(file.read_text())] == []


def test_each_folder_of_sim_is_built_into_the_library_of_its_layer():
    script = (SOURCE / "sim/CMakeLists.txt").read_text()
    units = re.findall(r"camsim_unit\((\w+)\s([^)]*)\)", script)
    for libraries, layers in (["camsim_board", "camsim_core"], CORE), (["camsim_linux"], LINUX):
        built = {str(folder.relative_to(SOURCE)) for name, places in units if name in libraries
                 for place in places.split() for folder in (SOURCE / "sim").glob(place)
                 if folder.is_dir()}
        assert built == {folder for layer in layers for folder in layer}


def shared_code():
    """Without comments and the examples of --help. The doctor is a user, who tries given boards."""
    for top in ("sim", "tools/camsim", "tools/libcamsim", "tools/lab"):
        for file in (SOURCE / top).rglob("*"):
            folder = str(file.parent.relative_to(SOURCE))
            if file.suffix in (".cpp", ".hpp", ".js", ".html") and folder not in [
                    *BOARDS, "sim/host/doctor"]:
                yield file, re.sub(r'//.*|^ *(/\*)?\*.*|"(Example:\\n  )?camsim [a-z]+\b.*', "",
                                   file.read_text(), flags=re.M)


def test_shared_code_names_no_board_and_asks_none_for_its_class():
    boards = re.compile(r"cxd1261|cxd4103|ss-?11x|mb86s02|mcb100|ccb.?ex37", re.I)
    code = list(shared_code())
    assert len(code) > 300
    assert [file.name for file, text in code
            if boards.search(text) or re.search(r"dynamic_cast<\w*Board", text)] == []


def test_shared_code_finds_no_pin_or_probe_by_its_name():
    looks_up = re.compile(r'names(\(\)|_)?\.(find|at)\("')
    # Board::add_serial gives its pins second names, unless they have those already.
    assert [file.name for file, text in shared_code() if looks_up.search(text)] == ["board.cpp"]


def test_one_file_touches_the_internals_of_systemcs_kernel():
    internals = re.compile(r"simcontext|sc_process_b|sc_cor\b|sysc/")
    assert [str(file.relative_to(SOURCE)) for top in ("models", "sim", "tools", "examples")
            for file in (SOURCE / top).rglob("*.?pp")
            if internals.search(file.read_text())] == ["sim/simulation/kernel.cpp"]


def test_no_folder_of_code_has_more_than_32_files():
    code = [file.parent for top in ("sim", "tests", "tools") for file in (SOURCE / top).rglob("*")
            if file.suffix in (".cpp", ".hpp", ".py", ".js") and "node_modules" not in file.parts]
    assert len(code) > 300
    assert {folder for folder in code if code.count(folder) > 32} == set()


def test_the_architecture_page_names_every_shared_folder_and_every_file_of_imaging():
    page = (SOURCE / "docs/architecture.md").read_text()
    chips_and_boards = LAYERS[2] + BOARDS
    names = [folder for folder in LAYER_OF if folder not in chips_and_boards]
    names += [file.stem for file in (SOURCE / "models/imaging").rglob("*")]
    assert [name for name in names if f"`{name}`" not in page] == []
