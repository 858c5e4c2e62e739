"""The archive that ARCHIVE names, on a system with none of camsim's dependencies."""

import ctypes
import os
import shutil

import pytest

from archive import taken_from_the_system, unpack
from support import run
from transcripts import Reader


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    assert os.geteuid() != 0 and not shutil.which("cc")
    return unpack(os.environ["ARCHIVE"], tmp_path_factory.mktemp("archive") / "any where")


def test_the_first_guide(unpacked):
    guide = unpacked / "share/doc/camsim/docs/guides/host-program.md"
    with Reader(".", path=f"{unpacked}/bin:/usr/bin:/bin") as reader:
        reader.follow(guide.read_text())
    assert os.path.exists("home/report.xml")


def test_the_command_takes_only_glibc_and_finds_nothing_amiss(unpacked):
    assert taken_from_the_system(unpacked, unpacked / "bin/camsim") == set()
    run(unpacked / "bin/camsim", "doctor")


def test_the_library_loads_and_leaves_its_host_a_newer_openssl(unpacked):
    (library,) = unpacked.glob("lib*/**/libcamsim.so")
    assert ctypes.CDLL(library).camsim_sim_open
    run("python3", "-c", f"import ctypes; ctypes.CDLL('{library}'); import ssl")
