"""Tables, on one machine and on a Dask cluster of two worker processes on loopback."""

import json
import os
import signal
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

import quatclass as qc

TABLE = qc.Table.classes("Q(sqrt5)", 400)


@pytest.fixture
def client() -> Iterator[Client]:
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**options, silence_logs=50) as cluster, Client(cluster) as client:
        yield client


def kill_a_worker(client: Client) -> str:
    """Kills one that holds or owes results, and returns its address."""
    pids, tasks = client.run(os.getpid), client.has_what()
    address = max(pids, key=lambda address: len(tasks.get(address, ())))
    os.kill(pids[address], signal.SIGKILL)
    return address


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (qc.Table.classes("Q", range(1, 30)), "--field Q --norms 1..29"),
        (qc.Table.classes("Q", (5, 30), ramified=3, ideals=True), "--field Q --norms 5..30 --ramified 3 --ideals"),
        (qc.Table.newforms("Q", 40, primes_up_to=7), "--field Q --norms 1..40 --newforms --primes-up-to 7"),
        (qc.Table.dimensions("Q", 20, weight=4), "--field Q --norms 1..20 --newforms --count --weight 4"),
    ],
)
def test_a_table_is_what_the_command_prints(
    table: qc.Table, words: str, tmp_path: Path, command: Callable[[str], str]
) -> None:
    table.save(tmp_path / "table")
    assert (tmp_path / "table").read_text() == command(f"table {words} --format jsonl")
    assert [path.name for path in tmp_path.iterdir()] == ["table"]


def test_a_failed_level_loses_no_other() -> None:
    assert ["error" in row for row in qc.Table.classes("Q", 3)] == [True, False, False]


def test_a_save_resumes(tmp_path: Path) -> None:
    table, path, partial = qc.Table.classes("Q", (2, 9)), tmp_path / "table", tmp_path / "table.partial"
    table.save(path)
    lines = path.read_text().splitlines(keepends=True)
    # The mark shows that the line was taken over and not computed again.
    lines[1] = '{"mark":0,' + lines[1][1:]
    entries = [f"{line[:-1]}\t{zlib.crc32(line[:-1].encode()):08x}\n" for line in lines]
    damaged = entries[3].replace('"class_number":1', '"class_number":7')
    assert damaged != entries[3]
    heading = f"quatclass table 1: {table!r}\n"
    partial.write_text(heading + "".join(entries[:3]) + damaged + entries[4][:40])
    with pytest.raises(qc.InputError, match="another run"):
        qc.Table.classes("Q", (2, 10)).save(path)
    table.save(path)
    assert path.read_text() == "".join(lines) and not partial.exists()


def test_a_save_refuses_a_directory_before_the_work(tmp_path: Path) -> None:
    (tmp_path / "table").mkdir()
    with pytest.raises(IsADirectoryError):
        TABLE.save(tmp_path / "table")
    assert [path.name for path in tmp_path.iterdir()] == ["table"]


def test_a_save_writes_into_a_pipe() -> None:
    table, (reading, writing) = qc.Table.classes("Q", (2, 5)), os.pipe()
    with open(reading) as source:
        with open(writing, "w"):
            table.save(f"/dev/fd/{writing}")
        assert list(map(json.loads, source)) == list(table)


def test_a_table_survives_the_death_of_a_worker(client: Client, tmp_path: Path) -> None:
    rows = TABLE.rows(client=client)
    first = [next(rows) for _ in range(40)]
    dead = kill_a_worker(client)
    rest = list(rows)
    assert len(rest) > 100 and first + rest == list(TABLE) and dead not in client.nthreads()
    TABLE.save(tmp_path / "table", client=client)
    assert list(map(json.loads, (tmp_path / "table").read_text().splitlines())) == first + rest


def test_a_matrix_survives_the_death_of_a_worker(client: Client) -> None:
    matrix = qc.order("Q", 2 * 10007).classes().brandt_matrix(7)
    whole, seen = matrix.scipy(), []
    for rows, block in matrix.blocks(size=7, client=client):
        assert (block != whole[rows.start : rows.stop]).nnz == 0
        seen += rows
        if rows.start == 70:
            kill_a_worker(client)
    assert seen == list(range(matrix.shape[0])) and (matrix.scipy(client=client) != whole).nnz == 0


def test_a_level_that_kills_every_worker_is_recorded(client: Client, monkeypatch: pytest.MonkeyPatch) -> None:
    def line(job: object, label: str) -> str:
        return os._exit(1) if label == "3.1" else "{}"

    client.cluster.scheduler.allowed_failures = 0
    monkeypatch.setattr(qc._tables, "_line", line)
    [row] = qc.Table.classes("Q", (3, 3)).rows(client=client)
    assert (row["level_label"], row["level"], row["error_kind"]) == ("3.1", ["3"], "worker")
