"""Brandt matrices, newforms and theta series."""

from collections.abc import Callable

import numpy
import pytest
from scipy.sparse import vstack

import quatclass as qc

MODULE = qc.order("Q(sqrt5)", 30).classes().brandt_module()


def test_every_view_of_a_matrix_agrees() -> None:
    matrix = MODULE.matrix(7)
    sparse, vector = matrix.scipy(), list(range(26))
    assert sparse.shape == matrix.shape == (26, 26) and sparse.dtype == numpy.int64
    assert sparse.toarray().tolist() == matrix.dense() and matrix[-1, 3] == sparse[25, 3]
    assert (sparse @ vector).tolist() == matrix @ numpy.array(vector)
    assert matrix @ ([10**30] * 26) == [50 * 10**30] * 26 and matrix.row_sum() == 50
    assert (vstack([block for _, block in matrix.blocks(size=7)]) != sparse).nnz == 0
    assert list(matrix.rows(4, 6)) == [matrix.row(4), matrix.row(5)]


def test_a_slice_of_a_matrix_is_refused() -> None:
    with pytest.raises(TypeError, match="slice"):
        MODULE.matrix(7)[0, 1:3]


def test_what_has_keys_is_not_iterated_over_by_position() -> None:
    series = qc.order("Q(sqrt5)").unit_ideal().theta_series(4)
    for keyed in (series, qc.newforms("Q", 11)[0], MODULE.matrix(7)):
        with pytest.raises(TypeError, match="not iterable"):
            list(keyed)
    with pytest.raises(TypeError):
        assert 1 in series


def test_operators_commute() -> None:
    first, second, both = (MODULE.matrix(n).scipy() for n in ("11.1", "11.2", 11))
    assert (first @ second != both).nnz == (second @ first != both).nnz == 0
    swap = MODULE.atkin_lehner(3)
    assert swap != sorted(swap) and (first[swap][:, swap] != first).nnz == 0
    assert MODULE.class_group_action(7) == sorted(swap)


def test_maps_between_levels_are_adjoint() -> None:
    larger = MODULE.classes().order().maximal_overorder().classes().brandt_module()
    vector = list(range(26))
    assert MODULE.projection(larger) == [0] * 26 and larger.unit_indices() == [60]
    up, down = MODULE.push_forward(larger, vector), MODULE.pull_back(larger, [5])
    assert larger.inner_product(up, [5]) == MODULE.inner_product(vector, down) != 0


def test_one_row_of_a_huge_matrix() -> None:
    matrix = qc.order("Q", 2 * 1000003 * 1000033).classes().brandt_matrix(3)
    assert sum(matrix.row(10**10).values()) == 4
    for whole in (matrix.dense, matrix.scipy, matrix.blocks):
        with pytest.raises(qc.LimitError):
            whole()


def test_newforms() -> None:
    [curve] = qc.newforms("Q", 37, rational=True, primes_up_to=37)[:1]
    assert [curve[p] for p in (2, 3, 5, 7)] == [-2, -3, -2, -1] and int(curve[37]) == -1
    assert list(curve.atkin_lehner.values()) == [1]
    [form] = qc.newforms("Q", 23)
    assert form.hecke_field == (-1, -1, 1) and form.traces[form.level.field().ideal(2)] == -1
    with pytest.raises(qc.InputError, match="not a rational integer"):
        int(form[2])
    with pytest.raises(KeyError):
        form[53]
    assert qc.newforms("Q", 5, weight=4)[0][2] == -4
    assert qc.newforms("Q", 121).missing is None and len(qc.newforms("Q", 121)) == 4


def test_spaces() -> None:
    space = qc.HilbertForms("Q(sqrt5)").at_level("31.1")
    assert (space.cusp_dimension(), space.trace(2), space.order().level()) == (1, -3, space.level())
    forms = qc.HilbertForms("Q(sqrt5)", (2, 4))
    assert forms.weight() == (2, 4) and forms.weight_element() is not None
    assert all(form.weight_element is not None for form in forms.at_level(6).newforms(primes_up_to=10))


def test_exports_are_what_the_command_prints(command: Callable[[str], str]) -> None:
    assert qc.newforms("Q", 23).export() == command("newforms --field Q --level 23 --format json")
    assert MODULE.matrix(7).export("mtx") == command("brandt --field Q(sqrt5) --level 30 --hecke 7 --format mtx")


def test_theta_series() -> None:
    order = qc.order("Q(sqrt5)")
    series = order.unit_ideal().theta_series(4)
    assert series[1] == 120 and series["w"] == 0 and series[2] == len(order.elements(2 * series.scale))
    with pytest.raises(IndexError):
        series[3]
    assert qc.order("Q", 2).ternary_theta_series(8).terms == {0: 1, 3: 8, 4: 6, 8: 12}


def test_the_theta_map_takes_vectors_and_eigenspaces() -> None:
    module = qc.order("Q", 11).classes().brandt_module()
    [cusp] = [space for space in module.eigenspaces() if not space.is_eisenstein]
    vector, theta = [int(value) for value in cusp.basis[0]], module.theta_map(20)
    assert module.matrix(2) @ vector == [-2 * value for value in vector]
    assert theta(vector).terms == theta(cusp)[0].terms != {}
    swapped = qc.ClassSet.from_ideals(module.classes().order(), module.classes()[::-1].ideals())
    with pytest.raises(qc.InputError, match="another class set"):
        swapped.brandt_module().theta_map(20)(cusp)
