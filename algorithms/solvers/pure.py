"""Look for a pure equilibrium, by backtracking over each player's best replies."""

import itertools
from operator import contains

from .local_game import LocalGame, Mixed

_SPARE_STEPS = 200_000  # the question is NP-complete, and a mixed equilibrium will do

Options = list[frozenset[int]]
Replies = list[list[tuple[int, ...]]]


def pure_equilibrium(game: LocalGame) -> Mixed | None:
    """A pure equilibrium, or None if there is none or a short search meets none."""
    scopes = [game.scope(p) for p in game.players]
    replies = []  # for each player, the cells of her table in which she is content
    watchers: list[list[int]] = [[] for _ in game.players]
    for player, scope in enumerate(scopes):
        cells = itertools.product(*(range(game.shape[q]) for q in scope))
        replies.append([at for at, s in zip(cells, game.shortfalls[player], strict=True) if not s])
        for q in scope:
            watchers[q].append(player)
    steps_left = _SPARE_STEPS + 20 * sum(map(len, replies))

    def narrow(options: Options, live: Replies, unchecked: set[int]) -> bool:
        """Drop each option that leaves some player no best reply. False if nothing is left."""
        nonlocal steps_left
        while unchecked:
            player = unchecked.pop()
            allowed = [options[q] for q in scopes[player]]
            steps_left -= len(live[player])
            live[player] = [at for at in live[player] if all(map(contains, allowed, at))]
            if not live[player]:
                return False
            for q, column in zip(scopes[player], zip(*live[player], strict=True), strict=True):
                if (used := frozenset(column)) != options[q]:
                    options[q] = used
                    unchecked.update(other for other in watchers[q] if other != player)
        return True

    pending = [([frozenset(range(size)) for size in game.shape], replies, set(game.players))]
    while pending and steps_left > 0:
        options, live, unchecked = pending.pop()
        if not narrow(options, live, unchecked):
            continue
        undecided = [p for p in game.players if len(options[p]) > 1]
        if not undecided:
            return game.pure(list(map(min, options)))
        player = max(undecided, key=lambda p: len(watchers[p]))
        for strategy in sorted(options[player], reverse=True):
            chosen = [*options[:player], frozenset([strategy]), *options[player + 1 :]]
            pending.append((chosen, list(live), set(watchers[player])))
    return None
