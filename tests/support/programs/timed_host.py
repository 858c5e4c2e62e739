"""Hosts for an SS-11X. The first three print its gains, the seconds that it took to get them, and
those of an hour's wait. Usage: timed_host.py STYLE"""

import asyncio
import os
import queue
import signal
import sys
import threading
import time

from checks import GAINS, READ_GAINS, open_port

HOUR = 3600
port = open_port(timeout=0.01)


def timed(work):
    start = time.monotonic()
    return work(), time.monotonic() - start


def exchange():
    port.write(READ_GAINS)
    return port.read(3)


def report(ask, wait):
    reply, seconds = timed(ask)
    print(reply.hex(), seconds, timed(wait)[1])


def pyserial():
    def time_out():
        port.timeout = HOUR
        assert port.read(1) == b""

    report(exchange, time_out)


def threads():
    replies = queue.Queue()

    def ask():
        threading.Thread(target=lambda: replies.put(exchange())).start()
        return replies.get(timeout=0.01)

    report(ask, lambda: threading.Event().wait(HOUR))


def event_loop():
    async def ask():
        reader = asyncio.StreamReader()
        loop.add_reader(port, lambda: reader.feed_data(os.read(port.fd, 3)))
        port.write(READ_GAINS)
        return await asyncio.wait_for(reader.readexactly(3), 0.01)

    loop = asyncio.new_event_loop()
    report(lambda: loop.run_until_complete(ask()),
           lambda: loop.run_until_complete(asyncio.sleep(HOUR)))


def slow_typist():
    for _ in range(20):
        for byte in READ_GAINS:
            time.sleep(0.02)
            port.write([byte])
        while port.in_waiting < 3:
            pass
        assert port.read(3) == GAINS
        print(time.time())


def busy_threads():
    """The answer is due in 4.7 ms, and the reader computes for longer than that to pass it on."""
    requests, replies = queue.Queue(), queue.Queue()

    def serve():
        while requests.get():
            reply = exchange()
            sum(range(200_000))
            replies.put(reply)

    def tick():
        while worker.is_alive():
            time.sleep(0.001)

    worker = threading.Thread(target=serve)
    worker.start()
    threading.Thread(target=tick, daemon=True).start()
    try:
        for _ in range(100):
            requests.put(True)
            assert replies.get(timeout=0.006) == GAINS
    finally:
        requests.put(False)


def spin():
    signal.signal(signal.SIGALRM, lambda *_: sys.exit(0))
    signal.setitimer(signal.ITIMER_REAL, 0.05)
    while True:
        pass


globals()[sys.argv[1]]()
