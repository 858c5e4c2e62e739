"""Drives camsim's boards through their control socket."""

from .client import CamsimError, Client, I2cError, Read, Write
from .process import Board

__all__ = ["Board", "CamsimError", "Client", "I2cError", "Read", "Write"]
