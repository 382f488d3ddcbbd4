"""The kinds of place in which a value can be kept: how to read each one, and to write it back."""

import array
import sys
from collections import OrderedDict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain
from types import CellType, MemberDescriptorType, ModuleType
from typing import Any, NamedTuple

MISSING = object()
"""What an unbound name, an empty cell or an unset slot holds."""

CONTAINERS = (list, deque, set, OrderedDict, dict, bytearray, array.array)


class Place(NamedTuple):
    read: Callable[[], Sequence[object]]
    write: Callable[[Sequence[object]], None]


def variables(namespace: dict[str, object], names: Sequence[str]) -> Place:
    def write(values: Sequence[object]) -> None:
        for name, value in zip(names, values, strict=True):
            if value is MISSING:
                namespace.pop(name, None)
            else:
                namespace[name] = value

    return Place(lambda: [namespace.get(name, MISSING) for name in names], write)


def additions(namespace: dict[str, object]) -> Place:
    """Only the names. Those that a run adds are removed, but for a package's new modules."""

    def write(names: Sequence[object]) -> None:
        for name in namespace.keys() - set(names):
            if not name.startswith("__") and not isinstance(namespace[name], ModuleType):
                del namespace[name]

    return Place(lambda: list(namespace), write)


def attributes(owner: object, *names: str) -> Place:
    def write(values: Sequence[object]) -> None:
        for name, value in zip(names, values, strict=True):
            setattr(owner, name, value)

    return Place(lambda: [getattr(owner, name) for name in names], write)


def cell(holder: CellType) -> Place:
    return _slot(vars(CellType)["cell_contents"], holder)


def slots(thing: object) -> Iterator[Place]:
    for base in type(thing).__mro__:
        if "__slots__" in vars(base):
            found = (m for m in vars(base).values() if isinstance(m, MemberDescriptorType))
            yield from (_slot(member, thing) for member in found)


def _slot(descriptor: Any, owner: object) -> Place:
    def read() -> list[object]:
        with suppress(AttributeError, ValueError):
            return [descriptor.__get__(owner)]
        return [MISSING]

    def write(values: Sequence[object]) -> None:
        if values[0] is MISSING:
            descriptor.__delete__(owner)
        else:
            descriptor.__set__(owner, values[0])

    return Place(read, write)


def class_members(owner: type) -> Place:
    """Names and values in turn."""

    def write(flat: Sequence[Any]) -> None:
        members = dict(_pairs(flat))
        for name in vars(owner).keys() - members.keys():
            type.__delattr__(owner, name)
        for name, value in members.items():
            if vars(owner).get(name, MISSING) is not value:
                type.__setattr__(owner, name, value)

    return Place(lambda: list(chain.from_iterable(vars(owner).items())), write)


def contents(container: Any) -> Place:
    """The items, or keys and values in turn. A subclass's own methods are not called."""
    base: Any = next(base for base in CONTAINERS if isinstance(container, base))

    def write(values: Sequence[Any]) -> None:
        if base is array.array:
            container[:] = array.array(container.typecode, values)
            return
        base.clear(container)
        if issubclass(base, dict):
            for key, value in _pairs(values):
                base.__setitem__(container, key, value)
        else:
            (base.update if base is set else base.extend)(container, values)

    if issubclass(base, dict):
        return Place(lambda: list(chain.from_iterable(base.items(container))), write)
    return Place(lambda: list(base.__iter__(container)), write)


def plain_arrays(thing: Any) -> list[Any]:
    """Views that cover an array or a record, each of objects alone or with none."""
    items = sys.modules["numpy"].asarray(thing)
    if items.dtype.names and items.dtype.hasobject:
        return [view for name in items.dtype.names for view in plain_arrays(items[name])]
    return [items]


def object_array(items: Any) -> Place:
    def write(values: Sequence[object]) -> None:
        for index, value in zip(sys.modules["numpy"].ndindex(items.shape), values, strict=True):
            items[index] = value

    return Place(partial(_flat, items), write)


def _flat(items: Any) -> list[object]:
    return list(items.flat)


def _pairs(flat: Sequence[Any]) -> Iterable[tuple[Any, Any]]:
    return zip(flat[::2], flat[1::2], strict=True)
