import os
import shutil
import subprocess
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Seeded and untimed, so that a busy machine cannot fail a property.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=HealthCheck,
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def r_package(tmp_path_factory):
    """The R client, installed where Rscript finds it."""
    needs = ["Rscript", "-e", "library(httr); library(jsonlite); library(png)"]
    if not shutil.which("Rscript") or subprocess.run(needs, capture_output=True).returncode:
        pytest.skip("needs R with httr, jsonlite and png")
    library, source = tmp_path_factory.mktemp("r"), Path(__file__).parents[1] / "clients/r"
    subprocess.run(["R", "CMD", "INSTALL", f"--library={library}", source], check=True, capture_output=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("R_LIBS", str(library), prepend=os.pathsep)
        yield
