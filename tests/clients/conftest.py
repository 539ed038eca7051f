import pytest

from support.processes import Site


@pytest.fixture(scope="package")
def real(tmp_path_factory):
    """A server of the real models."""
    with Site(tmp_path_factory.mktemp("real"), module="clupea") as site:
        yield site.serve()
