import pytest

from support.databases import BACKENDS, empty_database
from support.processes import Site


@pytest.fixture(scope="session", params=BACKENDS)
def server(request, tmp_path_factory):
    """A server with one slot and no keys that tests share, on each database."""
    folder = tmp_path_factory.mktemp("shared")
    with empty_database(request.param, folder) as url, Site(folder, url) as site:
        yield site.serve()


@pytest.fixture
def http(server):
    return server.http


@pytest.fixture(params=BACKENDS)
def site(request, tmp_path):
    """An empty database of each kind, for a test that starts its own processes."""
    with empty_database(request.param, tmp_path) as url, Site(tmp_path, url, worker_lease_seconds=2) as site:
        yield site


@pytest.fixture
def sqlite_site(tmp_path):
    with Site(tmp_path) as site:
        yield site
