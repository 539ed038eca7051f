"""The two ways in which a run goes wrong: its scenario is refused, or the model finds no solution."""

from typing import Self, TypedDict


class FieldProblem(TypedDict):
    field: str
    message: str


class ScenarioError(ValueError):
    """Refused input. `errors` lists each dotted `field` with a `message`.

    Raised inside a pydantic validator, its fields are taken as relative to the object being validated.
    """

    def __init__(self, errors: list[FieldProblem]) -> None:
        super().__init__(errors)
        self.errors = errors

    @classmethod
    def at(cls, field: str, message: str) -> Self:
        return cls([{"field": field, "message": message}])

    def under(self, prefix: str) -> Self:
        """The same problems, seen from an enclosing object."""
        return type(self)(
            [{"field": dotted(prefix, each["field"]), "message": each["message"]} for each in self.errors]
        )

    def __str__(self) -> str:
        return " ".join(
            f"{each['field']}: {each['message']}" if each["field"] else each["message"]
            for each in self.errors
        )


class ModelError(Exception):
    """Valid input that the model cannot solve. The message says why, and what to try."""


def dotted(*parts: str | int) -> str:
    return ".".join(str(part) for part in parts if part != "")
