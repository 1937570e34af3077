"""The commands as functions, with their options as keywords."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, SupportsIndex

from . import _sage
from ._algebras import AlgebraLike, QuaternionAlgebra
from ._bridge import Weight, call, make
from ._class_sets import ClassSet
from ._documents import Document, load
from ._errors import InputError
from ._fields import Element, ElementLike, FieldLike, Ideal, IdealLike, NumberField
from ._files import PathLike
from ._forms import HilbertForms, Newforms
from ._genus import Genus
from ._orders import Order, OrderLike


def _implied_field(*values: Any) -> NumberField:
    """The field of the first value that has one."""
    for value in values:
        if isinstance(value, Ideal | Element | QuaternionAlgebra):
            return value.field()
        if _sage.owns(value) and (field := _sage.field_of(value)) is not None:
            return NumberField(field)
    raise InputError("give a field or an order")


def _algebra(field: FieldLike | None, level: IdealLike | None, ramified: IdealLike | None, algebra: Any) -> Any:
    base = _implied_field(algebra, level, ramified) if field is None else NumberField(field)
    if algebra is None:
        if ramified is not None:
            return QuaternionAlgebra.definite(base, ramified)
        return call("algebra_for_level", base.ideal(1 if level is None else level), like=base)
    if ramified is not None:
        raise InputError("give the algebra or its ramified primes, not both")
    if isinstance(algebra, str):
        return call("algebra_parse", base, algebra)
    if isinstance(algebra, list | tuple):
        if len(algebra) != 2:
            raise InputError(f"an algebra is 2 elements, not {len(algebra)}")
        return QuaternionAlgebra(base, *algebra)
    given = QuaternionAlgebra.from_sage(algebra)
    base._require(given.field())
    return given


def order(
    field: FieldLike | None = None,
    level: IdealLike | None = None,
    *,
    ramified: IdealLike | None = None,
    algebra: AlgebraLike | str | Sequence[ElementLike] | None = None,
    genus: Genus | str | None = None,
    order: OrderLike | ClassSet | Document | None = None,
) -> Order:
    """An order, described as on the command line.

    Args:
        field: The centre. It may be left out when another argument lies in it.
        level: The reduced discriminant, a multiple of `ramified`. By default the order is maximal.
        ramified: The product of the finite ramified primes. By default it is 1 in even degree, and in odd degree the
            least prime that divides the level exactly once, else the least with odd exponent, else the least of all.
        algebra: The algebra, or its pair a, b, instead of `ramified`.
        genus: A genus or its label. By default it is the first that has an order, so Eichler if that is possible.
        order: Instead of a field and an algebra, an order of which the result is a suborder. If it comes with classes,
            as a class set or in a document, those of the result descend from them.

    >>> order(field="Q", ramified=11, level=121, genus="r1").mass()
    Fraction(10, 1)
    """
    if order is None:
        if isinstance(genus, Genus):
            algebra = genus.algebra() if algebra is None and ramified is None else algebra
            level = genus.level() if level is None else level
        ambient = _algebra(field, level, ramified, algebra)
        return ambient.maximal_order().suborder(level, genus=genus)
    if not (field is None and ramified is None and algebra is None):
        raise InputError("an order has its own field and algebra; give it only a level and a genus")
    given: Any = order
    if _sage.owns(given):
        given = Order.from_sage(given)
    elif not isinstance(given, Order | ClassSet):
        given = load(given)
    top, above = (given.order(), given) if isinstance(given, ClassSet) else (given, None)
    result = top.suborder(level, genus=genus)
    result._above = above
    return result


def genera(
    field: FieldLike | None = None,
    level: IdealLike | None = None,
    *,
    ramified: IdealLike | None = None,
    algebra: AlgebraLike | str | Sequence[ElementLike] | None = None,
) -> list[Genus]:
    """Every genus of Bass orders of a level, in the algebra that `order` takes for the same arguments.

    >>> [genus.label() for genus in genera(field="Q", level=121)]
    ['r1']
    """
    ambient = _algebra(field, level, ramified, algebra)
    return ambient.genera(ambient.discriminant() if level is None else level)


def newforms(
    field: FieldLike | None = None,
    level: IdealLike = 1,
    *,
    primes_up_to: SupportsIndex = 50,
    weight: Weight = 2,
    rational: bool = False,
    checkpoint: PathLike | None = None,
) -> Newforms:
    """The Hilbert newforms of a level and an even weight, with their eigenvalues at the primes up to a norm.

    With `rational`, only the orbits of dimension 1 are found, which reaches far larger spaces. A `checkpoint` is a file
    for intermediate results, from which a computation that was cut off resumes.

    >>> [form.dimension for form in newforms(field="Q", level=389)]
    [1, 2, 3, 6, 20]
    """
    base = _implied_field(level) if field is None else field
    return make(Newforms, HilbertForms(base, weight), level, primes_up_to, rational, checkpoint)
