"""Tables for `hunt`, drawn a cell at a time, so that their size costs nothing."""

import itertools
import math
from collections.abc import Mapping
from typing import Any

from .mixed import Profile
from .payoffs import Cell
from .problem import Strategic

MOST_CELLS_IN_FULL = 400


def table_json(problem: Strategic, cells: Mapping[Profile, Cell]) -> dict[str, Any]:
    """A whole game with these cells. A small one is an ordinary game file."""
    filler = problem.payoffs.cell_with(0, best=False)
    assert filler is not None
    written = problem.answer_json
    if math.prod(problem.shape) > MOST_CELLS_IN_FULL:
        listed = [[list(at), written(cell)] for at, cell in cells.items() if cell != filler]
        return {"cells": listed, "elsewhere": written(filler)}
    if problem.players > 2:
        profiles = itertools.product(*map(range, problem.shape))
        payoffs = [written(cells.get(profile, filler)) for profile in profiles]
        return {"shape": list(problem.shape), "payoffs": payoffs}
    rows, columns = map(range, problem.shape)
    return {
        name: [[str(cells.get((i, j), filler)[player]) for j in columns] for i in rows]
        for player, name in enumerate(("row", "column"))
    }
