"""A model that the service has never heard of, and that misbehaves on request."""

import ctypes
import os
import signal
import time
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
from pydantic import model_validator

from clupea_models.catalog import CATALOG as REAL
from clupea_models.core.errors import ModelError
from clupea_models.core.model import Example, Model, catalog_of
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Notice, Outcome, Output, TableSpec
from clupea_models.core.scenario import (
    Age,
    OneOrMany,
    Row,
    Scenario,
    Seed,
    Whole,
    Year,
    check_yearly,
    field,
    yearly,
)


class Stocking(Row):
    age: Age = field("Age of the released fish.", "year", is_key=True)
    fish: float = field("Fish released.", "fish", ge=0, le=1e9)
    year: Year | None = field("Year of the release.", "year", default=None, is_key=True)
    origin: str | None = field("Hatchery.", default=None, max_length=200)


class Pond(Scenario):
    fish: float = field("Fish at the start.", "fish", default=1000.0, gt=0, le=1e9)
    years: Whole = field("Years to simulate.", "year", default=3, ge=1, le=100_000)
    z: Annotated[float | list[float], OneOrMany(ge=0, le=5)] = field("Mortality.", "1/year", default=0.5)
    stockings: list[Stocking] = field("Fish added at the start.", default=[])
    sleep_seconds: float = field("Time to spend in native code.", "s", default=0.0, ge=0, le=600)
    pid_file: str | None = field("Where to append the id of the computing process.", default=None)
    fault: Literal["none", "unsolvable", "bug", "crash", "memory", "kill_worker"] = field(
        "How to go wrong.", default="none"
    )
    seed: Seed = None

    @model_validator(mode="after")
    def _one_z_a_year(self):
        check_yearly("z", self.z, self.years)
        return self


def misbehave(pond):
    if pond.pid_file:
        with Path(pond.pid_file).open("a") as file:
            file.write(f"{os.getpid()}\n")
    if pond.sleep_seconds >= 1 and os.name == "posix":
        # Holds the interpreter's lock, as a compiled kernel does.
        ctypes.PyDLL(None).usleep(int(pond.sleep_seconds * 1e6))
    elif pond.sleep_seconds:
        time.sleep(pond.sleep_seconds)
    if pond.fault == "unsolvable":
        raise ModelError("The pond is dry. Add water.")
    if pond.fault == "bug":
        raise KeyError("secret detail")
    if pond.fault == "crash":
        os.kill(os.getpid(), signal.SIGKILL)
    if pond.fault == "memory":
        np.empty(2**31)
    if pond.fault == "kill_worker":
        os.kill(os.getppid(), signal.SIGKILL)
        time.sleep(60)


def compute(pond):
    misbehave(pond)
    start = pond.fish + sum(row.fish for row in pond.stockings)
    alive = start * np.exp(-np.cumsum(yearly(pond.z, pond.years)))
    tables = {"years": lambda: {"year": np.arange(1, pond.years + 1), "fish": alive}}
    if pond.stockings:
        tables["stockings"] = {
            name: [getattr(row, name) for row in pond.stockings] for name in ("age", "fish", "year", "origin")
        }
    warnings = [Notice("nearly_empty", "Less than one fish is left.")] if alive[-1] < 1 else []
    return Outcome({"start": start, "survivors": alive[-1]}, tables, warnings)


FISH = Output("fish", "fish", "Number of fish.")
YEAR = Output("year", "year", "Year.")
MODEL = Model(
    id="pond",
    title="Pond",
    description="Fish die at a steady rate.",
    version="1",
    scenario=Pond,
    compute=compute,
    summary=[Output("start", "fish", "Fish at the start."), Output("survivors", "fish", "Fish at the end.")],
    tables=[
        TableSpec("years", "Survivors by year.", [YEAR, FISH]),
        TableSpec(
            "stockings",
            "The releases.",
            [Output("age", "year", "Age."), FISH, YEAR, Output("origin", "", "Hatchery.")],
        ),
    ],
    plots=[Plot("decline", "Survivors", "Year", "Survivors", [Layer("line", "years", "year", "fish")])],
    examples=[Example("small", "Invented.", {"fish": 100, "years": 2})],
    is_quick=lambda pond: pond.fault in ("none", "unsolvable") and not pond.sleep_seconds,
)
CATALOG = catalog_of(*REAL.values(), MODEL)
