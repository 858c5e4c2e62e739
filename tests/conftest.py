"""These tests drive the built command, and real tools through it."""

import os
import shutil
import signal
import subprocess
import tempfile

import pytest

from support import CAMSIM, NOBODY, PROGRAMS, Served

os.environ["PATH"] = f"{CAMSIM.parent}:{os.environ['PATH']}:/usr/sbin:/sbin"
for name in [name for name in os.environ if name.startswith("CAMSIM_")]:
    del os.environ[name]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def plain_user():
    """The start of a command line that runs as someone who is not root, with camsim on PATH."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o777)
        shutil.copy(CAMSIM, folder)
        shutil.copytree(PROGRAMS, folder, dirs_exist_ok=True)
        os.chmod(folder, 0o777)
        drop = ["setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups"]
        yield (drop if os.geteuid() == 0 else []) + [
            "env", "-C", folder, f"TMPDIR={folder}", f"PATH={folder}:/usr/sbin:/usr/bin:/sbin:/bin"]


@pytest.fixture
def serve():
    running = []

    def start(*arguments):
        running.append(Served(*arguments))
        return running[-1]

    yield start
    for board in running:
        board.process.send_signal(signal.SIGINT)
        try:
            board.process.wait(60)
        except subprocess.TimeoutExpired:
            board.process.kill()
            raise
