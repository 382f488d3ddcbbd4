"""What every kind of worker shares: the interface, and how a task travels."""

import sys
from concurrent.futures import Executor
from typing import Any

from .loading import USER_MODULE_PREFIX


class Workers(Executor):
    """A `concurrent.futures` executor that says how many tasks it can run at once.

    Tasks may be closures, or come from a user's file. Results are plain pickled data.
    """

    jobs: int = 1


def pack(value: Any) -> bytes:
    """Pickle a task or its result, with the code of any user's file that it mentions."""
    import cloudpickle

    for name, module in list(sys.modules.items()):
        if name.startswith(USER_MODULE_PREFIX):
            cloudpickle.register_pickle_by_value(module)
    return cloudpickle.dumps(value)  # type: ignore[no-any-return]
