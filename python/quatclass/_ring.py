"""The arithmetic that elements of fields and quaternions share."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, SupportsIndex, TypeVar

from ._bridge import Value, call
from ._errors import InputError, LimitError
from ._latex import formula

R = TypeVar("R", bound="RingElement")
M = TypeVar("M")

#: The largest exponent. Beyond it a power of anything but a root of unity has megabytes of digits.
MAX_EXPONENT = 2**20


def power(base: M, exponent: SupportsIndex, one: M, inverse: Callable[[], M]) -> M:
    """A power, by squaring."""
    count = operator.index(exponent)
    if abs(count) > MAX_EXPONENT:
        raise LimitError("an exponent is at most 2^20")
    factor: Any = inverse() if count < 0 else base
    result: Any = one
    for bit in f"{abs(count):b}":
        result = result * result * factor if bit == "1" else result * result
    return result


class RingElement(Value):
    """Operators, which also take numbers and Sage's elements, but not text."""

    #: What the names of its native calls begin with.
    _prefix: str

    def _convert(self: R, other: Any) -> R:
        raise NotImplementedError

    def _scalar(self) -> object | None:
        """The same value in the ring below, if it lies there."""
        raise NotImplementedError

    def _binary(self: R, other: object, operation: Callable[[R, R], R]) -> R:
        if isinstance(other, str | list | tuple):
            return NotImplemented
        try:
            converted = self._convert(other)
        except TypeError:
            return NotImplemented
        return operation(self, converted)

    def _add(self: R, other: R) -> R:
        return call(f"{self._prefix}_add", self, other)

    def _multiply(self: R, other: R) -> R:
        return call(f"{self._prefix}_multiply", self, other)

    def inverse(self: R) -> R:
        """The inverse. Without one this raises `ZeroDivisionError`."""
        inverse = call(f"{self._prefix}_inverse", self)
        if inverse is None:
            raise ZeroDivisionError(f"{self} has no inverse")
        return inverse

    def __add__(self: R, other: object) -> R:
        return self._binary(other, lambda x, y: x._add(y))

    def __radd__(self: R, other: object) -> R:
        return self._binary(other, lambda x, y: y._add(x))

    def __sub__(self: R, other: object) -> R:
        return self._binary(other, lambda x, y: x._add(-y))

    def __rsub__(self: R, other: object) -> R:
        return self._binary(other, lambda x, y: y._add(-x))

    def __mul__(self: R, other: object) -> R:
        return self._binary(other, lambda x, y: x._multiply(y))

    def __rmul__(self: R, other: object) -> R:
        return self._binary(other, lambda x, y: y._multiply(x))

    def __truediv__(self: R, other: object) -> R:
        return self._binary(other, lambda x, y: x._multiply(y.inverse()))

    def __rtruediv__(self: R, other: object) -> R:
        return self._binary(other, lambda x, y: y._multiply(x.inverse()))

    def __neg__(self: R) -> R:
        return self * -1

    def __pow__(self: R, exponent: SupportsIndex) -> R:
        return power(self, exponent, self._convert(1), self.inverse)

    def __bool__(self) -> bool:
        return self != 0

    def __eq__(self, other: object) -> bool:
        try:
            converted = self._binary(other, lambda _, y: y)
        except InputError:
            return False
        return NotImplemented if converted is NotImplemented else self._handle == converted._handle

    def __hash__(self) -> int:
        scalar = self._scalar()
        return hash(self._handle if scalar is None else scalar)

    def _latex_(self) -> str:
        return formula(self)
