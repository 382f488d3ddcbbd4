"""Most of an `Engine`, for any family: rising budgets, threads, and the change to compiled code."""

import time
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Generic, NamedTuple, Protocol, TypeVar

from ...core import warming
from .resources import Resources, Share

PLAIN_SECONDS = 0.7
"""Compiled code can take this long to load, so a shorter search does without."""
_GUESS_AFTER_SECONDS = 0.4
_LONG_SEARCH_POSITIONS = 200
_SLICE_SECONDS = 0.1
_SLICES_PER_GUESS = 4

Steps = Iterator[bool | None]
"""None after each millisecond or so of work, and at last the answer."""


class Bound(NamedTuple):
    """So many queries are enough in this position, or are not."""

    budget: int
    enough: bool
    key: Hashable


class Searcher(Protocol):
    """A table of bounds, with the minimax that fills it."""

    workers: int
    """How many questions may take steps at once, each in its own thread."""

    def question(self, budget: int, worker: int, share: Share) -> Steps:
        """Are so many queries enough at the start? All workers are asked the same."""

    def guess(self, budget: int) -> Steps:
        """For worker 0: are they enough with the likeliest moves? A no proves nothing."""

    def is_full(self) -> bool:
        """Then no step is taken until `make_room` was called."""

    def make_room(self) -> None:
        """Grow the table, or evict from it. This and what follows are called between steps."""

    def positions(self) -> int: ...

    def proven(self) -> Iterable[Bound]:
        """Those worth keeping."""

    def learn(self, bound: Bound) -> None: ...


S = TypeVar("S", bound=Searcher)


class Compiled(NamedTuple, Generic[S]):
    module: str
    """Its `warm_up()` calls every compiled function."""
    build: Callable[[Resources], S]


class _Guess(NamedTuple):
    budget: int
    is_greedy: bool
    steps: Steps


class Climb(Generic[S]):
    """Asks whether 0, 1, 2, ... queries are enough. A subclass adds `strategies`."""

    patience = 1.0
    """The share of `PLAIN_SECONDS` after which compiled code is loaded."""

    def __init__(
        self,
        root: Hashable,
        ceiling: int | None,
        plain: S,
        compiled: Compiled[S] | None,
        resources: Resources,
    ) -> None:
        """`root` is the key of the start. `ceiling` queries are enough by some theorem."""
        self.root, self.searcher, self.resources = root, plain, resources
        self.share, self._waits = Share(), False
        self.lower = 0
        self.found: int | None = None
        """The fewest queries that the search itself has shown to be enough."""
        self._ceiling, self._compiled = ceiling, compiled
        self._backlog: list[Bound] = []
        """Bounds that the searcher is still to learn, the dearest last."""
        self._questions: list[Steps] = []
        self._guess: _Guess | None = None
        self._least_guess = 0
        self._slices, self._seconds, self._next_try = 0, 0.0, self.patience * PLAIN_SECONDS

    def bounds(self) -> tuple[int, int | None]:
        known = [count for count in (self.found, self._ceiling) if count is not None]
        return self.lower, min(known, default=None)

    def positions(self) -> int:
        return self.searcher.positions() + len(self._backlog)

    def proven(self) -> tuple[dict[Hashable, int], dict[Hashable, int]]:
        needs: dict[Hashable, int] = {}
        suffices: dict[Hashable, int] = {}
        bounds = [*self._backlog, *self.searcher.proven(), Bound(self.lower - 1, False, self.root)]
        if self.found is not None:
            bounds.append(Bound(self.found, True, self.root))
        for budget, enough, key in bounds:
            if enough:
                suffices[key] = min(budget, suffices.get(key, budget))
            else:
                needs[key] = max(budget + 1, needs.get(key, 0))
        return needs, suffices

    def learn(self, needs: Mapping[Hashable, int], suffices: Mapping[Hashable, int]) -> None:
        bounds = [Bound(count - 1, False, key) for key, count in needs.items()]
        bounds += [Bound(count, True, key) for key, count in suffices.items()]
        self._backlog = sorted(self._backlog + bounds, key=lambda bound: bound.budget)
        if self.root in needs:
            self._note(needs[self.root] - 1, False)
        if self.root in suffices:
            self._note(suffices[self.root], True)

    def advance(self) -> None:
        self._compile_when_due()
        started = time.thread_time()
        until = time.monotonic() + self._slice_seconds()
        while self._backlog and time.monotonic() < until:
            self._learn_one()
        if not self._backlog:
            self._search(until)
        self._seconds += time.thread_time() - started

    def take_part(self, share: Share) -> None:
        """On a cluster, after `learn`. A slice waits for the compiler, which would end with it."""
        self.share, self._waits = share, True
        if len(self._backlog) > _LONG_SEARCH_POSITIONS:
            self._seconds = PLAIN_SECONDS

    def settled(self) -> S:
        """The searcher, once it has learnt all that there is."""
        while self._backlog:
            self._compile_when_due()
            started = time.thread_time()
            self._learn_one()
            self._seconds += time.thread_time() - started
        return self.searcher

    def _learn_one(self) -> None:
        self.searcher.learn(self._backlog[-1])
        self._backlog.pop()

    def _slice_seconds(self) -> float:
        """A slice ends early when compiled code falls due."""
        due_in = self._next_try - self._seconds
        return due_in if self._compiled and 0 < due_in < _SLICE_SECONDS else _SLICE_SECONDS

    def _compile_when_due(self) -> None:
        if self._compiled is None or self._seconds < self._next_try:
            return
        if self._waits:
            warming.wait_for(self._compiled.module, self.resources.memory)
        if not warming.is_ready(self._compiled.module, self.resources.memory):
            self._next_try = self._seconds + PLAIN_SECONDS
            return
        left = self.resources.memory - warming.LOADING_BYTES
        searcher = self._compiled.build(self.resources._replace(memory=left))
        self._backlog = sorted([*self._backlog, *self.searcher.proven()], key=lambda b: b.budget)
        self.searcher, self._compiled, self._questions, self._guess = searcher, None, [], None

    def _search(self, until: float) -> None:
        searcher, budget = self.searcher, self.lower
        if searcher.is_full():
            searcher.make_room()
        if not self._questions:
            workers = range(searcher.workers)
            self._questions = [searcher.question(budget, at, self.share) for at in workers]
        guess = self._guess_if_due()
        answers: list[bool] = []

        def work(steps: Steps, found: list[bool]) -> None:
            while not (answers or found or searcher.is_full()):
                if (answer := next(steps)) is not None:
                    found.append(answer)
                if time.monotonic() > until:
                    return

        guesses: list[bool] = []
        first, *others = self._questions
        with ThreadPoolExecutor(len(others) or 1) as threads:
            running = [threads.submit(work, steps, answers) for steps in others]
            work(*((guess.steps, guesses) if guess else (first, answers)))
        for thread in running:
            thread.result()
        if answers:
            self._note(budget, answers[0])
        if guess and guesses:
            self._guess = None
            if guess.is_greedy and not guesses[0]:
                self._least_guess = guess.budget + 1
            else:
                self._note(guess.budget, guesses[0])

    def _guess_if_due(self) -> _Guess | None:
        """A good algorithm is found far sooner than it is shown to be the best. So a share of the
        time goes to the upper bound: first with the likeliest moves alone, then with all."""
        self._slices += 1
        is_due = self._seconds >= _GUESS_AFTER_SECONDS and self._slices % _SLICES_PER_GUESS == 0
        if not is_due or self.share.number > 0:
            return None
        lower, upper = self.bounds()
        budget = max(self._least_guess, lower + 1)
        is_greedy = upper is None or budget < upper
        if upper is not None and not is_greedy:
            budget = upper - 1
            if budget == lower:  # that is the question already
                return None
        if not self._guess or (self._guess.budget, self._guess.is_greedy) != (budget, is_greedy):
            searcher = self.searcher
            steps = searcher.guess(budget) if is_greedy else searcher.question(budget, 0, Share())
            self._guess = _Guess(budget, is_greedy, steps)
        return self._guess

    def _note(self, budget: int, enough: bool) -> None:
        if enough:
            self.found = budget if self.found is None else min(self.found, budget)
        elif budget >= self.lower:
            self.lower, self._questions = budget + 1, []
