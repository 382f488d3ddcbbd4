"""Networks as a table with a `source` and a `target` column."""

from pathlib import Path

from ..errors import InputError
from .network import MAX_EDGES, NetworkFile
from .rows import header_name, read_rows

_HEADINGS = (("source", "target"), ("from", "to"))


def read_edge_list(path: str | Path) -> NetworkFile:
    """Other columns are ignored, and so is a title above the header."""
    rows = iter(read_rows(path))
    for line, header in rows:
        names = [header_name(cell) for cell in header]
        if headings := next((pair for pair in _HEADINGS if set(pair) <= set(names)), None):
            if twice := [name for name in headings if names.count(name) > 1]:
                raise InputError(f"{path}:{line}: there are two {twice[0]} columns")
            break
    else:
        raise InputError(f"{path} has no header with a `source` and a `target` column")
    columns = [names.index(name) for name in headings]
    direction = names.index("type") if "type" in names else None  # as Gephi writes it

    edges = []
    for line, cells in rows:
        if len(cells) > len(header):
            raise InputError(
                f"{path}:{line}: the row has {len(cells)} cells, but the header has {len(header)}"
            )
        cells += [""] * (len(header) - len(cells))
        source, target = (cells[column] for column in columns)
        if (header_name(source), header_name(target)) == headings:
            continue  # the header again, where two files were joined
        if not (source and target):
            raise InputError(f"{path}:{line}: the row has no {headings[bool(source)]}")
        if direction is not None and header_name(cells[direction]) == "undirected":
            raise InputError(f"{path}:{line}: the edge is undirected; give each direction a row")
        edges.append((source, target))
        if len(edges) > MAX_EDGES:
            break
    return NetworkFile(edges)
