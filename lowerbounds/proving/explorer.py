"""Follow branches one after another, and settle each leaf."""

import math
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import z3

from ..deadline import DeadlineExceeded, expired
from ..errors import Undecided
from ..exact import Number, tidy
from ..harness import Play, Player, answer_from, play
from ..hunting.counterexample import Counterexample, Trial
from ..hunting.ground import ground_of
from ..matching import seeded
from . import polynomial as poly
from .branch import DIFFERENT_REPLAY, Branch, Ratio, Trail, Tree, position
from .denominators import cleared
from .solver import Fact
from .state import State
from .watch import Doubt, Reader, Watch, noticing_type_errors

_REPLAY_SECONDS = 1.0
_NICE_VALUES_TRIED = 24


@dataclass
class Findings:
    """What some branches showed. Each finding comes with its branch's position."""

    branches: int = 0
    queries: int = 0
    doubt: tuple[tuple[int, ...], Doubt] | None = None
    ending: tuple[tuple[int, ...], Counterexample | Doubt] | None = None
    """A failure, or a branch with no end. Later branches no longer matter."""
    unexplored: list[Trail] = field(default_factory=list)

    def absorb(self, other: "Findings") -> None:
        self.branches += other.branches
        self.queries = max(self.queries, other.queries)
        self.doubt = _earlier(self.doubt, other.doubt)
        self.ending = _earlier(self.ending, other.ending)
        self.unexplored += other.unexplored

    def matters(self, trail: Trail) -> bool:
        return self.ending is None or position(trail) < self.ending[0]


def _earlier(first: Any, second: Any) -> Any:
    return second if first is None or (second is not None and second[0] < first[0]) else first


class _Probability(z3.ArithRef):  # type: ignore[misc]
    """An encoding skips the probabilities that are false, and this one may be positive."""

    def __bool__(self) -> bool:
        return True


class Explorer:
    def __init__(self, trial: Trial, algorithm: Player, branch_seconds: float | None) -> None:
        self.trial, self.algorithm, self.branch_seconds = trial, algorithm, branch_seconds
        self.game = trial.problem.symbolic_game()
        self.tree = Tree(self.game)
        self._refutations: dict[Hashable, Fact] = {}
        self._reader, self._state = Reader(), State(algorithm)

    def explore(self, findings: Findings, seconds: float) -> None:
        """Work through `findings.unexplored`, last first, for about this long."""
        ends = time.monotonic() + seconds
        self.tree.solver.watch_the_clock()
        while findings.unexplored and findings.ending is None and not expired():
            branch = Branch(self.tree, findings.unexplored[-1])
            with seeded(self.trial.seed):
                played = self._timed(branch.follow, self.algorithm, self.trial.budget)
            self._look_for_traces(branch)
            here = position(tuple(self.tree.steps))
            try:
                found = self._settle(branch, played)
            except Undecided as error:
                if expired():
                    raise DeadlineExceeded from None
                found = branch.first_doubt or Doubt(str(error))
            if isinstance(found, Counterexample) or (found and branch.endless):
                findings.ending = here, found
            elif found:
                findings.doubt = _earlier(findings.doubt, (here, found))
            findings.queries = max(findings.queries, len(played.transcript))
            findings.branches += 1
            findings.unexplored[-1:] = branch.siblings  # last, as a deadline may come at any line
            if time.monotonic() > ends:
                return

    def _look_for_traces(self, watch: Watch) -> None:
        if variable := self._state.changed():
            what = f"keeps state between runs (in {variable.name}), so a fresh run may differ"
            watch.doubt(what, variable.location)

    def _timed(self, run: Callable[..., Play], *arguments: Any) -> Play:
        """A play is stopped by its own deadline or by the whole proof's, which is not its fault."""
        started = time.monotonic()
        played = run(*arguments, self.branch_seconds)
        in_time = time.monotonic() - started < (self.branch_seconds or math.inf)
        if expired() or (in_time and played.stop and played.stop.rule == "deadline"):
            raise DeadlineExceeded
        return played

    def _settle(self, branch: Branch, played: Play) -> Counterexample | Doubt | None:
        """None if the output is right for every game that leads down the branch."""
        solver, stop = self.tree.solver, played.stop
        if stop is None and not branch.abandoned:
            refutation = self._refutation(branch, played)
            if not solver.allows(refutation):
                return self._cross_check(branch, played)
            solver.push(refutation)
        nice = ground_of(self.trial.problem).nice_values()[:_NICE_VALUES_TRIED]
        values = solver.simplest_values(len(branch.numbers), nice)
        found = self._replayed(dict(zip(branch.numbers, values, strict=True)), branch.endless)
        if found and (branch.endless or found.result.verdict != "undecided"):
            return found
        if branch.first_doubt is None and stop and stop.verdict == "undecided":
            return Doubt(stop.reason)
        return branch.first_doubt or Doubt(f"the algorithm {DIFFERENT_REPLAY}", branch.line())

    def _refutation(self, branch: Branch, played: Play) -> Fact:
        """Some game of the class gives these answers and refutes the output, as in a match."""
        queries, places = tuple(query for query, _ in played.transcript), tuple(branch.numbers)
        if (key := (queries, places, played.output)) not in self._refutations:
            solver = self.tree.solver
            numbers = {place: solver.variable(index) for index, place in enumerate(places)}
            bottoms: list[z3.ArithRef] = []

            def as_term(ratio: Ratio) -> z3.ArithRef:
                bottoms.append(solver.term(ratio.bottom))
                quotient = solver.term(ratio.top) / bottoms[-1]
                return _Probability(quotient.ast)

            transcript = [(q, self.game.answer(q, numbers.__getitem__)) for q in queries]
            encoding = self.trial.problem.encode(transcript, _filled(played.output, as_term))
            refuted = cleared(encoding.refuted, bottoms) if bottoms else encoding.refuted
            formula = z3.And(*encoding.rules, *encoding.answers, refuted)
            self._refutations[key] = Fact(formula, linear=not bottoms)
        return self._refutations[key]

    def _cross_check(self, branch: Branch, played: Play) -> Counterexample | Doubt | None:
        """Run the branch on concrete numbers too. It must ask and return the same."""
        values = self.tree.solver.values(len(branch.numbers))
        numbers = dict(zip(branch.numbers, values, strict=True))
        adversary = answer_from(lambda query: self.game.answer(query, numbers.__getitem__))
        trial, watch = self.trial, Watch()
        with seeded(trial.seed), watch, self._reader.reading(watch):
            again = self._timed(play, trial.problem, self.algorithm, adversary, trial.budget)

        def as_number(ratio: Ratio) -> Number:
            return tidy(Fraction(*(poly.evaluate(part, values) for part in ratio)))

        expected = [query for query, _ in played.transcript], _filled(played.output, as_number)
        self._look_for_traces(watch)
        doubt = branch.first_doubt or watch.first_doubt or self._caught_error()
        if ([query for query, _ in again.transcript], again.output) == expected:
            return doubt
        found = self._replayed(numbers)
        if found and found.result.verdict != "undecided":
            return found
        return doubt or Doubt(f"the algorithm {DIFFERENT_REPLAY}", branch.line())

    def _caught_error(self) -> Doubt | None:
        """Tracing is slow, so only an algorithm that could hide an error is run under it."""
        if not self._reader.catches:
            return None
        again = Branch(self.tree, tuple(self.tree.steps))
        with seeded(self.trial.seed), noticing_type_errors(again):
            self._timed(again.follow, self.algorithm, self.trial.budget)
        return again.first_doubt

    def _replayed(
        self, numbers: dict[Hashable, Number], hurry: bool = False
    ) -> Counterexample | None:
        """The failure that an ordinary match shows on this game, if it shows the same one twice."""
        game, watch = self.game.game_json(numbers), Watch()
        with watch:
            found = self.trial.reproduce(game, _REPLAY_SECONDS if hurry else self.branch_seconds)
        if expired():
            raise DeadlineExceeded
        return None if watch.abandoned else found


def _filled(output: Any, convert: Callable[[Ratio], Any]) -> Any:
    if type(output) is Ratio:
        return convert(output)
    return tuple([_filled(part, convert) for part in output]) if type(output) is tuple else output
