"""Eigenvectors of Brandt matrices."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._bridge import NoConstructor, call
from ._fields import Ideal
from ._hecke_numbers import HeckeNumber, polynomial
from ._native import Handle

if TYPE_CHECKING:
    from ._brandt import BrandtModule


class Eigenspace(metaclass=NoConstructor):
    """The functions on a class set that the field's class group fixes, with one system of eigenvalues up to conjugacy.

    `eigenvalues` has the first twelve primes outside the level. They lie in the `hecke_field`, which is a polynomial
    from the constant term on, and `basis` lists column vectors over it. `BrandtModule.eigenspaces` makes these.

    >>> import quatclass
    >>> spaces = quatclass.order(field="Q", level=23).classes().brandt_module().eigenspaces()
    >>> [(space.is_eisenstein, len(space.hecke_field) - 1) for space in spaces]
    [(True, 1), (False, 2)]
    """

    hecke_field: tuple[int, ...]
    eigenvalues: dict[Ideal, HeckeNumber]
    is_eisenstein: bool
    basis: list[list[HeckeNumber]]

    def __init__(self, module: BrandtModule, position: int, handle: Handle) -> None:
        self._module, self._position, self._handle = module, position, handle
        modulus, eigenvalues, self.is_eisenstein, basis = call("eigenspace_parts", self, like=module)
        self.hecke_field, number = tuple(modulus), HeckeNumber._reader(modulus)
        self.eigenvalues = {prime: number(value) for prime, value in eigenvalues}
        self.basis = [list(map(number, vector)) for vector in basis]

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._module, self._position)

    def __repr__(self) -> str:
        field = "Q" if len(self.hecke_field) == 2 else f"Q[e]/({polynomial(self.hecke_field)})"
        kind = "Eisenstein" if self.is_eisenstein else "Cuspidal"
        return f"{kind} eigenspace of dimension {len(self.basis)} over {field}"


def _restore(module: BrandtModule, position: int) -> Eigenspace:
    return module.eigenspaces()[position]
