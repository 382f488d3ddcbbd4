"""What a claim is: a statement, a check, and the fault that we expect the check to find, if any."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from .exam import Exam

Check = Callable[["Exam"], None]
FaultKind = Literal[
    "false statement",
    "flawed pseudocode",
    "gap in a proof",
    "degenerate case",
    "loose wording",
    "typo",
]


@dataclass(frozen=True)
class Fault:
    kind: FaultKind
    cause: str
    repair: str
    corrected: tuple[str, ...]
    """The claims that hold in its place."""


@dataclass(frozen=True)
class Claim:
    id: str
    title: str
    statement: str
    formula: str
    fault: Fault | None = None
    asymptotic: bool = False
    """The statement is about growth, and the check is of finite inequalities behind it."""

    @property
    def documented(self) -> str:
        """Compared with the computed status for the exit code. No check can see it."""
        return "refuted" if self.fault else "confirmed"


def claim(
    id: str,
    title: str,
    statement: str,
    formula: str,
    *,
    fault: Fault | None = None,
    asymptotic: bool = False,
) -> Callable[[Check], Check]:
    """Mark a function as the check of a claim. The catalogue finds it in its module."""

    def mark(check: Check) -> Check:
        check.claim = Claim(id, title, statement, formula, fault, asymptotic)  # type: ignore[attr-defined]
        return check

    return mark
