"""Read untrusted JSON, within limits, so that every complaint names its place."""

import json
import re
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

MAX_BYTES = 256 * 2**20
MAX_NESTING = 50
MAX_DIGITS = 20_000
MAX_INTEGER = 10**18


class Invalid(Exception):
    """The certificate does not show what it says."""


class Unreadable(Exception):
    """The file is no certificate that this release can read."""


@dataclass(frozen=True)
class Finding:
    statement: str
    trusted: tuple[str, ...] = ()
    """Whatever the statement rests on that was not checked here."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Invalid(complaint)


@dataclass(frozen=True, slots=True)
class Node:
    """A JSON value that knows where it is."""

    value: Any
    place: str

    def expect(self, condition: object, wanted: str) -> None:
        if not condition:
            raise Invalid(f"{self.place} must be {wanted}")

    def __contains__(self, key: str) -> bool:
        self.expect(isinstance(self.value, dict), "an object")
        return self.value.get(key) is not None

    def __getitem__(self, key: str) -> "Node":
        require(key in self, f"{self.place} has no {key!r}")
        return Node(self.value[key], f"{self.place}.{key}")

    def items(self, length: int | None = None) -> list["Node"]:
        self.expect(isinstance(self.value, list), "a list")
        self.expect(length in (None, len(self.value)), f"a list of {length}")
        return [Node(item, f"{self.place}[{index}]") for index, item in enumerate(self.value)]

    def integer(self, low: int = 0, high: int = MAX_INTEGER) -> int:
        if type(self.value) is not int or not low <= self.value <= high:
            raise Invalid(f"{self.place} must be a whole number from {low} to {high}")
        return self.value

    def number(self) -> Fraction:
        """Text such as `-3`, `1/3` or `0.25`. No exponent, so its length bounds its size."""
        written = str(self.value) if type(self.value) is int else self.value
        self.expect(
            isinstance(written, str)
            and len(written) <= MAX_DIGITS
            and re.fullmatch(r"-?[0-9]+(/0*[1-9][0-9]*|\.[0-9]+)?", written),
            f'an exact number such as "1/3", of at most {MAX_DIGITS} digits',
        )
        return Fraction(written)

    def numbers(self, length: int | None = None) -> tuple[Fraction, ...]:
        return tuple(item.number() for item in self.items(length))

    def text(self) -> str:
        self.expect(isinstance(self.value, str), "text")
        return str(self.value)

    def flag(self) -> bool:
        self.expect(isinstance(self.value, bool), "true or false")
        return bool(self.value)

    def choice(self, *choices: str) -> str:
        self.expect(self.value in choices, " or ".join(map(repr, choices)))
        return str(self.value)


def load(path: str | Path) -> Any:
    try:
        with open(path, "rb") as file:
            too_large = Path(path).stat().st_size > MAX_BYTES
            data = b"" if too_large else file.read(MAX_BYTES + 1)
        if too_large or len(data) > MAX_BYTES:
            raise Unreadable(f"the file is larger than the limit of {MAX_BYTES // 2**20} MB")
        text = data.decode(json.detect_encoding(data))
        depth = 0
        for bracket in re.sub(r'"(?:[^"\\]|\\.)*+"?|[^\[\]{}"]+', "", text):
            depth += 1 if bracket in "[{" else -1
            if depth > MAX_NESTING:
                raise Unreadable(f"the file is nested more than {MAX_NESTING} deep")
        return json.loads(text, parse_int=_short_integer, object_pairs_hook=_without_repeats)
    except OSError as error:
        raise Unreadable(f"cannot read the file: {error.strerror}") from None
    except ValueError as error:
        raise Unreadable(f"the file is not JSON: {error}") from None


def _short_integer(written: str) -> int:
    if len(written) > 100:
        raise Unreadable("an integer has more than 100 digits")
    return int(written)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Otherwise a person and the kernel could read different values."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise Unreadable("an object gives the same field twice")
    return fields
