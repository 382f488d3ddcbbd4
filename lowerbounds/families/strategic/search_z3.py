"""The last resort: ask Z3 whether every form can be at most 0, in a process that can be killed."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from ...deadline import seconds_left
from ...exact import over_common_denominator
from ...isolation import Killed, isolated
from ...searching.space import Safe, Unsafe

QUICK_SECONDS, PATIENT_SECONDS = 1.0, 20.0


def ask_z3(forms: Any, exact_equilibrium: bool, patient: bool) -> Safe | Unsafe | None:
    """None if it gives up, or finds only an irrational profile."""
    import z3  # noqa: F401 (here, so that each child need not load it again)

    from .search_safe import safe_at

    seconds = PATIENT_SECONDS if patient else QUICK_SECONDS
    try:
        found = isolated(
            lambda: _solve(forms, exact_equilibrium), min(seconds, seconds_left() or seconds)
        )
    except Killed:
        return None
    if found == "unsat":
        return Unsafe({"solver": "z3"})
    return None if found is None else safe_at(forms, found)


def _solve(forms: Any, exact_equilibrium: bool) -> Any:
    import z3

    shape = forms.shape[1:]
    mixes = [[z3.Real(f"x_{p}_{s}") for s in range(size)] for p, size in enumerate(shape)]
    solver = z3.Solver()
    for mix in mixes:
        solver.add(z3.Sum(mix) == 1, *(x >= 0 for x in mix))
    for form in forms:
        terms = (
            math.prod((mix[s] for mix, s in zip(mixes, at, strict=True)), start=z3.RealVal(value))
            for at, value in np.ndenumerate(form)
            if value
        )
        solver.add(z3.Sum([z3.RealVal(0), *terms]) <= 0)
    outcome = solver.check()
    if outcome != z3.sat:
        return "unsat" if outcome == z3.unsat else None
    values = [[solver.model().eval(x, model_completion=True) for x in mix] for mix in mixes]
    # Rounding an irrational point may still land in the safe set; the caller tests it.
    near = [[v if z3.is_rational_value(v) else v.approx(12) for v in mix] for mix in values]
    return [over_common_denominator([Fraction(v.as_string()) for v in mix])[0] for mix in near]
