"""pytest loads this by itself once the package is installed."""

import sys
from collections.abc import Iterator

import pytest

from .process import Board


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers", "camsim(name, **keywords): what camsim_board is; the arguments of camsim.Board")


@pytest.fixture
def camsim_board(request: pytest.FixtureRequest) -> Iterator[Board]:
    """A fresh board, as the nearest `camsim` marker describes it."""
    marker = request.node.get_closest_marker("camsim")
    if marker is None:
        pytest.fail('camsim_board needs a marker such as @pytest.mark.camsim("mb86s02")',
                    pytrace=False)
    with Board(*marker.args, **marker.kwargs) as board:
        yield board
    # pytest shows this only if the test failed.
    sys.stderr.write(board.log)
