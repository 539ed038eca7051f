"""Growth after von Bertalanffy, weight from length, and the scale on which a fit measures its errors."""

from dataclasses import dataclass

import numpy as np

from clupea_models.core.scenario import Floats

PARAMETERS = ("asymptote", "k", "t0")
Held = dict[str, float]
Numbers = float | Floats


def length_at_age(age: Numbers, linf: Numbers, k: Numbers, t0: Numbers) -> Floats:
    """L = Linf (1 - exp(-K (age - t0))), which is negative before t0."""
    return np.asarray(linf * -np.expm1(-k * (age - t0)))


def weight_at_age(age: Numbers, winf: Numbers, k: Numbers, t0: Numbers, b: float = 3) -> Floats:
    """W = Winf (1 - exp(-K (age - t0)))^b. Fish younger than t0 weigh nothing."""
    return weight_at_length(np.maximum(length_at_age(age, 1, k, t0), 0), winf, b)


def grown_length(start: Numbers, linf: Numbers, k_time: Numbers) -> Floats:
    """The same curve from a known length on. `k_time` is K summed over the time since."""
    return np.asarray(start - (linf - start) * np.expm1(-k_time))


def weight_at_length(length: Numbers, a: Numbers, b: float = 3) -> Floats:
    """W = a L^b. Where b is 3, a is the condition factor."""
    return np.asarray(a * length * length * length if b == 3 else a * length**b)


@dataclass(frozen=True)
class Form:
    """size = root ** `power`, where the root (a length, or the cube root of a weight) is the plain curve.

    The response is what least squares compares: the size, or under lognormal errors its logarithm.
    """

    power: int = 1
    lognormal: bool = False

    @property
    def is_linear(self) -> bool:
        return self.power == 1 and not self.lognormal

    def root(self, size: Floats) -> Floats:
        return size if self.power == 1 else np.cbrt(size)

    def size(self, root: Floats) -> Floats:
        return root if self.power == 1 else root * root * root

    def response(self, size: Floats) -> Floats:
        return np.log(size) if self.lognormal else size

    def root_of_response(self, response: Floats) -> Floats:
        return self.root(np.exp(response) if self.lognormal else response)

    def response_of_root(self, root: Floats) -> Floats:
        return self.response(self.size(root))

    def derivatives(self, root: Floats) -> tuple[Floats, Floats]:
        """The first and second derivatives of the response with respect to the root."""
        if self.lognormal:
            return self.power / root, -self.power / root**2
        if self.power == 1:
            return np.ones_like(root), np.zeros_like(root)
        return 3 * root**2, 6 * root


def size_at_age(age: Floats, parameters: Floats, form: Form) -> Floats:
    """asymptote (1 - exp(-K (age - t0))) for length, with the bracket cubed for weight."""
    asymptote, k, t0 = parameters
    size: Floats = asymptote * form.size(length_at_age(age, 1, k, t0))
    return size


def size_gradient(age: Floats, parameters: Floats, form: Form) -> Floats:
    """The derivatives of size, a row an age and a column a parameter."""
    asymptote, k, t0 = parameters
    grown = length_at_age(age, 1, k, t0)
    steepness = asymptote * form.power * grown ** (form.power - 1) * np.exp(-k * (age - t0))
    return np.column_stack([form.size(grown), steepness * (age - t0), -steepness * k])
