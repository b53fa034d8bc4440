import multiprocessing
import sqlite3
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing

import pool_jobs
import psutil
import pytest

from twin.campaign import Campaign
from twin.errors import InputError, SimulationError
from twin.pool import Journal, Pool, worker

NUMBERS = range(12)
SQUARES = [n * n for n in NUMBERS]


def tasks():
    return [(str(n), n) for n in NUMBERS]


def values(journal):
    return [journal[str(n)] for n in NUMBERS]


def test_a_killed_worker_loses_nothing(tmp_path, monkeypatch):
    with Pool(2) as pool, Journal() as journal:
        items = [(key, (n, str(tmp_path))) for key, n in tasks()]
        pool.fill(journal, pool_jobs.die_once, lambda: items, batch=2)
        assert (tmp_path / "died").exists()
        assert values(journal) == SQUARES
        # SIGTERM to a process group leaves the run and kills its workers, so nothing is cancelled.
        monkeypatch.setattr(Future, "cancel", lambda _: pytest.fail("Python 3.11 would hang"))
        with pytest.raises(SystemExit):
            pool.fill(Journal(), pool_jobs.square, tasks, meanwhile=sys.exit)
        monkeypatch.undo()
    assert not multiprocessing.active_children()


def test_a_task_that_kills_every_worker_is_named_and_the_rest_are_kept():
    with Pool(2) as pool, Journal() as journal:
        with pytest.raises(SimulationError, match="workers in a row died on 7"):
            pool.fill(journal, pool_jobs.die_always, tasks, batch=12)
        assert [journal[str(n)] for n in range(7)] == SQUARES[:7]


def test_an_interrupted_run_resumes_where_it_stopped(cache):
    def interrupt(done, _total):
        if done == 6:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), Journal.automatic("job") as journal:
        Pool(1).fill(journal, pool_jobs.square, tasks, batch=3, progress=interrupt)
    ran, progress = [], []
    with Journal.automatic("job") as journal:
        Pool(1).fill(
            journal, lambda n: ran.append(n) or n * n, tasks, progress=lambda *p: progress.append(p)
        )
        assert values(journal) == SQUARES
    assert ran == list(range(6, 12))
    assert (progress[0], progress[-1]) == ((6, 12), (12, 12))
    assert not list(cache.iterdir())


def test_a_killed_parent_keeps_its_results_and_leaves_no_worker(tmp_path):
    script = f"""
import time
from twin.pool import Journal, Pool
def stall(done, total):
    if done == 2:
        print(flush=True)
        time.sleep(60)
Pool(2).fill(Journal({str(tmp_path / "j")!r}), abs, lambda: [("a", -1), ("b", -2)], progress=stall)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        children = psutil.Process(parent.pid).children(recursive=True)
        parent.kill()
        parent.communicate(timeout=30)  # the workers hold the pipe open for as long as they live
    assert len(children) >= 2
    with Journal(tmp_path / "j") as journal:
        assert (journal["a"], journal["b"]) == (1, 2)


def test_a_script_with_no_main_guard_is_told_so(tmp_path):
    script = tmp_path / "unguarded.py"
    script.write_text(
        "from twin.pool import Journal, Pool\nPool(2).fill(Journal(), abs, lambda: [('a', -1)])\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=60)
    assert "SimulationError: the worker processes could not start" in done.stderr


def test_any_executor_will_do_and_is_left_running():
    with ThreadPoolExecutor(2) as threads, Journal() as journal:
        with Pool(2, executor=threads) as pool:
            pool.fill(journal, pool_jobs.square, tasks, batch=5)
        assert values(journal) == SQUARES
        assert threads.submit(abs, -1).result() == 1


def test_rows_are_the_same_for_any_number_of_workers():
    campaign = Campaign("a8435-example", samples=2, seed=4, watch="40 ms")
    with Pool(3) as pool:
        assert list(campaign.run(pool)) == list(campaign.run())


@pytest.mark.needs(module="distributed")
def test_a_dask_cluster_gives_the_same_rows_though_a_worker_dies(tmp_path, monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setenv("TWIN_DASK_WAIT", "300 s")  # a busy machine is slow to start another
    campaign = Campaign("a8435-example", corner="typ", phases=["running"], faults=["string_open"])
    where = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    with (
        LocalCluster(n_workers=1, threads_per_worker=2, **where) as cluster,
        Pool(scheduler=cluster.scheduler_address) as pool,
        Journal() as journal,
    ):
        items = [(key, (n, str(tmp_path))) for key, n in tasks()]
        pool.fill(journal, pool_jobs.die_once, lambda: items, batch=4)
        assert values(journal) == SQUARES
        assert list(campaign.run(pool)) == list(campaign.run())


@pytest.fixture
def empty_cluster(tmp_path):
    from distributed import LocalCluster

    where = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    with LocalCluster(n_workers=0, **where) as cluster:
        yield cluster.scheduler_address


@pytest.mark.needs(module="distributed")
def test_a_dask_cluster_with_no_workers_says_so(empty_cluster, monkeypatch, caplog):
    monkeypatch.setenv("TWIN_DASK_WAIT", "0.1")
    with (
        Pool(scheduler=empty_cluster) as pool,
        Journal() as journal,
        pytest.raises(SimulationError, match="no workers"),
    ):
        pool.fill(journal, pool_jobs.square, tasks)
    assert "waiting 0.1 s" in caplog.text


@pytest.mark.needs(module="distributed")
def test_a_dask_worker_without_led_twin_is_named_and_lives(empty_cluster, tmp_path):
    from distributed import Client

    code = (
        "import sys; sys.modules['twin'] = None; from distributed.cli.dask_worker import main; "
        f"main([{empty_cluster!r}, '--no-nanny', '--no-dashboard', '--host', '127.0.0.1'])"
    )
    with subprocess.Popen([sys.executable, "-c", code], cwd=tmp_path) as bare:
        try:
            with Client(empty_cluster, set_as_default=False) as client:
                client.wait_for_workers(1, timeout=60)
            with pytest.raises(InputError, match=r"worker at tcp://.* has no working led-twin"):
                Pool(scheduler=empty_cluster)
            assert bare.poll() is None
        finally:
            bare.kill()


@pytest.mark.needs(module="distributed")
def test_a_bad_wait_for_workers_is_named_before_connecting(monkeypatch):
    monkeypatch.setenv("TWIN_DASK_WAIT", "long")
    with pytest.raises(InputError, match="TWIN_DASK_WAIT: cannot read"):
        Pool(scheduler="inproc://unused")


def test_a_worker_with_other_code_is_refused():
    with pytest.raises(InputError, match="another version"):
        worker.run_batch(b"", [], "0123456789abcdef")


def test_a_journal_never_overwrites_another_file(tmp_path):
    text, database = tmp_path / "notes.txt", tmp_path / "other.db"
    text.write_text("my notes")
    with closing(sqlite3.connect(database)) as other:
        other.execute("CREATE TABLE results (mine)")
    for path in (text, database):
        before = path.read_bytes()
        with pytest.raises(InputError, match="cannot use the journal"):
            Journal(path)
        assert path.read_bytes() == before


def test_a_newer_journal_is_refused(tmp_path):
    Journal(tmp_path / "j").close()
    with closing(sqlite3.connect(tmp_path / "j")) as newer:
        newer.execute("PRAGMA user_version = 2")
    with pytest.raises(InputError, match="version 1 of journals, not 2"):
        Journal(tmp_path / "j")


def test_two_runs_do_not_share_a_journal():
    with Journal.automatic("job") as first, Journal.automatic("job") as second:
        assert second.path is None
        with pytest.raises(InputError, match="another run has it open"):
            Journal(first.path)
