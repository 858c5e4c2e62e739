"""Runs under `camsim exec ss11x`, not as root: a client dies while it holds the port alone."""

import fcntl
import os
import signal
import subprocess
import termios

PORT = os.environ["CAMSIM_SERIAL"]

if os.fork() == 0:
    fcntl.ioctl(os.open(PORT, os.O_RDWR | os.O_NOCTTY), termios.TIOCEXCL)
    os.kill(os.getpid(), signal.SIGKILL)
os.wait()
subprocess.run(["camsim", "ctl", "get", "time"], check=True)  # camsim has had its turn.
os.close(os.open(PORT, os.O_RDWR | os.O_NOCTTY))
