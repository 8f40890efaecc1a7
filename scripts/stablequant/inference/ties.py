"""Equal values, which a stable law never gives, and which can leave its likelihood unbounded."""

from typing import NamedTuple

import numpy as np

from ..core.arguments import Array

# Both are judgements of what is worth an analyst's attention.
MANY_TIES = 0.02  # the share of the series that has one value
FEW_TIES = 3  # values; so many equal ones are never remarked on


class Commonest(NamedTuple):
    """The commonest value of a series."""

    value: float
    tied: int  # how many values equal it
    n: int
    gap: float  # to the nearest other value

    @property
    def is_heap(self) -> bool:
        return self.tied > max(MANY_TIES * self.n, FEW_TIES)

    def draws_in(self, alpha: float, gamma: float, converged: bool) -> bool:
        """Whether a search of the likelihood that ended here was shrinking the law onto the value.

        Each of its k ties then gains log(1/γ), and each of the other n - k values loses α times
        that. So the likelihood has no bound if k > α (n - k), though it may have a local maximum.
        """
        is_unbounded = self.tied > alpha * (self.n - self.tied)
        return is_unbounded and (gamma < self.gap or not converged)

    def no_maximum(self) -> str:
        return (
            f"the likelihood has no maximum, because {self.tied} of the {self.n} values "
            f"({self.tied / self.n:.0%}) are tied at {self.value:.15g}, and a stable law has no "
            "ties. If that value stands for something else, such as no record or no event, fit the "
            "other values alone. If the ties come from rounding, the data are too coarse"
        )


@np.errstate(over="ignore")
def commonest(x: Array) -> Commonest:
    values, counts = np.unique(x, return_counts=True)
    k = int(counts.argmax())
    gap = np.diff(values[max(k - 1, 0) : k + 2]).min(initial=np.inf)
    return Commonest(float(values[k]) or 0.0, int(counts[k]), x.size, float(gap))  # and not -0
