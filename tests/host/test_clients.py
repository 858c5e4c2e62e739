"""The C library and the Python package, built and installed as their users would."""

import os
import shutil
import sys
from pathlib import Path

from support import BUILD, PROGRAMS, SOURCE, camsim, run


def test_the_c_example_sees_the_same_times_in_every_run():
    first, second = (camsim("exec", "mb86s02", "--paused", "--",
                            BUILD / "examples/mb86s02_firmware").stdout for _ in range(2))
    assert first == second
    assert "register 07 holds B0" in first
    times = [float(line.split()[0]) for line in first.splitlines()]
    assert len(times) == 4 and times == sorted(set(times))


def test_the_c_library_alone_in_plain_c99():
    library = SOURCE / "tools/c"
    run("cc", "-std=c99", "-pedantic", "-Wall", "-Werror", "-I", library, "-o", "client",
        PROGRAMS / "c_client.c", library / "camsim_client.c")
    camsim("exec", "mb86s02", "--paused", "--", "./client", "i2c")
    camsim("exec", "ss11x", "--paused", "--", "./client", "serial")


def test_the_package_installs_offline_and_brings_its_fixture():
    shutil.copytree(SOURCE / "tools/python", "package")  # pip builds inside the folder.
    run(sys.executable, "-m", "pip", "install", "--no-build-isolation", "--no-index",
        "--no-cache-dir", "--target", "site", "./package")
    assert Path("site/camsim/py.typed").exists()
    shutil.copy(PROGRAMS / "package_user.py", "test_user.py")
    run(sys.executable, "-m", "pytest", "--strict-markers", "test_user.py",
        env={**os.environ, "PYTHONPATH": str(Path("site").resolve())})
