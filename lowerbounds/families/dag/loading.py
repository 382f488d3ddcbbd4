"""A problem, or a game, from a file and the command line's options."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from ...errors import InputError
from ...exact import count_argument
from ...formats.network import NetworkFile
from ...formats.networks import read_network
from ..costs import Cost, Polynomial, read_costs
from .games import DagGame
from .network import no_path, toward
from .vertices import read_edges, read_ends

if TYPE_CHECKING:
    from .problem import Dag

Family = TypeVar("Family", bound="Dag")


def load_network(
    family: type[Family], network: Any = None, players: Any = None, **options: Any
) -> Family:
    if network is None:
        raise InputError("give the network with --network FILE")
    return _problem(family, network, read_network(network), players, **options)[0]


def load_game(
    family: type[Family], path: str | Path, network: Any = None, players: Any = None, **options: Any
) -> tuple[Family, DagGame]:
    file = read_network(path)
    if network is not None and _names(read_network(network)) != _names(file):
        raise InputError(f"{path} has its own network, which differs from {network}")
    costs: list[Cost]
    if file.data is not None:
        stated = None if players is None else count_argument("players (-n)", players)
        players, steps = read_costs(file.data, str(path), stated)
        if len(steps) != len(file.edges):
            raise InputError(f"{path} has {len(file.edges)} edges, but costs for {len(steps)}")
        costs = list(steps)
    elif file.delays is not None:
        costs = [Polynomial(*delay) for delay in file.delays()]
    else:
        raise InputError(
            f"{path} holds no costs: --game takes JSON or TNTP. "
            "Give it as --network, with an --adversary"
        )
    problem, kept = _problem(family, path, file, players, **options)
    return problem, DagGame([costs[edge] for edge in kept])


def _names(file: NetworkFile) -> list[tuple[str, str]]:
    return [(str(u), str(v)) for u, v in file.edges]


def _problem(
    family: type[Family],
    path: str | Path,
    file: NetworkFile,
    players: Any,
    origin: Any = None,
    destination: Any = None,
    toward_destination: bool = False,
) -> tuple[Family, list[int]]:
    """The problem, and the place in the file of each edge that it keeps."""
    data = file.data or {}
    players = count_argument("players (-n)", data.get("players") if players is None else players)
    try:
        edges = read_edges(file.edges)
        origin, destination = read_ends(
            edges,
            data.get("origin") if origin is None else origin,
            data.get("destination") if destination is None else destination,
        )
        kept = [e for e, (u, _) in enumerate(edges) if u == origin or u not in file.zones]
        if toward_destination:
            lengths = [file.lengths[e] if file.lengths else 1 for e in kept]
            kept = [kept[i] for i in toward(destination, [edges[e] for e in kept], lengths)]
        if not all(any(end in edges[e] for e in kept) for end in (origin, destination)):
            raise no_path(origin, destination)
        return family(players, [edges[e] for e in kept], origin, destination), kept
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
