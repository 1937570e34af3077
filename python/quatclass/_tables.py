"""The same computation at every level in a range, on one machine or on a Dask cluster."""

from __future__ import annotations

import fcntl
import json
import os
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice
from typing import TYPE_CHECKING, Any, BinaryIO, SupportsIndex, TypeAlias

from ._bridge import NoConstructor, Weight, call, make, natural
from ._cluster import in_order
from ._errors import InputError
from ._fields import FieldLike, Ideal, IdealLike, NumberField
from ._files import PathLike, is_stream, replacing
from ._forms import HilbertForms
from ._native import Handle

if TYPE_CHECKING:
    from distributed import Client

Norms: TypeAlias = "range | tuple[SupportsIndex, SupportsIndex] | SupportsIndex"

#: The norms whose levels are listed at a time.
_NORMS = 1024
#: The levels for each core that one machine computes at a time.
_LEVELS = 16


def _norms(norms: Norms) -> range:
    if isinstance(norms, range):
        if norms.step != 1:
            raise InputError("the norms must be consecutive")
        norms = norms.start, max(norms.stop - 1, 0)
    low, high = norms if isinstance(norms, tuple | list) else (1, norms)
    found = range(max(natural(low, "a norm"), 1), natural(high, "a norm") + 1)
    if not found:
        raise InputError("the range of norms is empty")
    return found


@dataclass(frozen=True)
class _Job:
    """A native call that makes a sweep, in a form that travels to workers."""

    name: str
    field: NumberField
    weight: tuple[int, ...] | None
    options: tuple[Ideal | int | None, ...]
    #: Rows say whether they assume the Riemann hypothesis, and a pickled field does not carry its proof.
    proved: bool = False


@lru_cache(maxsize=2)
def _sweep(job: _Job) -> Handle:
    """A worker keeps the sweep, and with it the classes of the maximal orders, from task to task."""
    if job.proved:
        job.field.prove_class_group()
    return call(job.name, job.field if job.weight is None else HilbertForms(job.field, job.weight), *job.options)


def _entry(line: bytes) -> bytes:
    """A line of the journal, with its checksum."""
    return b"%s\t%08x\n" % (line, zlib.crc32(line))


def _line(job: _Job, label: str) -> str:
    return call("sweep_lines", _sweep(job), job.field, [label])[0]


class Table(metaclass=NoConstructor):
    """A result for each level with its norm in a range, as the command `table` gives them.

    `Table.classes`, `Table.dimensions` and `Table.newforms` make one. Their `norms` is a pair with both ends included,
    a `range`, or the largest norm. Nothing is computed until the rows are asked for. A level that fails has a row with
    the keys `error` and `error_kind`, and the others go on.

    >>> [(row["level_label"], row["class_number"]) for row in Table.classes("Q(sqrt5)", (30, 31))]
    [('31.1', 2), ('31.2', 2)]
    """

    def __init__(self, job: _Job, norms: Norms) -> None:
        self._norms = _norms(norms)
        self._job = replace(job, proved=not job.field.assumes_grh())
        _sweep(self._job)

    @staticmethod
    def classes(field: FieldLike, norms: Norms, *, ramified: IdealLike | None = None, ideals: bool = False) -> Table:
        """Class numbers, and perhaps the `ideals`. With `ramified`, the levels are its multiples, in one algebra."""
        base = NumberField(field)
        options = None if ramified is None else base.ideal(ramified), bool(ideals)
        return make(Table, _Job("sweep_classes", base, None, options), norms)

    @staticmethod
    def dimensions(field: FieldLike, norms: Norms, *, weight: Weight = 2) -> Table:
        """The dimensions of the spaces of cusp forms and of newforms."""
        forms = HilbertForms(field, weight)
        return make(Table, _Job("sweep_dimensions", forms.field(), forms.weight(), ()), norms)

    @staticmethod
    def newforms(
        field: FieldLike, norms: Norms, *, primes_up_to: SupportsIndex = 50, weight: Weight = 2, rational: bool = False
    ) -> Table:
        """The newforms, or only the `rational` ones."""
        forms, options = HilbertForms(field, weight), (natural(primes_up_to, "the bound on the primes"), bool(rational))
        return make(Table, _Job("sweep_newforms", forms.field(), forms.weight(), options), norms)

    def labels(self) -> Iterator[str]:
        """The labels of the levels, in order."""
        for low in self._norms[::_NORMS]:
            yield from call("sweep_labels", _sweep(self._job), low, min(low + _NORMS - 1, self._norms[-1]))

    def rows(self, *, client: Client | None = None) -> Iterator[dict[str, Any]]:
        """The document of each level, in order. With a Dask client each level is a task."""
        return map(json.loads, self._lines(self.labels(), client))

    def save(self, path: PathLike, *, client: Client | None = None) -> None:
        """Writes a line of JSON for each level. The bytes are the same on any cluster and on none.

        The lines gather in a file whose name ends in `.partial`. After a kill, the same call goes on from there. A
        device or a pipe is written directly.
        """
        if is_stream(path):
            with open(path, "w", encoding="utf-8", buffering=1) as stream:
                for line in self._lines(self.labels(), client):
                    stream.write(f"{line}\n")
            return
        partial = f"{os.fspath(path)}.partial"
        with open(partial, "a+b") as journal:
            heading, labels = f"quatclass table 1: {self!r}\n".encode(), self.labels()
            done = self._recover(journal, heading)
            for line in self._lines(islice(labels, done, None), client):
                journal.write(_entry(line.encode()))
                journal.flush()
            journal.seek(len(heading))
            with replacing(path) as draft, draft.open("wb") as file:
                file.writelines(entry.rpartition(b"\t")[0] + b"\n" for entry in journal)
            os.remove(partial)

    def _recover(self, journal: BinaryIO, heading: bytes) -> int:
        """Cuts the journal back to its last whole and undamaged line, and returns the number of levels in it."""
        try:
            fcntl.flock(journal, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"another run is writing {journal.name}") from None
        except OSError:
            pass  # Some network file systems have no locks.
        journal.seek(0)
        first = journal.readline()
        if not heading.startswith(first):
            raise InputError(f"{journal.name} belongs to another run; repeat that run, or remove the file")
        done, length = 0, len(first) if first == heading else 0
        for label, line in zip(self.labels(), journal, strict=False):
            if line != _entry(line.rpartition(b"\t")[0]) or f'"level_label":"{label}"'.encode() not in line:
                break
            done, length = done + 1, length + len(line)
        journal.truncate(length)
        journal.seek(length)
        journal.write(b"" if length else heading)
        return done

    def _lines(self, labels: Iterator[str], client: Client | None) -> Iterator[str]:
        job = self._job
        if client is None:
            while batch := list(islice(labels, _LEVELS * (os.cpu_count() or 1))):
                yield from call("sweep_lines", _sweep(job), job.field, batch)
            return
        from distributed import KilledWorker

        for label, future in in_order(client, _line, job, labels):
            try:
                yield future.result()
            except KilledWorker:
                level = [str(generator) for generator in job.field.ideal(label).generators()]
                row = {"format": 1, "field": str(job.field), "level": level, "level_label": label}
                row |= {"error": "every worker that took this level died", "error_kind": "worker"}
                yield json.dumps(row, separators=(",", ":"))

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return self.rows()

    def __repr__(self) -> str:
        job, norms = self._job, (self._norms[0], self._norms[-1])
        names = ["ramified", "ideals"] if job.weight is None else ["weight", "primes_up_to", "rational"]
        values = job.options if job.weight is None else (job.weight, *job.options)
        shown = (str(value) if isinstance(value, Ideal) else value for value in values)
        keywords = "".join(f", {name}={value!r}" for name, value in zip(names, shown, strict=False))
        return f"Table.{job.name.removeprefix('sweep_')}({job.field!r}, {norms}{keywords})"
