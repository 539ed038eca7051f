"""The warnings of a sensitivity study."""

from collections.abc import Iterator, Mapping, Sequence

from clupea_models.common.wording import listed, unused_input
from clupea_models.core.result import Notice, Output
from clupea_models.core.scenario import Floats
from clupea_models.studies.sensitivity.scenario import SAMPLES, STEP, SensitivityRequest

MAX_USEFUL_INTERVAL = 0.4


def about_steps(request: SensitivityRequest, values: Mapping[Output, Floats]) -> Iterator[Notice]:
    unused = ["samples"] if request.samples != SAMPLES else []
    unused += [
        f"inputs.{i}.{name}" for i, each in enumerate(request.inputs) for name in each.distribution_fields
    ]
    yield from unused_input(unused, 'each input is moved by `step`, unless you give "method": "sobol"')
    if zeros := listed(output.name for output, found in values.items() if found[0] == 0):
        yield Notice("zero_base", f"There is no relative change of a zero: {zeros}.")


def about_sobol(
    request: SensitivityRequest, samples: int, indices: Mapping[Output, Floats], lacking: Sequence[str]
) -> Iterator[Notice]:
    if samples != request.samples:
        yield Notice("samples_rounded", f"Sobol points come in powers of two, so {samples} were used.")
    yield from unused_input(["step"] if request.step != STEP else [], "Sobol indices take no step")
    if lacking:
        yield Notice("no_indices", f"Some outputs have no indices: {'. '.join(lacking)}.")
    widths = {output: (found[:, [2, 5]] - found[:, [1, 4]]).max() for output, found in indices.items()}
    if imprecise := listed(output.name for output, width in widths.items() if width > MAX_USEFUL_INTERVAL):
        yield Notice(
            "imprecise_indices",
            f"A confidence interval is wider than {MAX_USEFUL_INTERVAL} for {imprecise}. Raise samples.",
        )
