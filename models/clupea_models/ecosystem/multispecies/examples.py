"""The Baltic of Horbowy (1989)."""

from clupea_models.core.model import Example, packaged_json


def _example(name: str, title: str, description: str) -> Example:
    return Example(name, description, packaged_json(__package__, f"data/{name}.json"), title)


EXAMPLES = [
    _example(
        "baltic-1974-1984",
        "The Baltic from 1974 to 1984",
        "Baltic cod, herring and sprat from 1974 to 1984. Parameters and food are from Horbowy (1989, "
        "Tables 2 and 3). Recruitment, fishing mortality and initial numbers are later ICES series "
        "(WGSAM's Baltic key run of 2022; WGBFAS's cod assessment of 2019), calibrated to the paper's "
        "results, so agreement with it is no validation.",
    ),
    _example(
        "baltic-average",
        "The Baltic in an average year",
        "Baltic cod, herring and sprat for ten years under the mean conditions of 1974-84. Parameters "
        "and mean food are from Horbowy (1989, Tables 2 and 3). Recruitment, fishing mortality, "
        "entry and food weights, the food's season and fallback_max are calibrated to that paper's "
        "results, so agreement with it is no validation.",
    ),
]
