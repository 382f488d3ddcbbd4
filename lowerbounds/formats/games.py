"""Read a strategic game from a file of any supported kind."""

import itertools
import math
import os
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..exact import Number, exact
from .files import read_json
from .nfg import read_nfg
from .numerals import is_unobserved
from .payoff_rows import read_payoff_rows
from .table import PayoffTable, require_modest

_UNSUPPORTED = (".efg", ".gbt", ".npy", ".ods", ".parquet", ".pickle", ".pkl", ".gz", ".zip")


def read_game(
    path: str | Path, *, means: bool = False, decimal: str | None = None, sheet: str | None = None
) -> PayoffTable:
    """The suffix decides the format. The options are for tables with a row per profile."""
    suffix = Path(path).suffix.lower()
    if suffix in _UNSUPPORTED:
        raise InputError(f"{path}: save the game as .csv, .tsv, .xlsx, .nfg, .json or .npz")
    if suffix not in (".nfg", ".json", ".npz"):
        return read_payoff_rows(path, means=means, decimal=decimal, sheet=sheet)
    _refuse_row_options(str(path), means=means, decimal=decimal, sheet=sheet)
    if suffix == ".nfg":
        return read_nfg(path)
    if suffix == ".json":
        return table_from_json(read_json(path, allow_nan=True), str(path))
    from .arrays import read_npz

    return read_npz(path)


def as_table(source: Any, **options: Any) -> PayoffTable:
    """A path, an array per player with NaN where unobserved, or a Nashpy or pygambit game.

    >>> as_table(([[1, None]], [[0.1, 2]])).cells
    {(0, 0): (1, Fraction(1, 10)), (0, 1): (None, 2)}
    """
    if isinstance(source, str | os.PathLike):
        return read_game(os.fspath(source), **options)
    _refuse_row_options("a Python object", **options)
    if isinstance(source, PayoffTable):
        return source
    if isinstance(source, dict) and "shape" in source:
        return table_from_json(source, "the game")
    from .arrays import table_from_object

    return table_from_object(source)


def _refuse_row_options(place: str, **options: Any) -> None:
    for name, value in options.items():
        if value:
            raise InputError(f"{name} is an option for CSV, TSV and xlsx tables, not for {place}")


def table_from_json(data: Any, place: str) -> PayoffTable:
    """Two matrices, or a shape and a list of cells with the last strategy varying fastest."""
    if isinstance(data, dict) and {"row", "column"} <= data.keys():
        return table_from_matrices(data["row"], data["column"], place)
    if not isinstance(data, dict) or not {"shape", "payoffs"} <= data.keys():
        raise InputError(f'{place}: expected "row" and "column", or "shape" and "payoffs"')
    shape = data["shape"]
    if not isinstance(shape, list) or any(type(size) is not int for size in shape):
        raise InputError(f"{place}: shape must be a list of whole numbers")
    require_modest(shape, place)
    cells = _matrix(data["payoffs"], f"{place}: payoffs")
    if (len(cells), len(cells[0])) != (math.prod(shape), len(shape)):
        raise InputError(f"{place}: payoffs must hold {math.prod(shape)} lists of {len(shape)}")
    profiles = itertools.product(*map(range, shape))
    return PayoffTable(tuple(shape), dict(zip(profiles, map(tuple, cells), strict=True)))


def table_from_matrices(row: Any, column: Any, place: str) -> PayoffTable:
    first, second = _matrix(row, f"{place}: row"), _matrix(column, f"{place}: column")
    shape, other = (len(first), len(first[0])), (len(second), len(second[0]))
    if shape != other:
        raise InputError(
            f"{place}: row is {shape[0]} × {shape[1]}, but column is {other[0]} × {other[1]}"
        )
    require_modest(shape, place)
    cells: dict[tuple[int, ...], tuple[Number | None, ...]] = {
        (i, j): (first[i][j], second[i][j]) for i in range(shape[0]) for j in range(shape[1])
    }
    return PayoffTable(shape, cells)


def _matrix(data: Any, place: str) -> list[list[Number | None]]:
    if not isinstance(data, list) or not data or not all(isinstance(r, list) and r for r in data):
        raise InputError(f"{place} must be a list of non-empty lists")
    for i, row in enumerate(data):
        if len(row) != len(data[0]):
            raise InputError(f"{place}[{i}] has {len(row)} entries, but [0] has {len(data[0])}")
    return [
        [_payoff(entry, f"{place}[{i}][{j}]") for j, entry in enumerate(row)]
        for i, row in enumerate(data)
    ]


def _payoff(entry: Any, place: str) -> Number | None:
    if isinstance(entry, bool):
        raise InputError(f"{place}: {str(entry).lower()} is not a number")
    try:
        unobserved = entry is None or (isinstance(entry, str) and is_unobserved(entry))
        return None if unobserved else exact(entry)
    except ValueError as error:
        raise InputError(f"{place}: {error}") from None
