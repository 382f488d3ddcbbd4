"""Read the two optimal strategies off a solver, as the graphs that a certificate holds.

Each list of nodes ends with its root, and a node refers only to earlier ones. Every choice
follows the arena's order and true values, so it does not depend on how the search went.
"""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from ..errors import Undecided
from .arena import Arena
from .solver import Solver
from .space import Safe, Unsafe

Node = dict[str, Any]


class Facts:
    """Each (query, answer) pair is written once, and referred to by its number."""

    def __init__(self, arena: Arena) -> None:
        self.arena = arena
        self.written: list[dict[str, Any]] = []
        self._numbers: dict[tuple[Any, Any], int] = {}

    def number(self, query: Any, answer: Any) -> int:
        number = self._numbers.setdefault((query, answer), len(self.written))
        if number == len(self.written):
            self.written.append(self.arena.fact_json(query, answer))
        return number

    def known(self, state: Any) -> Any:
        if self.arena.form != "answers":
            return self.arena.known_json(state)
        return [self.number(*fact) for fact in self.arena.transcript(state)]

    def move(self, query: Any, answer: Any, node: int, symmetry: Any) -> list[Any]:
        return [self.number(query, answer), node, *([] if symmetry is None else [symmetry])]


def algorithm_graph(solver: Solver, facts: Facts) -> list[Node]:
    """From every state that it can reach, it asks as few queries as possible."""
    arena = solver.arena
    nodes: list[Node] = []
    placed: dict[Hashable, int] = {}

    def place(state: Any) -> int:
        if (name := arena.name(state)) not in placed:
            node = {"known": facts.known(state)}
            if left := solver.value(state):
                query, moves = best_query(solver, state, left), []
                for answer, child in arena.replies(state, query):
                    renamed, symmetry = arena.canonical(child)
                    moves.append(facts.move(query, answer, place(renamed), symmetry))
                node["moves"] = moves
            else:
                node["output"] = arena.space.problem.output_json(safe_output(arena, state))
            placed[name] = len(nodes)
            nodes.append(node)
        return placed[name]

    place(arena.start)
    return nodes


def best_query(solver: Solver, state: Any, left: int) -> Any:
    arena = solver.arena
    for move in arena.moves(state, left):
        if all(solver.within(child, left - 1) for child in arena.children(state, move)):
            return move
    raise Undecided("the stored bounds promise a query that does not exist; remove the checkpoint")


def safe_output(arena: Arena, state: Any) -> Any:
    settled = arena.settle(state)
    if not isinstance(settled, Safe):
        raise Undecided("the stored bounds promise an output that is unsafe; remove the checkpoint")
    return settled.output


def beating_line(solver: Solver) -> tuple[list[Any], Any]:
    """Against one adversary: the fewest queries after which an output is safe, and that output."""
    arena, state, queries = solver.arena, solver.arena.start, []
    for left in range(solver.value(solver.root), 0, -1):
        queries.append(best_query(solver, state, left))
        ((_, state),) = arena.replies(state, queries[-1])
    return queries, safe_output(arena, state)


def adversary_graph(solver: Solver, facts: Facts, forced: int) -> list[Node]:
    """It has an answer to every query, which keeps all outputs unsafe for `forced` − 1 queries."""
    arena = solver.arena
    nodes: list[Node] = []
    placed: dict[tuple[Hashable, int], int] = {}

    def place(state: Any, forces: int) -> int:
        easier = arena.easier(state)
        if easier is not None and not solver.within(easier, forces - 1):
            state = easier
        if (name := (arena.name(state), forces)) not in placed:
            node = {"known": facts.known(state)}
            if forces > 1:
                node["moves"] = list(moves(state, forces - 1))
            elif not isinstance(settled := arena.settle(state), Unsafe):
                raise Undecided("the stored bounds overlook a safe output; remove the checkpoint")
            elif settled.reason is not None:
                node["reason"] = settled.reason
            placed[name] = len(nodes)
            nodes.append(node)
        return placed[name]

    def moves(state: Any, forces: int) -> Iterator[list[Any]]:
        telling = dict.fromkeys(arena.queries(state))
        likely = [query for query in arena.moves(state, forces) if query in telling]
        pending: Sequence[Any] = list(dict.fromkeys([*likely, *telling]))
        while pending:
            for answer, child in arena.replies(state, pending[0]):
                if not solver.within(child, forces - 1):
                    renamed, symmetry = arena.canonical(child)
                    yield facts.move(pending[0], answer, place(renamed, forces), symmetry)
                    break
            else:
                raise Undecided("the stored bounds promise too much; remove the checkpoint")
            pending = arena.unanswered(pending[1:], child)

    if forced > 1 and len(essential := arena.essential()) >= forced:
        skips = []
        for query, answer, all_else in essential[:forced]:
            renamed, symmetry = arena.canonical(all_else)
            skips.append(facts.move(query, answer, place(renamed, 1), symmetry))
        query, answer, all_else = essential[0]
        game = [*arena.transcript(all_else), (query, answer)]
        root = {"game": sorted(facts.number(*fact) for fact in game), "skips": skips}
        example = arena.space.example(game)
        nodes.append(root if example is None else root | {"example": example})
    elif forced:
        place(arena.start, forced)
    return nodes
