import pytest

from simulators import Simulator, VerilatorRuntime


@pytest.fixture(scope="session")
def runtime(tmp_path_factory):
    return VerilatorRuntime(tmp_path_factory.mktemp("runtime"))


@pytest.fixture(params=["icarus", "verilator"])
def simulator(request, runtime):
    return Simulator(request.param, runtime)
