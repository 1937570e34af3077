"""Lattices in quaternion algebras."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _sage
from ._algebras import AlgebraLike, Generators, Quaternion, QuaternionAlgebra, QuaternionLike
from ._bridge import Value, call
from ._fields import ElementLike, Ideal, IdealLike, NumberField
from ._latex import formula

if TYPE_CHECKING:
    from ._orders import Order


class Span(Value):
    """What lattices, orders and ideals share. `x in L` tests a quaternion, and `L <= M` inclusion."""

    def lattice(self) -> Lattice:
        """The bare lattice."""
        raise NotImplementedError

    def algebra(self) -> QuaternionAlgebra:
        """Its algebra."""
        return call("lattice_algebra", self.lattice())

    def field(self) -> NumberField:
        """The centre of its algebra."""
        return self.algebra().field()

    def generators(self) -> list[Quaternion]:
        """Quaternions that span it over the ring of integers. There may be more than four."""
        return call("lattice_generators", self.lattice())

    def z_basis(self) -> list[Quaternion]:
        """A basis over Z."""
        return call("lattice_z_basis", self.lattice())

    def index(self, other: Span) -> Ideal:
        """The index of another lattice in this one, as an ideal of the field."""
        return call("lattice_index", self.lattice(), self._beside(other))

    def elements(self, norm: ElementLike, *, trace: ElementLike | None = None) -> list[Quaternion]:
        """All elements with this reduced norm, and perhaps this reduced trace. The algebra must be totally definite."""
        field = self.field()
        return call("lattice_elements", self.lattice(), field(norm), None if trace is None else field(trace))

    def _beside(self, other: Span) -> Lattice:
        if not isinstance(other, Span):
            raise TypeError(f"expected a lattice, an order or a left ideal, not {type(other).__name__}")
        self.algebra()._require(other.algebra())
        return other.lattice()

    def __contains__(self, x: QuaternionLike) -> bool:
        return call("lattice_contains", self.lattice(), self.algebra()(x))

    def __ge__(self, other: Span) -> bool:
        return call("lattice_contains_lattice", self.lattice(), self._beside(other))

    def __le__(self, other: Span) -> bool:
        return call("lattice_contains_lattice", self._beside(other), self.lattice())

    def _latex_(self) -> str:
        return formula(self)


class Lattice(Span):
    """The span of quaternions over the ring of integers, which must have full rank.

    `+` is the sum, `&` the intersection, and `*` the product with a lattice, a quaternion or an ideal of the field.

    >>> L = Lattice(QuaternionAlgebra("Q", -1, -1), "1, i, j, k")
    >>> L.index(2 * L), len(L.elements(norm=2))
    ((16), 24)
    """

    def __init__(self, algebra: AlgebraLike, generators: Generators) -> None:
        ambient = QuaternionAlgebra.from_sage(algebra)
        self._become(call("lattice_new", ambient, ambient._quaternions(generators)))

    def lattice(self) -> Lattice:
        """Itself."""
        return self

    def conjugate(self) -> Lattice:
        """Its image under the standard involution."""
        return call("lattice_conjugate", self)

    def dual(self) -> Lattice:
        """The dual for the reduced trace."""
        return call("lattice_dual", self)

    def left_order(self) -> Order:
        """The x with x·L ⊂ L."""
        return call("lattice_left_order", self)

    def right_order(self) -> Order:
        """The x with L·x ⊂ L."""
        return call("lattice_right_order", self)

    def reduced_norm(self) -> Ideal:
        """The ideal that the reduced norms of its elements generate."""
        return call("lattice_reduced_norm", self)

    def sage(self) -> Any:
        """Sage's fractional ideal over `QQ`. Over other fields Sage has none, and this is a list of generators."""
        return _sage.lattice(self.algebra().sage(), [x.sage() for x in self.generators()])

    def __add__(self, other: Span) -> Lattice:
        return call("lattice_sum", self, self._beside(other))

    def __and__(self, other: Span) -> Lattice:
        return call("lattice_intersection", self, self._beside(other))

    def __mul__(self, other: Span | QuaternionLike | IdealLike) -> Lattice:
        if isinstance(other, Span):
            return call("lattice_product", self, self._beside(other))
        return self._scaled("lattice_on_right", other)

    def __rmul__(self, other: QuaternionLike | IdealLike) -> Lattice:
        return self._scaled("lattice_on_left", other)

    def _scaled(self, name: str, factor: QuaternionLike | IdealLike) -> Lattice:
        if isinstance(factor, Ideal):
            return call("lattice_by_ideal", self, self.field().ideal(factor))
        return call(name, self, self.algebra()(factor))

    def __reduce__(self) -> tuple[Any, ...]:
        return Lattice, (self.algebra(), self.generators())

    def __repr__(self) -> str:
        return f"Lattice {self}"
