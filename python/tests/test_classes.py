"""Class sets, and the documents that hold them."""

import json
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import pytest

import quatclass as qc
from quatclass._class_sets import Method
from quatclass._files import Format

ORDER = qc.order(field="Q(sqrt5)", level=30)
CLASSES = ORDER.classes()


@pytest.mark.parametrize("method", ["auto", "local", "global", "neighbours"])
def test_the_example_of_the_paper(method: Method) -> None:
    classes = ORDER.classes(method=method)
    assert len(classes) == 26 and sum(Fraction(1, found.unit_index) for found in classes) == ORDER.mass() == 25
    assert sorted(CLASSES.index(found) for found in classes) == list(range(26))
    assert Counter(len(found.unit_group()) for found in classes) == classes.unit_index_counts()


def test_slices_behave_as_those_of_a_list() -> None:
    classes = qc.order("Q", 2 * 7001).classes()
    listed = list(classes)
    assert len(listed) > 512 and list(reversed(classes)) == listed[::-1] and classes[-1] == listed[-1]
    for cut in [slice(3, 9), slice(None, None, 100), slice(-5, 10**30), slice(9, 3), slice(40, 2, -7)]:
        assert list(classes[cut]) == listed[cut] and list(classes[cut][1:]) == listed[cut][1:]
    assert classes[10:].index(listed[12]) == 2 and listed[2] not in classes[10:] and None not in classes
    with pytest.raises(IndexError):
        classes[len(listed)]


def test_a_huge_class_set_is_lazy() -> None:
    classes = qc.order("Q(sqrt5)", 2**40).classes()
    assert classes and len(classes[5:8]) == 3 and len({found.ideal for found in classes.sample(3)}) == 3
    assert classes.index(classes[10**18].ideal * "1 + i") == 10**18
    with pytest.raises(OverflowError, match="class_number"):
        len(classes)
    with pytest.raises(qc.LimitError):
        classes[-1]


def test_questions_about_classes() -> None:
    ideal = CLASSES[7].ideal * "2 + w*i"
    position, x = CLASSES.class_of(ideal)
    assert position == 7 and ideal * x == CLASSES[7].ideal
    classes = qc.order("Q", 37).classes()
    assert sorted(map(len, classes.types())) == [1, 2]
    assert {ideal.right_order() for ideal in classes.two_sided_ideals().values()} == {classes.order()}
    with pytest.raises(qc.InputError) as caught:
        qc.ClassSet.from_ideals(ORDER, CLASSES[1:].ideals())
    assert caught.value.kind == "not_a_class_set"


@pytest.mark.parametrize("format", ["text", "json", "jsonl", "gp", "sage", "magma", "latex"])
def test_exports_are_what_the_command_prints(format: Format, command: Callable[[str], str]) -> None:
    options = f"--field Q(sqrt5) --level 30 --format {format}"
    assert ORDER.export(format) == command(f"order {options}")
    assert CLASSES.export(format) == command(f"classes {options}")
    assert CLASSES[3:5].export(format) == command(f"classes {options} --range 3..5")


def test_saved_classes_are_loaded_and_descended_from(tmp_path: Path, command: Callable[[str], str]) -> None:
    six, path = qc.order("Q(sqrt5)", 6).classes(), tmp_path / "six.json"
    six.save(path)
    assert list(qc.load(path).ideals()) == list(six.ideals()) and qc.load(six.order().export()) == six.order()
    thirty = qc.order(order=path, level=30).classes()
    assert thirty.export() == command(f"classes --order {path} --level 30 --format json")
    assert all(found.ideal <= six[found.parent].ideal for found in qc.order(order=six, level=30).classes())


def test_verify_finds_a_fault() -> None:
    document = json.loads(CLASSES.export())
    assert qc.verify(document) and qc.verify(CLASSES[:4].export(), partial=True)
    document["classes"][3]["unit_index"] += 1
    verdict = qc.verify(document)
    assert not verdict and "3" in verdict.fault


def test_a_failed_save_keeps_the_older_file(tmp_path: Path) -> None:
    path = tmp_path / "order"
    path.write_text("older")
    with pytest.raises(qc.InputError):
        ORDER.save(path, "mtx")
    assert path.read_text() == "older" and list(tmp_path.iterdir()) == [path]
    with pytest.raises(FileNotFoundError, match="absent/order"):
        ORDER.save(tmp_path / "absent" / "order")


def test_the_command_refuses_with_status_2() -> None:
    words = [sys.executable, "-m", "quatclass", "classes", "--field", "w^2-4"]
    result = subprocess.run(words, capture_output=True, text=True, check=False)
    assert (result.returncode, result.stdout) == (2, "") and "reducible" in result.stderr
