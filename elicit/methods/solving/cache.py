"""A cache for slow pure functions of arrays.

Every round starts a method afresh, but what the ballots alone decide need not be solved again.
"""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import fields, is_dataclass
from functools import wraps
from typing import ParamSpec, TypeVar

import numpy as np

P = ParamSpec("P")
T = TypeVar("T")

_KEPT = 64  # replies to each function; more than a server has sessions under way
_SMALL = 2_000  # bytes of arguments, up to which solving again takes no time to speak of


def memoised(solve: Callable[P, T]) -> Callable[P, T]:
    """The function, with its latest replies kept for this process by a digest of the arguments.

    It must be pure. Its arguments may be arrays, plain values, and dataclasses of either.
    """
    replies: OrderedDict[bytes, T] = OrderedDict()
    lock = threading.Lock()

    @wraps(solve)
    def cached(*args: P.args, **named: P.kwargs) -> T:
        parts = [part for one in (*args, *named, *named.values()) for part in _parts(one)]
        if sum(map(len, parts)) <= _SMALL:
            return solve(*args, **named)
        key = b"".join(hashlib.sha256(part).digest() for part in parts)
        with lock:
            if key in replies:
                replies.move_to_end(key)
                return deepcopy(replies[key])
        reply = solve(*args, **named)
        with lock:
            replies[key] = deepcopy(reply)
            if len(replies) > _KEPT:
                replies.popitem(last=False)
        return reply

    return cached


def _parts(value: object) -> Iterator[bytes]:
    """The byte strings that identify an argument."""
    if is_dataclass(value):
        for field in fields(value):
            yield from _parts(getattr(value, field.name))
    elif isinstance(value, np.ndarray):
        yield f"{value.shape}{value.dtype}".encode()
        yield repr(value.tolist()).encode() if value.dtype == object else value.tobytes()
    else:
        yield repr(value).encode()
