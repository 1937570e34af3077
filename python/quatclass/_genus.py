"""Genera of orders, and what an order looks like at one prime."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ._algebras import AlgebraLike, QuaternionAlgebra
from ._bridge import NoConstructor, Value, call, expect, make
from ._fields import Element, Ideal, IdealLike

if TYPE_CHECKING:
    from ._orders import Order


@dataclass(frozen=True)
class LocalGenus(metaclass=NoConstructor):
    """An isomorphism class of Bass orders at a prime, from `Genus.local`. `exponent` is the prime's in the level."""

    prime: Ideal
    exponent: int
    eichler_symbol: int
    is_division: bool
    label: str


@dataclass(frozen=True)
class LocalType(metaclass=NoConstructor):
    """The properties of an order at a prime, from `Order.local_types`. It has a `genus` there if it is Bass.

    `ternary_form` is the six coefficients of its ternary quadratic form, as under the key `form` of a document.
    """

    prime: Ideal
    exponent: int
    eichler_symbol: int
    is_maximal: bool
    is_hereditary: bool
    is_eichler: bool
    is_bass: bool
    is_gorenstein: bool
    genus: LocalGenus | None
    ternary_form: tuple[Element, ...]

    @staticmethod
    def _from_native(parts: list[Any]) -> LocalType:
        parts[-2:] = parts[-2] and make(LocalGenus, *parts[-2]), tuple(parts[-1])
        return make(LocalType, *parts)


class Genus(Value):
    """A genus of Bass orders: those that are isomorphic at every prime.

    >>> B = QuaternionAlgebra.definite("Q", 11)
    >>> genus = Genus(B, 121, "r1")
    >>> genus in B.genera(121), genus.mass(), genus.order().genus() == genus
    (True, Fraction(10, 1), True)
    """

    def __init__(self, algebra: AlgebraLike, level: IdealLike, label: str) -> None:
        ambient = QuaternionAlgebra.from_sage(algebra)
        self._become(call("genus_from_label", ambient, ambient.field().ideal(level), expect(label, str)))

    def label(self) -> str:
        """What tells it from the other genera of its algebra and level."""
        return str(self)

    def algebra(self) -> QuaternionAlgebra:
        """Its algebra."""
        return call("genus_algebra", self)

    def level(self) -> Ideal:
        """The reduced discriminant of its orders."""
        return call("genus_level", self)

    def local(self) -> list[LocalGenus]:
        """Its class at each prime of the level."""
        return [make(LocalGenus, *parts) for parts in call("genus_local", self)]

    def mass(self) -> Fraction:
        """The mass of each of its orders."""
        return call("genus_mass", self)

    def order(self) -> Order:
        """An order in it, always the same."""
        return self.algebra().maximal_order().suborder(genus=self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Genus, (self.algebra(), self.level(), self.label())

    def __repr__(self) -> str:
        return f"Genus {self} of level {self.level()}"

    def _latex_(self) -> str:
        label = self.label().replace("_", r"\_")
        return rf"\text{{genus }} \mathtt{{{label}}} \text{{ of level }} {self.level()._latex_()}"
