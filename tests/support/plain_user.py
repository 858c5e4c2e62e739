"""Runs host programs as someone who is not root."""

import os
import shlex
import shutil
import subprocess
from pathlib import Path

from support import CAMSIM, NOBODY, PROGRAMS, run, wait_until


class PlainUser:
    """Works in a folder that has camsim and a copy of `programs`."""

    def __init__(self, folder):
        self.folder = folder
        shutil.copy(CAMSIM, folder)
        shutil.copytree(PROGRAMS, folder, dirs_exist_ok=True)
        folder.chmod(0o777)
        drop = ["setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups"]
        self.prefix = (drop if os.geteuid() == 0 else []) + [
            "env", "-C", folder, f"TMPDIR={folder}", f"HOME={folder}",
            f"PATH={folder}:/usr/sbin:/usr/bin:/sbin:/bin"]

    def command(self, options, *words):
        return [str(word) for word in
                [*self.prefix, "camsim", "exec", *shlex.split(options), "--", *words]]

    def run(self, options, *words, **more):
        """`options` are those of `camsim exec`, from the board on."""
        return run(*self.command(options, *words), **more)

    def shell(self, options, script, **more):
        return self.run(options, "sh", "-ec", script, **more)

    def check(self, options, line, **more):
        """`line` is a Python file of `programs`, and its arguments."""
        return self.run(options, "python3", "-B", *line.split(), **more)

    def check_for_leaks(self, options, line):
        """Twice, the program prints camsim's process number and waits for a line."""
        command = self.command(options, "python3", "-B", *line.split())
        sanitizer = os.environ.get("ASAN_OPTIONS", "") + ":quarantine_size_mb=0"
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                              env={**os.environ, "ASAN_OPTIONS": sanitizer}) as host:
            def holdings(process):
                pages = int(Path("/proc", process, "statm").read_text().split()[0])
                return len(os.listdir(f"/proc/{process}/fd")), pages * os.sysconf("SC_PAGE_SIZE")

            descriptors, size = holdings(host.stdout.readline().strip())
            print(file=host.stdin, flush=True)
            camsim = host.stdout.readline().strip()
            # The last clients may not have been seen off yet.
            wait_until(lambda: holdings(camsim)[0] <= descriptors)
            assert holdings(camsim)[1] - size < 300_000
            print(file=host.stdin, flush=True)
        assert host.returncode == 0

    def build(self, name, *flags):
        program = self.folder / "".join([name, *flags])
        if not program.exists():
            run("gcc", "-g", "-pthread", PROGRAMS / f"{name}.c", "-o", program, *flags)
        return program
