"""The build learns SystemC's C++ standard from the installed library."""

import os
import re
from pathlib import Path

import pytest

from support import SOURCE, run


def configure_with(symbol, **options):
    """With a SystemC that has nothing but that symbol. sc_ver.h spells its name."""
    Path("version.c").write_text(f"int {symbol};")
    run("cc", "-shared", "-o", "libsystemc.so", "version.c")
    Path("systemc.pc").write_text(
        f"Name: SystemC\nDescription: none\nVersion: 1\nLibs: -L{Path.cwd()} -lsystemc\n")
    return run("cmake", "-G", "Ninja", "-S", SOURCE, "-B", "build", "-DCAMSIM_BUILD_COMMAND=OFF",
               env={**os.environ, "PKG_CONFIG_PATH": str(Path.cwd())}, **options)


@pytest.mark.parametrize("version, standard", [("2_3_4", "201103L"), ("2_3_4", "201402L"),
                                               ("3_0_1", "201703L"), ("3_0_2", "202002L")])
def test_the_models_are_compiled_for_the_librarys_standard(version, standard):
    configure_with(f"sc_api_version_{version}_cxx{standard}")
    commands = Path("build/compile_commands.json").read_text()
    assert set(re.findall(r"-DSC_CPLUSPLUS=(\w+)", commands)) == {standard}


def test_a_library_that_states_no_standard_is_refused():
    errors = configure_with("sc_api_version_2_3_1", status=1).stderr
    assert "libsystemc.so does not state its C++ standard" in " ".join(errors.split())
