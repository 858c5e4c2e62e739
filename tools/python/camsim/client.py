"""A connection to a running board."""

import base64
import json
import os
import socket
from dataclasses import dataclass
from typing import Any, TypeVar

Value = float | str
Time = float | str  # Seconds, or a text with a unit, such as "2 fields".
_Self = TypeVar("_Self", bound="Client")

PROTOCOL_VERSION = 1


class CamsimError(Exception):
    """The board refused a request, did not start, or has gone."""


class I2cError(OSError):
    """A transfer failed. `errno` is Linux's, and `strerror` a status such as "address-nack"."""


@dataclass(frozen=True)
class Write:
    address: int
    data: bytes


@dataclass(frozen=True)
class Read:
    address: int
    count: int


def _as_json(message: Write | Read) -> dict[str, object]:
    if isinstance(message, Read):
        return {"address": message.address, "read": message.count}
    return {"address": message.address, "write": message.data.hex(" ")}


def _with_unit(time: Time) -> str:
    return time if isinstance(time, str) else f"{time:.12f} s"


class Client:
    """For one thread at a time. The path is $CAMSIM_CONTROL by default."""

    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        path = path or os.environ.get("CAMSIM_CONTROL")
        if not path:
            raise CamsimError("give the path of a control socket, or set CAMSIM_CONTROL")
        with socket.socket(socket.AF_UNIX) as link:
            try:
                link.connect(os.fspath(path))
            except OSError as error:
                raise CamsimError(f"no board at {path}: {error}") from None
            self._socket = link.dup()
        self._replies = self._socket.makefile("rb")

    def close(self) -> None:
        self._replies.close()
        self._socket.close()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def call(self, call: str, /, **arguments: object) -> dict[str, Any]:
        """Any call of the protocol."""
        request = json.dumps({"version": PROTOCOL_VERSION, "call": call, **arguments})
        try:
            self._socket.sendall(request.encode() + b"\n")
            line = self._replies.readline()
        except OSError as error:
            raise CamsimError(f"the board has gone: {error}") from None
        except BaseException:
            self._socket.close()  # The next call would otherwise get this one's reply.
            self._replies.close()
            raise
        if not line.endswith(b"\n"):
            raise CamsimError("the board has gone")
        reply: dict[str, Any] = json.loads(line)
        if not reply.pop("ok"):
            raise CamsimError(reply["error"])
        return reply

    def info(self) -> dict[str, Any]:
        return self.call("info")

    @property
    def environment(self) -> dict[str, str]:
        """The variables by which a host program finds the board, such as CAMSIM_SERIAL."""
        return dict(self.info()["environment"])

    @property
    def time(self) -> float:
        """Simulated seconds since power-on."""
        return self.number("time")

    def get(self, name: str) -> Value:
        value: Value = self.call("get", name=name)["value"]
        return value

    def number(self, name: str) -> float:
        value = self.get(name)
        if isinstance(value, str):
            raise CamsimError(f"{name} is '{value}', which is not a number")
        return value

    def set(self, /, **values: Value) -> None:
        """All at one moment, or none."""
        self.call("set", values=values, order=list(values), folder=os.getcwd())

    def reset(self) -> None:
        self.call("reset")

    def pause(self) -> None:
        self.call("pause")

    def resume(self) -> None:
        self.call("resume")

    def set_speed(self, speed: Value) -> None:
        """Simulated seconds per second, or "max"."""
        self.call("speed", speed=speed)

    def wait(self, time: Time) -> float:
        """Lets simulated time pass, and returns the time that it then is."""
        return float(self.call("wait", time=_with_unit(time))["time"])

    def step(self, time: Time) -> float:
        """Like `wait`, and leaves the board paused."""
        return float(self.call("step", time=_with_unit(time))["time"])

    def snap(self, format: str = "png") -> bytes:
        """The next whole frame, as the bytes of such a file."""
        return base64.b64decode(self.call("snap", format=format)["data"])

    def events(self, after: int = 0) -> list[dict[str, Any]]:
        """The decoded exchanges and misuse reports whose "number" is above `after`.

        The board keeps the last 1000.
        """
        return list(self.call("events", after=after)["events"])

    def i2c(self, *messages: Write | Read) -> list[bytes]:
        """One transfer, joined by repeated starts. Returns the bytes of each Read."""
        reply = self.call("i2c", messages=[_as_json(message) for message in messages])
        if reply["status"] != "ok":
            raise I2cError(reply["errno"], reply["status"])
        return [bytes.fromhex(text) for text in reply["read"]]

    def serial(self, send: bytes = b"", read: int = 0, within: Time = 0.5,
               baud: int | None = None) -> bytes:
        """Sends, and waits for `read` bytes. Returns fewer if the time runs out."""
        rate = {} if baud is None else {"baud": baud}
        reply = self.call("serial", send=send.hex(" "), read=read, within=_with_unit(within),
                          **rate)
        return bytes.fromhex(reply["read"])

    def spi(self, send: bytes, hertz: int | None = None, raw: bool = False) -> bytes:
        """One packet on the microcomputer port. Returns what came back meanwhile."""
        rate = {} if hertz is None else {"hertz": hertz}
        return bytes.fromhex(self.call("spi", send=send.hex(" "), raw=raw, **rate)["read"])
