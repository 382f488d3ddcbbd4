"""A game on which an algorithm fails, as `hunt` and `prove` both report it."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from .. import text
from ..errors import InputError
from ..exact import count_argument
from ..family import Problem
from ..formats.certificate import new_certificate, write_certificate
from ..harness import ALGORITHM, Player, answer_from
from ..matching import match
from ..registry import find_player, player_name
from ..result import MatchResult
from .ground import ground_of
from .snippet import regression_test

NO_END = ("loop", "deadline")
_MOST_QUERIES_SAVED = 1000


@dataclass(frozen=True)
class Trial:
    """An algorithm, and the terms on which it is tried."""

    problem: Problem
    algorithm: str | Player
    budget: int | None
    seed: int

    @classmethod
    def of(cls, problem: Problem, algorithm: str | Player, budget: Any, seed: int) -> Self:
        find_player(ALGORITHM, algorithm, problem, seed)
        budget = None if budget is None else count_argument("budget", budget, least=0)
        return cls(problem, algorithm, budget, seed)

    @property
    def name(self) -> str:
        return player_name(self.algorithm)

    def player(self) -> Player:
        return find_player(ALGORITHM, self.algorithm, self.problem, self.seed)

    def match(self, game: Any, timeout: float | None) -> MatchResult:
        """An ordinary match against a game in JSON form."""
        adversary = answer_from(ground_of(self.problem).read(game))
        terms = {"budget": self.budget, "seed": self.seed, "timeout": timeout}
        return match(self.problem, self.algorithm, adversary, **terms)  # type: ignore[arg-type]

    def reproduce(self, game: Any, timeout: float | None) -> Counterexample | None:
        """The algorithm's failure on this game, provided that a second match shows it too."""
        result = self.match(game, timeout)
        if result.verdict == "confirmed" or result.blame == "adversary":
            return None
        if result.rule != "deadline":  # how far a run gets by then is a matter of chance
            again = self.match(game, timeout)
            if _gist(again) != _gist(result):
                return None
        return Counterexample(self, game, result)


def _gist(result: MatchResult) -> Any:
    return result.verdict, result.rule, result.transcript, result.output


@dataclass(frozen=True, repr=False)
class Counterexample:
    trial: Trial
    game: Any
    """The whole game, as JSON data."""
    result: MatchResult
    """The match against it."""

    def witness_json(self) -> Any:
        """The referee's refuting game; for any other failure, the game that was played."""
        witness = self.result.witness
        return self.game if witness is None else self.trial.problem.witness_json(witness)

    def certificate(self) -> dict[str, Any]:
        trial, result, problem = self.trial, self.result, self.trial.problem
        replay = {"replay": {"game": self.game, "budget": trial.budget, "seed": trial.seed}}
        if result.has_certificate:
            return result.certificate() | replay
        shown = result.transcript[: _MOST_QUERIES_SAVED if result.rule in NO_END else None]
        return new_certificate(
            "failure",
            problem,
            algorithm=result.algorithm,
            rule=result.rule,
            reason=result.reason,
            **({"budget": trial.budget} if result.rule == "budget" else {}),
            transcript=[
                {"query": problem.query_json(query), "answer": problem.answer_json(answer)}
                for query, answer in shown
            ],
            **replay,
        )

    def pytest_test(self) -> str:
        """A test to paste, which fails until the algorithm is right on this game."""
        trial = self.trial
        return regression_test(trial.problem, trial.algorithm, self.game, trial.budget, trial.seed)

    def lines(self) -> list[list[str]]:
        problem, result = self.trial.problem, self.result
        blocks = [problem.show(result.transcript, result.output)]
        if result.witness is not None:
            blocks.append(problem.show_witness(result.transcript, result.witness))
        return [*blocks, ["A test to paste into a file for pytest:"], [self.pytest_test()]]


@dataclass(frozen=True, kw_only=True, repr=False)
class Inquiry:
    """What the results of `hunt` and `prove` share."""

    verdict: str
    reason: str
    problem: Problem
    algorithm: str
    location: str | None = None
    """The line of the algorithm that the reason speaks of, as `file:line`."""
    counterexample: Counterexample | None = None

    @property
    def witness(self) -> Any:
        """The referee's refuting game; for any other failure, the game that was played."""
        if (found := self.counterexample) is None:
            return None
        refuting = found.result.witness
        return ground_of(self.problem).read(found.game) if refuting is None else refuting

    def certificate(self) -> dict[str, Any]:
        """Evidence of the failure, for the kernel."""
        if self.counterexample is None:
            raise InputError(f"only a failure has a certificate, and this is {self.verdict!r}")
        return self.counterexample.certificate()

    def save(self, path: str | Path) -> None:
        """Write the certificate."""
        write_certificate(path, self.certificate())

    def to_json(self) -> dict[str, Any]:
        data = {
            "verdict": self.verdict,
            "reason": self.reason,
            "problem": self.problem.to_json(),
            "algorithm": self.algorithm,
            "witness": None,
        }
        optional: dict[str, Any] = {"location": self.location}
        if found := self.counterexample:
            output = found.result.output
            optional |= {
                "witness": found.witness_json(),
                "game": found.game,
                "output": None if output is None else self.problem.output_json(output),
                "rule": found.result.rule,
                "blame": ALGORITHM if self.verdict == "foul" else None,
                "test": found.pytest_test(),
            }
        return data | {key: value for key, value in optional.items() if value is not None}

    def _facts(self) -> list[tuple[str, str]]:
        return []

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.verdict}: {self.reason}>"

    def __str__(self) -> str:
        facts = [("Problem", self.problem.describe()), ("Algorithm", self.algorithm)]
        facts += self._facts()
        if self.counterexample is None:
            facts += [
                (f"{bound.side.capitalize()} bound", f"{bound.queries:,} ({bound.source})")
                for bound in self.problem.bounds()
            ]
        blocks = [
            [f"{self.verdict.upper()}: {text.printable(self.reason)}"],
            text.table(facts),
            *(self.counterexample.lines() if self.counterexample else []),
        ]
        return "\n\n".join("\n".join(block) for block in blocks if block)
