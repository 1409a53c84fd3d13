"""Let a caller keep the costly steps of an analysis, so that a changed setting repeats fewer."""

from __future__ import annotations

import hashlib
import pickle
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import fields, is_dataclass
from functools import wraps
from typing import Any, ParamSpec, TypeVar

__all__: list[str] = []

_Arguments = ParamSpec("_Arguments")
_Value = TypeVar("_Value")

Steps = Callable[[Hashable, Callable[[], Any]], Any]
"""Gives what it has kept under a key, and else what the function gives."""

_steps: ContextVar[Steps | None] = ContextVar("steps", default=None)


@contextmanager
def reusing(steps: Steps) -> Iterator[None]:
    """Within this, `reusable` functions look in `steps` first. Elsewhere they keep nothing."""
    token = _steps.set(steps)
    try:
        yield
    finally:
        _steps.reset(token)


def reusable(step: Callable[_Arguments, _Value]) -> Callable[_Arguments, _Value]:
    """For a function of its arguments alone, whose value no caller changes.

    An argument passed as `progress=` does not count.
    """

    @wraps(step)
    def run(*given: _Arguments.args, **named: _Arguments.kwargs) -> _Value:
        if (steps := _steps.get()) is None:
            return step(*given, **named)
        key = step, _Fingerprint((given, named | {"progress": None})).hash.digest()
        return steps(key, lambda: step(*given, **named))

    return run


class _Fingerprint(pickle.Pickler):
    """A hash of the whole content: a dataset's digest, and a dataclass's fields but no cache."""

    def __init__(self, content: object) -> None:
        self.hash = hashlib.sha256()
        super().__init__(self, pickle.HIGHEST_PROTOCOL)
        # The memo would tell equal values apart by whether they are one object.
        self.fast = True
        self.dump(content)

    def write(self, part: Any) -> None:
        self.hash.update(part.raw() if isinstance(part, pickle.PickleBuffer) else part)

    def reducer_override(self, each: Any) -> Any:
        if hasattr(type(each), "digest"):
            return type(each), (each.digest,)
        if is_dataclass(each) and not isinstance(each, type):
            return type(each), tuple(getattr(each, field.name) for field in fields(each))
        return NotImplemented
