"""What a request may ask of a plot or a workbook."""

from pydantic import BaseModel, Field

MAX_COMPARED = 6


class Size(BaseModel):
    width_cm: float | None = Field(default=None, ge=6, le=40, description="Text keeps its size of 10 points.")
    height_cm: float | None = Field(
        default=None, ge=4, le=40, description="By default, what the panels need."
    )
    dpi: int = Field(default=130, ge=50, le=600, description="Dots an inch, of a PNG.")


class Compared(BaseModel):
    others: list[str] = Field(
        default=[],
        alias="with",
        max_length=MAX_COMPARED - 1,
        description="The id of another run of the same model, to show beside this one. It may be repeated.",
    )


class PlotOptions(Size, Compared):
    pass
