"""What a model is declared with. `docs/own-model/` builds one step by step."""

from clupea_models.checks import check_model
from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.core.model import Example, Model
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Answer, Notice, Outcome, Output, Result, TableSpec
from clupea_models.core.scenario import Age, Row, Scenario, Seed, Whole, Year, field

__all__ = [
    "Age",
    "Answer",
    "Example",
    "Layer",
    "Model",
    "ModelError",
    "Notice",
    "Outcome",
    "Output",
    "Plot",
    "Result",
    "Row",
    "Scenario",
    "ScenarioError",
    "Seed",
    "TableSpec",
    "Whole",
    "Year",
    "check_model",
    "field",
]
