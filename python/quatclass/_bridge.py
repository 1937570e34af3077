"""Calls into the native module, and the base of the classes that hold its values."""

from __future__ import annotations

import operator
import os
from abc import ABCMeta
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, ParamSpec, SupportsIndex, TypeVar, cast

from . import _native
from ._errors import Error, InputError, InternalError, LimitError, PariError
from ._native import Handle, Watch

P = ParamSpec("P")
T = TypeVar("T")
Listener = Callable[[str, float], object]
Weight = SupportsIndex | Iterable[SupportsIndex]

_ERRORS = {"limit": LimitError, "pari": PariError, "internal": InternalError, "interrupted": Error}
_CLASSES: dict[str, type[Value]] = {}
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)

os.register_at_fork(
    before=_native.before_fork,
    after_in_parent=lambda: _native.after_fork(False),
    after_in_child=lambda: _native.after_fork(True),
)


class NoConstructor(ABCMeta):
    """The metaclass of results. Only `make` builds them, so what they are built from is no part of the interface."""

    def __call__(cls, *arguments: object, **keywords: object) -> Any:
        raise TypeError(
            f"{cls.__name__} has no public constructor; `help(quatclass.{cls.__name__})` says what makes one"
        )


def make(kind: Callable[P, T], *arguments: P.args, **keywords: P.kwargs) -> T:
    """An object of a class that has no public constructor."""
    return type.__call__(cast(type, kind), *arguments, **keywords)


class Typeset:
    """Something that notebooks and Sage's `latex` show as a formula."""

    def _latex_(self) -> str:
        raise NotImplementedError

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex_()}$"


class Value(Typeset):
    """An immutable value of the library. A subclass stands for the library's type of the same name."""

    _handle: Handle
    #: The Sage field or algebra that this came from, in which `sage()` answers. Results inherit it from arguments.
    _origin: Any = None

    def __init_subclass__(cls) -> None:
        _CLASSES.setdefault(cls.__name__, cls)

    def _become(self, other: Value) -> None:
        self._handle, self._origin = other._handle, other._origin

    def __eq__(self, other: object) -> bool:
        return self._handle == other._handle if isinstance(other, Value) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._handle)

    def __str__(self) -> str:
        return str(self._handle)

    def __repr__(self) -> str:
        return str(self)


def call(name: str, *arguments: object, watch: Watch | None = None, like: object = None) -> Any:
    """Makes a call of `python/src/calls.rs`. A value that has no class here comes back as a bare handle."""
    origins = (getattr(argument, "_origin", None) for argument in (like, *arguments))
    origin = next((origin for origin in origins if origin is not None), None)

    def wrap(handle: Handle) -> object:
        if handle.kind not in _CLASSES:
            return handle
        value = object.__new__(_CLASSES[handle.kind])
        value._handle, value._origin = handle, origin
        return value

    try:
        return _native.call(name, arguments, wrap, watch or Watch(), _listener.get())
    except _native.Failure as failure:
        kind, message = failure.args
        raise _ERRORS.get(kind, InputError)(message, kind=kind) from None


class Renewable:
    """A native value that keeps the watch it was made under. When a call on it is stopped, it is made again."""

    def __init__(self, name: str, *arguments: object) -> None:
        self._name, self._arguments = name, arguments
        self._renew()

    def _renew(self) -> None:
        watch = Watch()
        self._state = call(self._name, *self._arguments, watch=watch), watch

    def call(self, name: str, *arguments: object, like: object = None) -> Any:
        """Makes a call with the value as its first argument."""
        if self._state[1].stopped:
            self._renew()
        handle, watch = self._state
        return call(name, handle, *arguments, watch=watch, like=like)


def natural(value: SupportsIndex, name: str, bits: int = 64) -> int:
    """A whole number that fits the library's type."""
    number = operator.index(value)
    if number < 0:
        raise InputError(f"{name} must not be negative")
    if number >> bits:
        raise LimitError(f"{name} must be below 2^{bits}")
    return number


def weights(weight: Weight) -> list[int]:
    """One weight or several, as a list."""
    return [natural(k, "a weight", 32) for k in (weight if isinstance(weight, Iterable) else [weight])]


def integers(values: Iterable[SupportsIndex]) -> list[int]:
    """A vector, from any kind of integers."""
    return [operator.index(value) for value in values]


def expect(value: object, kind: type[T]) -> T:
    """The value, which must have this type."""
    if not isinstance(value, kind):
        raise TypeError(f"expected {kind.__name__}, not {type(value).__name__}")
    return value


def set_threads(count: SupportsIndex | None) -> None:
    """Sets the number of threads for later computations. `None` stands for all cores, or `RAYON_NUM_THREADS`."""
    if count is not None and natural(count, "the number of threads", 16) == 0:
        raise InputError("the number of threads must be positive")
    _native.set_threads(0 if count is None else operator.index(count))


@contextmanager
def progress(listener: Listener) -> Iterator[None]:
    """Within the block, long computations call `listener(stage, done)`, with `done` between 0 and 1.

    It is called on the caller's thread, at most 20 times a second. An exception from it stops the computation.
    """
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
