"""Fish growth, mortality and stock models. Only the names exported here are public."""

from collections.abc import Mapping
from typing import Any

from clupea_models.core.columns import plain_scenario
from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.core.result import Notice, Result, Table
from clupea_models.core.schema import schema_of

__all__ = ["ModelError", "Notice", "Result", "ScenarioError", "Table", "run"]


def run(model_id: str, scenario: Mapping[str, Any]) -> Result:
    """Validate a scenario and run it in this process.

    Raises ScenarioError for a refused scenario and ModelError for one that the model cannot solve.
    """
    # Imported late, so that the client and the command line start without scipy.
    from clupea_models.catalog import CATALOG, LEFT_OUT

    if model_id not in CATALOG:
        message = f"There is no model {model_id!r}. Use one of: {', '.join(CATALOG)}."
        raise ScenarioError.at("model", " ".join([message, *LEFT_OUT]))
    model = CATALOG[model_id]
    return model.run(model.validate(plain_scenario(schema_of(model.scenario), scenario)))
