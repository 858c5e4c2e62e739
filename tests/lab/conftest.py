import pytest

from browser import Lab, Page


@pytest.fixture(scope="module")
def downloads(tmp_path_factory):
    return tmp_path_factory.mktemp("downloads")


@pytest.fixture(scope="module")
def chromium(downloads):
    with Page(downloads) as page:
        yield page


@pytest.fixture
def visit(chromium):
    labs = []

    def start(*arguments, **options):
        labs.append(Lab(*arguments, **options))
        chromium.resize(1366, 768)
        chromium.open(labs[0].url)
        return chromium, labs[0]

    yield start
    errors = chromium.errors()
    chromium.driver.get("about:blank")
    labs[0].__exit__()
    assert errors == []
