"""TNTP road networks, whose links have the Bureau of Public Roads cost

free-flow time · (1 + B · (load / capacity)^power)
"""

import re
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError, brief
from ..exact import Number, parse_number, tidy
from .files import read_text
from .network import MAX_EDGES, Delay, NetworkFile

MAX_POWER = 20
_COLUMNS = ("init node", "term node", "capacity", "length", "free-flow time", "B", "power")
_ALL_FIELDS = 10  # then speed, toll and type, which costs do not use
_LONGEST_NUMBER = 200  # in bits; a capacity is raised to a power


class _Link(NamedTuple):
    place: str
    fields: int
    source: int
    target: int
    capacity: Number
    time: Number
    b: Number
    power: Number


def read_tntp(path: str | Path) -> NetworkFile:
    metadata: dict[str, tuple[str, str]] = {}
    links: list[_Link] = []
    for number, found in enumerate(re.finditer(r".*\n|.+", read_text(path)), 1):
        place, line = f"{path}:{number}", found[0].partition("~")[0].strip()
        if tag := re.match(r"<([^<>]*)>(.*)", line):
            metadata[" ".join(tag[1].upper().split())] = (tag[2].strip(), place)
        elif line.strip(";") and (metadata or line[0].isdigit()):  # a title may come first
            links.append(_read_link(line, place))
            if min(links[-1].fields, _ALL_FIELDS) != min(links[0].fields, _ALL_FIELDS):
                raise InputError(
                    f"{place}: the link has {links[-1].fields} fields, "
                    f"but the first has {links[0].fields}"
                )
            if len(links) > MAX_EDGES:
                raise InputError(f"{path} has more than {MAX_EDGES:,} edges")

    def stated(key: str, default: int) -> int:
        return _whole(*metadata[key], f"<{key}>") if key in metadata else default

    if (declared := stated("NUMBER OF LINKS", len(links))) != len(links):
        raise InputError(f"{path} declares {declared:,} links, but lists {len(links):,}")
    first_through = stated("FIRST THRU NODE", 0)
    return NetworkFile(
        [(link.source, link.target) for link in links],
        lengths=[link.time for link in links],
        zones={link.source for link in links if 0 < link.source < first_through},
        delays=lambda: [_delay(link) for link in links],
    )


def _read_link(line: str, place: str) -> _Link:
    row, _, after = line.partition(";")
    if after.strip("; \t"):
        raise InputError(f"{place}: a semicolon must end the link, but {brief(after)} follows")
    cells, between_tabs = row.split(), row.strip().split("\t")[: len(_COLUMNS)]
    # With every field there, doubled tabs only align them.
    if len(cells) < _ALL_FIELDS and not all(cell.strip() for cell in between_tabs):
        raise InputError(f"{place}: a column is empty")
    if len(cells) < len(_COLUMNS):
        raise InputError(f"{place}: a link needs {', '.join(_COLUMNS)}, but has {brief(line)}")
    source, target = (_whole(cells[i], place, _COLUMNS[i]) for i in (0, 1))
    amounts = (_amount(cells[i], place, _COLUMNS[i]) for i in (2, 4, 5, 6))
    return _Link(place, len(cells), source, target, *amounts)


def _amount(cell: str, place: str, what: str) -> Number:
    try:
        value = parse_number(cell)
    except ValueError as error:
        raise InputError(f"{place}: {what}: {error}") from None
    if value < 0:
        raise InputError(f"{place}: {what} is negative")
    if max(value.numerator, value.denominator).bit_length() > _LONGEST_NUMBER:
        raise InputError(f"{place}: {what} has more than 60 digits")
    return value


def _whole(cell: str, place: str, what: str) -> int:
    if not isinstance(value := _amount(cell, place, what), int):
        raise InputError(f"{place}: {what} must be a whole number, not {brief(cell)}")
    return value


def _delay(link: _Link) -> Delay:
    if link.b == 0 or link.time == 0:
        return link.time, 0, 0
    if not isinstance(link.power, int) or link.power > MAX_POWER:
        raise InputError(
            f"{link.place}: exact costs need a whole power up to {MAX_POWER}, "
            f"not {float(link.power):g}"
        )
    if link.capacity == 0:
        raise InputError(f"{link.place}: the capacity is 0")
    return link.time, tidy(Fraction(link.time * link.b) / link.capacity**link.power), link.power
