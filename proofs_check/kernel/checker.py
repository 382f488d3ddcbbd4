"""Send a certificate to the check for its kind and family."""

import importlib
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .reading import Finding, Invalid, Node, Unreadable, load

VERSIONS = (1,)

# kind -> family -> the module whose function `check_KIND` decides it. None is any other family.
CHECKS: dict[str, dict[str | None, str]] = {
    "match": {
        "bimatrix": "tables",
        "strategic": "tables",
        "graphical": "graphical",
        "links": "links",
        "dag": "dag",
    },
    "search": {None: "search"},
    "failure": {None: "failure"},
    "audit": {None: "audit"},
    "perturbation": {"bimatrix": "perturbation"},
}


@dataclass(frozen=True)
class Outcome:
    status: str
    """`valid`, `partial` (some of it is taken on trust), `invalid` or `unreadable`."""
    statement: str
    """What was verified, or why nothing was."""
    trusted: tuple[str, ...] = ()

    def line(self, path: str) -> str:
        line = f"{self.status.upper()} {path}: {self.statement}"
        line += "".join(f" NOT CHECKED: {part}" for part in self.trusted)
        return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in line)


def check(certificate: Any) -> Outcome:
    """The outcome for a certificate that is already JSON data."""
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)  # `reading` limits what comes in; sums of it may be longer
    try:
        finding = _verify(Node(certificate, "certificate"))
    except Invalid as error:
        return Outcome("invalid", str(error))
    except Unreadable as error:
        return Outcome("unreadable", str(error))
    finally:
        sys.set_int_max_str_digits(digits)
    return Outcome("partial" if finding.trusted else "valid", finding.statement, finding.trusted)


def check_file(path: str | Path) -> Outcome:
    try:
        return check(load(path))
    except Unreadable as error:
        return Outcome("unreadable", str(error))


def check_files(paths: Sequence[str]) -> tuple[int, list[Outcome]]:
    """The exit status, which is 0 only if every file is valid in full, and each outcome."""
    outcomes = [check_file(path) for path in paths]
    found = {outcome.status for outcome in outcomes}
    ranked = (("invalid", 1), ("unreadable", 2), ("partial", 3))
    return next((status for name, status in ranked if name in found), 0), outcomes


def _verify(certificate: Node) -> Finding:
    data = certificate.value
    if not isinstance(data, dict) or data.get("format") != "lowerbounds-certificate":
        raise Unreadable("this is not a lowerbounds certificate; write one with --out")
    if type(data.get("version")) is not int or data["version"] not in VERSIONS:
        raise Unreadable(
            f"this release reads format versions up to {VERSIONS[-1]}, "
            f"not {str(data.get('version'))[:20]}"
        )
    kind = certificate["kind"].choice(*CHECKS)
    family = certificate["problem"]["family"].text()
    module = CHECKS[kind].get(family) or CHECKS[kind].get(None)
    if module is None:
        raise Unreadable(f"the kernel has no definition of the family {family[:40]!r}")
    verify = getattr(importlib.import_module(f".{module}", __package__), f"check_{kind}")
    return verify(certificate)  # type: ignore[no-any-return]
