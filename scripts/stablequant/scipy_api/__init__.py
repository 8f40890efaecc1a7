"""`levy_stable`: our law and our maximum likelihood, behind SciPy's interface."""

from .stand_in import FrozenLevyStable, LevyStable

__all__ = ["FrozenLevyStable", "LevyStable", "levy_stable"]

# Pickles name the classes here, so the files behind them are free to move.
LevyStable.__module__ = FrozenLevyStable.__module__ = __name__

levy_stable = LevyStable()
