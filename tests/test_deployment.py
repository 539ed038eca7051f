"""The container's files, and an installation that can write nothing but its database."""

import os
import re
import shutil
import signal
import tomllib
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from clupea.settings import Settings
from clupea_models.catalog import CATALOG
from support.processes import Site, ended

ROOT = Path(__file__).resolve().parents[1]
SERVICES = yaml.safe_load((ROOT / "docker/compose.yaml").read_text())["services"]


def test_the_image_pins_every_dependency_at_a_version_that_serves():
    lines = (ROOT / "docker/requirements.txt").read_text().splitlines()
    pins = dict(line.split("==") for line in lines if not line.startswith("#"))
    pins = {canonicalize_name(name): version for name, version in pins.items()}
    for each in map(
        Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    ):
        assert pins[canonicalize_name(each.name)] in each.specifier


def test_compose_passes_every_setting_on():
    server, worker = (SERVICES[name]["environment"] for name in ("server", "worker"))
    for name in (f"CLUPEA_{field.upper()}" for field in Settings.model_fields.keys() - {"database_url"}):
        assert server[name].startswith(f"${{{name}:")
        if re.search("RUN_|WORKER_|SHUTDOWN_|LOG_", name):
            assert worker[name] == server[name]


@pytest.mark.parametrize("name", ["server", "worker"])
def test_compose_builds_the_image_anew_and_runs_it_read_only(name):
    service = SERVICES[name]
    assert (service["pull_policy"], service["read_only"], service["tmpfs"]) == ("build", True, ["/tmp"])


@pytest.mark.skipif(os.name != "posix", reason="needs /dev/null")
def test_without_a_home_or_a_cache_every_model_runs_and_draws(tmp_path):
    installed, temporary = tmp_path / "installed", tmp_path / "temporary"
    temporary.mkdir()
    shutil.copytree(ROOT / "models", installed, ignore=shutil.ignore_patterns("__pycache__"))
    # A file in a folder's place stops root too, as permissions would not.
    for package in installed.rglob("__init__.py"):
        package.with_name("__pycache__").touch()
    caches = ("HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "NUMBA_CACHE_DIR", "MPLCONFIGDIR")
    with Site(tmp_path, module="clupea") as site:
        site.variables = {
            **dict.fromkeys(caches, "/dev/null/none"),
            "PYTHONPATH": os.pathsep.join([str(installed), os.environ.get("PYTHONPATH", "")]),
            "TMPDIR": str(temporary),
        }
        server = site.serve()
        http = server.http
        for model in CATALOG.values():
            run = ended(
                http, http.post(f"/v1/models/{model.id}/examples/{model.examples[0].name}/runs").json()
            )
            assert run["status"] == "successful", run["error"]
            for plot in run["plots"]:
                assert http.get(plot["href"]).status_code == 200, plot
        assert http.get(f"/v1/runs/{run['id']}/result.xlsx").status_code == 200
        assert server.end(signal.SIGTERM) == 0
    assert "Traceback" not in server.log.read_text()
    assert list(temporary.iterdir()) == []
