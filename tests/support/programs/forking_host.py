"""Prints its number, and then the microseconds that pass over each child that sleeps for 1 ms.
Another thread has a deadline, to which time would leap if the parent were taken to be waiting.
Usage: forking_host.py STYLE"""

import mmap
import os
import sys
import threading
import time
import warnings

# Python 3.12 warns of a fork beside a thread, and reads the clock while it prints that.
warnings.simplefilter("ignore", DeprecationWarning)


def time_children(work):
    threading.Thread(target=time.sleep, args=[3600], daemon=True).start()
    time.sleep(1)
    for _ in range(30):
        start = time.monotonic_ns()
        if os.fork() == 0:
            work()
            time.sleep(0.001)
            os._exit(0)
        os.wait()
        print((time.monotonic_ns() - start) // 1000)


def slow_to_reap():
    """The parent shows as sleeping while it drops what Linux has cached of its child's /proc."""
    def fill_cache():
        for fd in [os.dup(1) for _ in range(900)]:
            for folder in "self/fd", "self/fdinfo":
                os.lstat(f"/proc/{folder}/{fd}")

    # Only from another core can camsim see that.
    cores = sorted(os.sched_getaffinity(0))
    os.sched_setaffinity(os.getppid(), cores[:1])
    os.sched_setaffinity(0, cores[-1:])
    time_children(fill_cache)


def slow_to_fork():
    """A fork waits for whoever is counting these pages."""
    with mmap.mmap(-1, 1 << 28, mmap.MAP_PRIVATE | mmap.MAP_POPULATE, mmap.PROT_READ):
        time_children(lambda: None)


print(os.getpid(), flush=True)
globals()[sys.argv[1]]()
