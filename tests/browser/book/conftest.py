import os

import pytest
from filelock import FileLock

from tests.browser.book.reading import Reader, build, served

REPOSITORY = "https://example.org/a/course"


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The whole book. It is built once, by whichever worker first needs it."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    with FileLock(shared / "book.lock"):
        if not (shared / "book" / "index.html").exists():
            built = build(shared / "book", "--repository", REPOSITORY)
            assert built.returncode == 0, built.stderr
            assert "Note:" not in built.stdout
    return shared / "book"


@pytest.fixture
def server(site):
    with served(site) as running:
        yield running


@pytest.fixture
def new_reader(browser, server):
    """Each call gives a reader with a browser of her own, or with `beside`, another tab of that reader's."""
    readers = []

    def new(beside=None, host=server, **options):
        settings = {"service_workers": "block", "reduced_motion": "reduce"} | options
        readers.append(Reader(beside.page.context if beside else browser.new_context(**settings), host))
        return readers[-1]

    yield new
    for each in readers:
        each.page.context.close()
    assert not [fault for each in readers for fault in each.faults]


@pytest.fixture
def reader(new_reader):
    return new_reader()
