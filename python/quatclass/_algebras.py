"""Quaternion algebras and their elements."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _sage
from ._bridge import NoConstructor, Value, call
from ._errors import InputError
from ._fields import Element, ElementLike, FieldLike, Ideal, IdealLike, NumberField
from ._latex import formula
from ._ring import RingElement
from ._sage import SageObject

if TYPE_CHECKING:
    from ._genus import Genus
    from ._orders import Order

AlgebraLike: TypeAlias = "QuaternionAlgebra | SageObject"
QuaternionLike: TypeAlias = "Quaternion | ElementLike | Sequence[ElementLike]"
Generators: TypeAlias = "str | Iterable[QuaternionLike]"


class QuaternionAlgebra(Value):
    """The algebra with the basis 1, i, j, k, where i² = a, j² = b and k = ij = -ji.

    >>> B = QuaternionAlgebra("Q", -1, -11)
    >>> B.discriminant(), B("(1 + j)/2").reduced_norm()
    ((11), 3)
    """

    def __init__(self, field: FieldLike, a: ElementLike, b: ElementLike) -> None:
        base = NumberField(field)
        self._become(call("algebra_new", base, base(a), base(b)))

    @staticmethod
    def definite(field: FieldLike, ramified: IdealLike = 1) -> QuaternionAlgebra:
        """The totally definite algebra whose finite ramified primes have this product."""
        base = NumberField(field)
        return call("algebra_definite", base.ideal(ramified), like=base)

    @staticmethod
    def from_sage(algebra: AlgebraLike) -> QuaternionAlgebra:
        """The algebra for one of Sage."""
        if isinstance(algebra, QuaternionAlgebra):
            return algebra
        result = QuaternionAlgebra(*_sage.read_algebra(algebra))
        result._origin = algebra
        return result

    def field(self) -> NumberField:
        """The centre."""
        return call("algebra_field", self)

    def invariants(self) -> tuple[Element, Element]:
        """The pair a, b."""
        a, b = call("algebra_invariants", self)
        return a, b

    def basis(self) -> list[Quaternion]:
        """The elements 1, i, j, k."""
        return [self([int(row == column) for column in range(4)]) for row in range(4)]

    def ramified_primes(self) -> list[Ideal]:
        """The finite primes at which it is a division algebra."""
        return call("algebra_ramified_primes", self)

    def discriminant(self) -> Ideal:
        """The product of the finite ramified primes."""
        return call("algebra_discriminant", self)

    def is_totally_definite(self) -> bool:
        """Whether every infinite place is real and ramified."""
        return call("algebra_is_totally_definite", self)

    def quaternion(self, value: QuaternionLike) -> Quaternion:
        """The element for a scalar, four coefficients, text or one of Sage. Calling the algebra does the same."""
        if isinstance(value, Quaternion):
            self._require(value.algebra())
            return value
        if isinstance(value, str):
            return call("algebra_quaternion", self, value)
        coefficients: Sequence[Any] = value if isinstance(value, list | tuple) else [value, 0, 0, 0]
        if _sage.owns(value) and (found := _sage.read_quaternion(value)):
            self._require_invariants(*_sage.read_algebra(found[0]))
            coefficients = found[1]
        if len(coefficients) != 4:
            raise InputError(f"a quaternion has 4 coefficients, not {len(coefficients)}")
        return call("algebra_from_coefficients", self, list(map(self.field(), coefficients)))

    __call__ = quaternion

    def maximal_order(self) -> Order:
        """A maximal order, always the same."""
        return call("algebra_maximal_order", self)

    def genera(self, level: IdealLike) -> list[Genus]:
        """Every genus of Bass orders with this reduced discriminant, once."""
        return call("genus_all", self, self.field().ideal(level))

    def sage(self) -> Any:
        """Sage's algebra."""
        return _sage.algebra(self._origin, self.field().sage(), *(x.sage() for x in self.invariants()))

    def _quaternions(self, generators: Generators) -> list[Quaternion]:
        if isinstance(generators, str):
            return call("algebra_quaternions", self, generators)
        # Sage's quaternions can be iterated over, which would silently give their coefficients.
        if _sage.owns(generators) and _sage.read_quaternion(generators):
            raise TypeError("expected a list of quaternions, not one")
        return [self(generator) for generator in generators]

    def _require(self, other: QuaternionAlgebra) -> None:
        self._require_invariants(other.field(), *other.invariants())

    def _require_invariants(self, field: FieldLike, a: ElementLike, b: ElementLike) -> None:
        base = self.field()
        base._require(NumberField(field))
        if self.invariants() != (base(a), base(b)):
            raise InputError(f"the algebras {self} and ({base(a)}, {base(b)}) are different", kind="mismatch")

    def __reduce__(self) -> tuple[Any, ...]:
        return QuaternionAlgebra, (self.field(), *self.invariants())

    def __repr__(self) -> str:
        a, b = self.invariants()
        return f"QuaternionAlgebra({self.field()!r}, {str(a)!r}, {str(b)!r})"

    def _latex_(self) -> str:
        a, b = self.invariants()
        return rf"\left(\frac{{{formula(a)},\ {formula(b)}}}{{{self.field()._latex_()}}}\right)"


class Quaternion(RingElement, metaclass=NoConstructor):
    """An element of a quaternion algebra, with the usual operators; `x / y` is x·y⁻¹. Calling the algebra makes one.

    >>> _, i, j, k = QuaternionAlgebra("Q", -1, -1).basis()
    >>> i * j == k == -j * i, ((1 + i + j + k) / 2) ** 3
    (True, -1)
    """

    _prefix = "quaternion"

    def algebra(self) -> QuaternionAlgebra:
        """Its algebra."""
        return call("quaternion_algebra", self)

    def coefficients(self) -> list[Element]:
        """Its coefficients on 1, i, j, k."""
        return call("quaternion_coefficients", self)

    def conjugate(self) -> Quaternion:
        """Its image under the standard involution."""
        return call("quaternion_conjugate", self)

    def reduced_norm(self) -> Element:
        """The product with its conjugate."""
        return call("quaternion_reduced_norm", self)

    def reduced_trace(self) -> Element:
        """The sum with its conjugate."""
        return call("quaternion_reduced_trace", self)

    def sage(self) -> Any:
        """The element of Sage's algebra."""
        return self.algebra().sage()([c.sage() for c in self.coefficients()])

    def _convert(self, other: Any) -> Quaternion:
        return self.algebra().quaternion(other)

    def _scalar(self) -> Element | None:
        first, *rest = self.coefficients()
        return None if any(rest) else first

    def __reduce__(self) -> tuple[Any, ...]:
        return self.algebra().quaternion, (self.coefficients(),)
