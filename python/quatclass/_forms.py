"""Hilbert modular forms of even weight and trivial character."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, SupportsIndex, overload

from ._bridge import NoConstructor, Renewable, Typeset, Weight, call, make, natural, weights
from ._fields import FieldLike, Ideal, IdealLike, NumberField
from ._files import Exportable, PathLike, checkpoint_path
from ._hecke_numbers import HeckeNumber, polynomial
from ._latex import array, formula
from ._native import Handle
from ._orders import Order

#: The eigenvalues and the forms that are printed.
_SHOWN = 8


@dataclass(frozen=True, repr=False)
class Newform(Typeset, metaclass=NoConstructor):
    """An item of `Newforms`: a Galois orbit. `form[prime]` is an eigenvalue.

    `hecke_field` is the monic polynomial of e, from the constant term on. `eigenvalues` and their `traces` to Q are
    keyed by prime, those of the level included, and `atkin_lehner` has the sign at each prime of the level. Unless the
    weight is parallel, `weight_element` is `HilbertForms.weight_element` in the Hecke field: an embedding that takes it
    to that real number gives a form of the weight.
    """

    level: Ideal
    weight: tuple[int, ...]
    dimension: int
    hecke_field: tuple[int, ...]
    eigenvalues: dict[Ideal, HeckeNumber] = field(hash=False)
    traces: dict[Ideal, int] = field(hash=False)
    atkin_lehner: dict[Ideal, int] = field(hash=False)
    weight_element: HeckeNumber | None

    def sage(self) -> dict[Any, Any]:
        """The eigenvalues in Sage's Hecke field, keyed by Sage's primes."""
        return {prime.sage(): value.sage() for prime, value in self.eigenvalues.items()}

    # Python would otherwise iterate by calling `__getitem__` with 0, 1, 2, …
    __iter__ = None

    def __getitem__(self, prime: IdealLike) -> HeckeNumber:
        ideal = self.level.field().ideal(prime)
        if ideal not in self.eigenvalues:
            raise KeyError(f"{ideal} is not a prime of norm at most `primes_up_to`")
        return self.eigenvalues[ideal]

    def __repr__(self) -> str:
        head = f"Newform of level {self.level}, weight {list(self.weight)} and dimension {self.dimension}"
        if len(self.hecke_field) > _SHOWN:
            return head
        values = [*map(str, self.eigenvalues.values())][:_SHOWN] + ["..."]
        where = f" where {polynomial(self.hecke_field)} = 0" if len(self.hecke_field) > 2 else ""
        return f"{head}: {', '.join(values)}{where}"

    def _latex_(self) -> str:
        return _table([self], list(self.eigenvalues))


def _table(forms: Sequence[Newform], primes: Sequence[Ideal]) -> str:
    """Eigenvalues by prime. Those in a large field are too long to show."""
    primes = primes[:_SHOWN]
    rows = [[r"\dim", r"\text{Hecke field}", *(prime._latex_() for prime in primes)]]
    for form in forms:
        cells = [formula(polynomial(form.hecke_field)) if len(form.hecke_field) > 2 else r"\mathbf{Q}"]
        cells += [form.eigenvalues[prime]._latex_() for prime in primes]
        rows.append([str(form.dimension), *(cells if len(form.hecke_field) <= _SHOWN else [r"\cdots"] * len(cells))])
    return array("rl|" + "c" * len(primes), rows)


class HilbertForms:
    """The forms of one weight over a field. Its levels share their work, so keep it when there are many.

    The weight is one even number, or one for each real place in increasing order of w.

    >>> space = HilbertForms("Q(sqrt5)").at_level("31.1")
    >>> space.new_dimension(), space.newforms(primes_up_to=5)[0][2]
    (1, -3)
    """

    def __init__(self, field: FieldLike, weight: Weight = 2) -> None:
        self._field = NumberField(field)
        self._handle: Handle = call("forms_new", self._field, weights(weight))

    def field(self) -> NumberField:
        """The field."""
        return self._field

    def weight(self) -> tuple[int, ...]:
        """The weight at each real place."""
        return tuple(call("forms_weight", self))

    def weight_element(self) -> str | None:
        """Unless the weight is parallel, a generator of the field that its symmetries fix, in the roots w1 < w2 < …"""
        return call("forms_weight_element", self)

    def at_level(self, level: IdealLike) -> CuspSpace:
        """The cusp forms of a level. This finds the dimensions, and splits nothing."""
        return make(CuspSpace, self, level)

    def __reduce__(self) -> tuple[Any, ...]:
        return HilbertForms, (self._field, self.weight())

    def __repr__(self) -> str:
        return f"HilbertForms({self._field!r}, {self.weight()})"


class CuspSpace(Typeset, metaclass=NoConstructor):
    """The cusp forms of one weight and level, for the group Γ₀, from `HilbertForms.at_level`."""

    def __init__(self, forms: HilbertForms, level: IdealLike) -> None:
        self._forms, self._level = forms, forms.field().ideal(level)
        self._native = Renewable("forms_at_level", forms, self._level)

    def forms(self) -> HilbertForms:
        """The field and the weight."""
        return self._forms

    def level(self) -> Ideal:
        """The level."""
        return self._level

    def order(self) -> Order | None:
        """The quaternion order that the forms are computed from. There is none at level 1 in odd degree."""
        return self._native.call("space_order", like=self._forms.field())

    def cusp_dimension(self) -> int | None:
        """The dimension. It is unknown in odd degree above 1, where a definite algebra does not see all old forms."""
        return self._native.call("space_dimensions")[0]

    def new_dimension(self) -> int | None:
        """The dimension of the new subspace. It is unknown in odd degree when the level is a square."""
        return self._native.call("space_dimensions")[1]

    def trace(self, ideal: IdealLike) -> int:
        """The trace of the Hecke operator of an ideal prime to the level, in even degree and parallel weight."""
        return self._native.call("space_trace", self._forms.field().ideal(ideal))

    def newforms(self, *, primes_up_to: SupportsIndex = 50, rational: bool = False) -> Newforms:
        """The newforms, with their eigenvalues up to a norm. `rational` ones alone reach far larger spaces."""
        return make(Newforms, self._forms, self._level, primes_up_to, rational, space=self._native)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._forms.at_level, (self._level,)

    def __repr__(self) -> str:
        cusp, new = ("unknown" if d is None else d for d in (self.cusp_dimension(), self.new_dimension()))
        return f"Cusp forms of level {self._level} in {self._forms!r}: dimension {cusp}, new dimension {new}"

    def _latex_(self) -> str:
        return f"S_{{{','.join(map(str, self._forms.weight()))}}}{self._level._latex_()}"


class Newforms(Sequence[Newform], Typeset, Exportable, metaclass=NoConstructor):
    """The newforms of a space, one for each Galois orbit, by dimension and then by the traces of their eigenvalues.

    `primes` are those that the eigenvalues belong to. `missing` says in words which newforms may be absent because no
    definite algebra sees them, and is `None` if none is. `is_probabilistic` says whether the claim that no form was
    overlooked rests on random choices. A pickle holds the eigenvalues. After unpickling, or with a checkpoint,
    `export` and `save` repeat the computation, from that checkpoint if there is one.

    `quatclass.newforms` and `CuspSpace.newforms` make these.
    """

    primes: list[Ideal]
    missing: str | None
    is_probabilistic: bool

    def __init__(
        self,
        forms: HilbertForms,
        level: IdealLike,
        primes_up_to: SupportsIndex,
        rational: bool,
        checkpoint: PathLike | None = None,
        space: Renewable | None = None,
    ) -> None:
        weight, ideal = forms.weight(), forms.field().ideal(level)
        self._request = forms, ideal, natural(primes_up_to, "the bound on the primes"), bool(rational)
        self._checkpoint = checkpoint and os.path.abspath(checkpoint)
        handle = self._compute() if space is None else space.call("space_newforms", *self._request[2:])
        # The native result keeps its checkpoint locked.
        self._handle: Handle | None = None if checkpoint else handle
        self.primes, found, self.missing, self.is_probabilistic = call("newforms_parts", handle, like=forms.field())

        def build(dimension: int, modulus: Any, values: Any, traces: Any, signs: Any, theta: Any) -> Newform:
            number = HeckeNumber._reader(modulus)
            values = dict(zip(self.primes, map(number, values), strict=True))
            traces = dict(zip(self.primes, traces, strict=True))
            theta = None if theta is None else number(theta)
            return make(Newform, ideal, weight, dimension, tuple(modulus), values, traces, dict(signs), theta)

        self._forms = [build(*parts) for parts in found]

    def __len__(self) -> int:
        return len(self._forms)

    @overload
    def __getitem__(self, position: SupportsIndex) -> Newform: ...
    @overload
    def __getitem__(self, position: slice) -> list[Newform]: ...
    def __getitem__(self, position: SupportsIndex | slice) -> Newform | list[Newform]:
        return self._forms[position]

    def _compute(self) -> Handle:
        return call("forms_newforms", *self._request, checkpoint_path(self._checkpoint))

    def _write(self, format: str, path: bytes | None) -> bytes:
        return call("newforms_export", self._handle or self._compute(), format, path)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_handle": None, "_checkpoint": None}

    def __repr__(self) -> str:
        note = "" if self.missing is None else f"\nIncomplete: {self.missing}"
        return "[" + ",\n ".join(map(repr, self)) + "]" + note

    def _latex_(self) -> str:
        note = "" if self.missing is None else r"\quad \text{(incomplete: see the attribute missing)}"
        return _table(self._forms, self.primes) + note
