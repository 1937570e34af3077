"""Elements of Hecke fields."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from . import _sage
from ._bridge import NoConstructor, Typeset, make
from ._errors import InputError
from ._latex import formula


def polynomial(coefficients: Sequence[int]) -> str:
    """A polynomial in e as text.

    >>> polynomial([-1, 0, -2, 1])
    'e^3-2*e^2-1'
    """
    text = ""
    for degree, c in enumerate(coefficients):
        if c:
            size = "" if abs(c) == 1 and degree else f"{abs(c)}{'*' if degree else ''}"
            text = ("-" if c < 0 else "+") + size + ["", "e", f"e^{degree}"][min(degree, 2)] + text
    return text.removeprefix("+")


@dataclass(frozen=True, eq=False, repr=False)
class HeckeNumber(Typeset, metaclass=NoConstructor):
    """An algebraic number in a Hecke field Q(e): a polynomial in e over another, each from the constant term on.

    Newforms, eigenspaces and weighted modules give these. A rational integer compares equal to Python's, and `int`
    converts it. For arithmetic, use `sage()`.
    """

    numerator: tuple[int, ...]
    denominator: tuple[int, ...]
    hecke_field: tuple[int, ...]
    _text: str

    @staticmethod
    def _reader(hecke_field: Sequence[int]) -> Callable[[Any], HeckeNumber]:
        modulus = tuple(hecke_field)
        return lambda parts: make(HeckeNumber, tuple(parts[0]), tuple(parts[1]), modulus, parts[2])

    def sage(self) -> Any:
        """The element of Sage's Hecke field."""
        hecke_field = _sage.hecke_field(self.hecke_field)
        return _sage.element(hecke_field, self.numerator) / _sage.element(hecke_field, self.denominator)

    def _key(self) -> object:
        if len(self.numerator) <= 1 and self.denominator == (1,):
            return sum(self.numerator)
        return self.numerator, self.denominator, self.hecke_field

    def __int__(self) -> int:
        key = self._key()
        if not isinstance(key, int):
            raise InputError(f"{self} is not a rational integer")
        return key

    def __bool__(self) -> bool:
        return any(self.numerator)

    def __eq__(self, other: object) -> bool:
        return self._key() == (other._key() if isinstance(other, HeckeNumber) else other)

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        return self._text

    def _latex_(self) -> str:
        return formula(self)
