"""A module an example, each with `EXAMPLE = Example(name, description, {"steps": ...})`."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from clupea_models.core.model import Example


@cache
def examples() -> list[Example]:
    return [import_module(f"{__name__}.{module.name}").EXAMPLE for module in iter_modules(__path__)]
