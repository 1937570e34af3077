"""The scripts of `--format sage`, loaded in Sage."""

import importlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

Loader = Callable[[str], dict[str, Any]]


@pytest.fixture
def loaded(tmp_path: Path, command: Callable[[str], str]) -> Loader:
    """Runs the command, loads its script, and gives the names of the session."""
    session: dict[str, Any] = {}
    # The prompt comes first, as it binds Integer to int for the other parts to replace.
    for part in ["repl", "modules", "pari", "flint", "schemes"]:
        session.update(vars(pytest.importorskip(f"sage.all__sagemath_{part}")))

    def load(arguments: str) -> dict[str, Any]:
        script = tmp_path / "result.sage"
        script.write_text(command(f"{arguments} --format sage"))
        names = dict(session)
        importlib.import_module("sage.repl.load").load(str(script), names)
        return names

    return load


def test_ideals_over_the_rationals(loaded: Loader) -> None:
    names = loaded("classes --field Q --ramified 11 --level 33 --right --units")
    order, ideals, right = names["R"], names["ideals"], names["right_ideals"]
    assert (names["B"].discriminant(), order.discriminant(), names["level"]) == (11, 33, 33)
    assert len(ideals) == names["class_number"] == 4
    assert sum(1 / index for index in names["unit_indices"]) == names["mass"]
    for ideal, norm, index in zip(ideals, names["norms"], names["unit_indices"], strict=True):
        fresh = names["B"].ideal(ideal.basis())
        assert (fresh.left_order(), fresh.norm(), fresh.theta_series(2)[0]) == (order, norm, 1)
        assert fresh.right_order().unit_ideal().theta_series(2)[1] == 2 * index
    for s, first in enumerate(right):
        assert [first.is_right_equivalent(second) for second in right] == [s == t for t in range(4)]


@pytest.mark.parametrize("order", ["Q(sqrt5) --level 6", "w^2-10", "3w^2-7 --level 5.1", "w^3-w^2-2w+1 --level 41.1"])
def test_ideals_over_number_fields(loaded: Loader, order: str) -> None:
    names = loaded(f"classes --field {order}")
    field, generators = names["K"], names["order_generators"]

    def span(quaternions: list[Any]) -> Any:
        multiples = [x * field(c) for x in quaternions for c in field.integral_basis()]
        return names["span"]([[q for c in x.coefficient_tuple() for q in c.list()] for x in multiples], names["ZZ"])

    assert names["R"] is None or span(names["R"].basis()) == span(generators)
    assert names["R"] is not None or field.class_number() > 1
    for ideal, norm in zip(names["ideals"], names["norms"], strict=True):
        assert span([x * y for x in generators for y in ideal]) == span(ideal)
        assert field.ideal([(x + c * y).reduced_norm() for x in ideal for y in ideal for c in (0, 1)]) == norm


def test_brandt_matrices_are_those_of_sage(loaded: Loader) -> None:
    names = loaded("brandt --field Q --level 389 --hecke 2 --hecke 3 --atkin-lehner")
    module = importlib.import_module("sage.modular.quatalg.brandt").BrandtModule(389)
    for prime, matrix in zip(names["hecke_ideals"], names["brandt"], strict=True):
        assert matrix.dense_matrix().charpoly() == module.hecke_matrix(int(prime)).charpoly()
    [(prime, images)] = names["atkin_lehner"]
    assert prime == 389
    assert names["brandt"][0].matrix_from_rows_and_columns(images, images) == names["brandt"][0]


def test_newforms_have_their_hecke_fields(loaded: Loader) -> None:
    names = loaded("newforms --field Q --level 67 --primes-up-to 3")
    assert names["dimensions"] == [field.degree() for field in names["hecke_fields"]] == [1, 2, 2]
    assert sorted(str(values[0].minpoly()) for values in names["eigenvalues"]) == [
        "x - 2",
        "x^2 + 3*x + 1",
        "x^2 + x - 1",
    ]


def test_the_other_scripts_load(loaded: Loader) -> None:
    assert loaded("theta --field Q --level 2 --bound 2 --lifts")["ideal_thetas"] == [[(0, 1), (1, 24), (2, 24)]]
    assert len(loaded("theta --field Q(sqrt5) --level 61.1 --bound 6 --lifts")["lifts"]) == 2
    assert str(loaded("brandt --field Q --level 11 --weight 4 --hecke 2")["brandt"][0].charpoly()) == "x^2 - 2*x - 2"
    assert [symbols for _, _, symbols in loaded("genera --field Q(sqrt5) --level 4")["genera"]] == [[1], [-1], [0]]
    assert loaded("order --field Q --algebra 1,1 --level 4")["mass"] is None
