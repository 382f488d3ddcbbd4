"""Networks as a table with a `source` and a `target` column."""

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from ..errors import InputError, brief
from ..exact import parse_number
from .network import MAX_EDGES, NetworkFile
from .rows import Row, header_name, read_rows

_HEADINGS = (("source", "target"), ("from", "to"))
_MISSING = {"?", "-", "na", "n/a", "#n/a", "#ref!", "nan", "null"}
# Not 1.000 or 1,000, which are one in some countries and a thousand in others.
_WHOLE = re.compile(r"\d{1,18}([.,]00?)?|\d{1,3}( \d{3}){1,5}|\d([.,]\d{1,18})?[eE]\+\d\d?", re.A)


def read_edge_list(path: str | Path) -> NetworkFile:
    """Other columns are ignored, and so is a title above the header."""
    rows = iter(read_rows(path))
    header, headings = _find_header(rows, path)
    columns = [header.index(name) for name in headings]
    direction = header.index("type") if "type" in header else None  # as Gephi writes it

    edges, first_line = [], dict[str, int]()
    for line, cells in rows:
        place = f"{path}:{line}"
        if len(cells) > len(header):
            raise InputError(
                f"{place}: the row has {len(cells)} cells, but the header has {len(header)}"
            )
        cells += [""] * (len(header) - len(cells))
        source, target = (cells[column] for column in columns)
        if (header_name(source), header_name(target)) == headings:
            continue  # the header again, where two files were joined
        for heading, vertex in zip(headings, (source, target), strict=True):
            if not vertex or vertex.casefold() in _MISSING:
                marker = f" ({vertex} marks a missing value; rename a vertex of that name)"
                raise InputError(f"{place}: the row has no {heading}{marker if vertex else ''}")
            first_line.setdefault(vertex, line)
        if direction is not None and header_name(cells[direction]) == "undirected":
            raise InputError(f"{place}: the edge is undirected; give each direction a row")
        edges.append((source, target))
        if len(edges) > MAX_EDGES:
            break
    names = _vertex_names(first_line, path)
    return NetworkFile([(names[source], names[target]) for source, target in edges])


def _find_header(rows: Iterator[Row], path: str | Path) -> tuple[list[str], tuple[str, str]]:
    for line, cells in rows:
        names = [header_name(cell) for cell in cells]
        if headings := next((pair for pair in _HEADINGS if set(pair) <= set(names)), None):
            if twice := [name for name in headings if names.count(name) > 1]:
                raise InputError(f"{path}:{line}: there are two {twice[0]} columns")
            return names, headings
    raise InputError(f"{path} has no header with a `source` and a `target` column")


def _vertex_names(first_line: dict[str, int], path: str | Path) -> dict[str, str]:
    """The vertex that each cell means. A slip in spelling would cut the network in silence."""
    names = {cell: cell for cell in first_line}
    if all(map(_digits, names)):  # a spreadsheet may have formatted numbered vertices
        names = {cell: _digits(cell) for cell in names}
    seen: dict[str, str] = {}
    for cell, name in names.items():
        twin = seen.setdefault(_look(name), cell)
        if names[twin] != name:
            raise InputError(
                f"{path}:{first_line[cell]}: is {brief(cell)} the vertex {brief(twin)} of line "
                f"{first_line[twin]}? Spell them alike, or give one another name"
            )
    return names


def _digits(cell: str) -> str:
    """A whole number in plain digits, or nothing if the cell is not clearly one."""
    if not _WHOLE.fullmatch(cell):
        return ""
    if cell.isdigit():
        return cell  # with its leading zeros, as in a postcode
    value = parse_number(cell.replace(",", ".").replace(" ", ""))
    return str(value) if isinstance(value, int) else ""


def _look(name: str) -> str:
    """The same for names that differ only in case, spacing, a full stop or a number's format."""
    plain = " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".")
    if re.fullmatch(r"\d{1,3}([.,']\d{3})+", plain):
        plain = re.sub(r"\D", "", plain)
    return _digits(plain).lstrip("0") or ("0" if _digits(plain) else plain)
