import csv
import json
import sqlite3
from contextlib import closing

import numpy as np
import pytest

from fem import InputError
from models.study import Study, grid
from models.study.__main__ import command

BEAM = """
def beam(span: float, depth: float = 200.0, grade: str = "C24"):
    with open("calls", "a") as calls:
        calls.write("x")
    print("chatter")
    if depth == 13:
        raise RuntimeError("=unlucky")
    return {"sag_mm": span**2 / depth, "ends": [1.0, span], "grade": grade}
"""
COARSE = "--set element=hex8 --set mesh_size=3000 --set wind=gable"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "own.py").write_text(BEAM)
    return tmp_path


@pytest.fixture
def run(capsys):
    def run(arguments, status=0):
        ended = command.main([*arguments.split(), "--workers", "1"])
        captured = capsys.readouterr()
        assert ended == status, captured.err
        if status == 2:
            return captured.err
        return json.loads(captured.out) if "--json" in arguments else captured.out

    return run


def test_ranges_lists_and_fixed_values(run):
    cases = run("own.py:beam --vary span=0.1:0.4:4 --vary grade=C24,30 --set depth=2 --json")
    assert [case["parameters"]["span"] for case in cases[::2]] == [0.1, 0.2, 0.3, 0.4]
    assert cases[3] == {
        "parameters": {"depth": 2, "span": 0.2, "grade": "30"},
        "result": {"sag_mm": 0.2**2 / 2, "ends": [1, 0.2], "grade": "30"},
    }


def test_a_failure_is_recorded_and_the_rest_go_on(run, folder):
    table = run(
        "own.py:beam --set span=10 --set grade==A1 --vary depth=10,13,20 --csv t.csv --picture p.png", 1
    )
    assert "RuntimeError: =unlucky" in table
    with (folder / "t.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["sag_mm"] for row in rows] == ["10.0", "", "5.0"]
    assert [row["error"] for row in rows] == ["", "RuntimeError: =unlucky", ""]
    assert rows[0]["grade"] == rows[0]["result.grade"] == "'=A1"
    assert (folder / "p.png").stat().st_size > 5000
    with closing(sqlite3.connect("beam.study")) as store:
        assert store.execute("SELECT count(*), count(error) FROM cases").fetchone() == (3, 1)


def test_only_the_same_inputs_and_code_are_reused(run, folder, monkeypatch):
    def calls(arguments):
        (folder / "calls").write_text("")
        run(f"own.py:beam {arguments}")
        return len((folder / "calls").read_text())

    assert calls("--vary span=1,2,2") == 2
    assert calls("--vary span=1,2,3") == 1
    assert calls("--vary span=1 --set depth=9") == 1
    for text in ("one", "two"):  # a value that names a file
        (folder / "C24").write_text(text)
        assert [calls("--vary span=1"), calls("--vary span=1")] == [1, 0]
    (folder / "own.py").write_text(BEAM.replace("**2", "**3"))
    assert calls("--vary span=1") == 1
    for module in ("runner", "jobs"):
        monkeypatch.setattr(f"models.study.running.{module}.code_version", lambda: "the next release")
    assert calls("--vary span=1") == 1


def test_a_value_that_a_function_closes_over_is_an_input():
    factor = [2.0]
    study = Study(lambda x: factor[0] * x, store="own.study", workers=1)
    assert [study.sweep(grid(x=[3])).reused for _ in range(2)] == [0, 1]
    factor[0] = 5.0
    assert study.sweep(grid(x=[3])).output("value").tolist() == [15]


def test_results_that_are_no_numbers_fail():
    results = Study(lambda x: [np.nan, None, np.float32(2)][x], workers=1).sweep(grid(x=np.arange(3)))
    assert ["finite" in results.cases[0].error, "nothing" in results.cases[1].error] == [True, True]
    assert results.output("value")[2] == 2


@pytest.mark.parametrize(
    "text",
    [
        "span,depth,grade\n2.5,10,C24\n4,0.5,C30\n",
        "\ufeffspan;depth;grade\r\n2,5;10;C24\r\n;;\r\n\r\n4;0,5;C30\r\n",
        "Beams, 2026\n\nGrade\tSpan (mm)\tdepth\t\nC24\t2,5\t10\t\nC30\t4\t0,5\t\n",
    ],
)
def test_case_files_as_people_save_them(text, run, folder):
    (folder / "cases.csv").write_bytes(text.encode())
    assert [case["parameters"] for case in run("own.py:beam --cases cases.csv --json")] == [
        {"span": 2.5, "depth": 10, "grade": "C24"},
        {"span": 4, "depth": 0.5, "grade": "C30"},
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("palisade --vary alpha=0,5", "Did you mean 'palisaden'"),
        ("palisaden --vary alfa=0,5", "choose from: screw_angle, alpha, beta"),
        ("palisaden", "Nothing is varied"),
        ("palisaden --vary alpha=0:45:0", "is empty"),
        ("palisaden --vary alpha=0:45:1", "count of 2 or more"),
        ("palisaden --vary alpha=", "is empty"),
        ("palisaden --vary alpha=0:45", "start:stop:count"),
        ("palisaden --vary alpha=0:22,5:3", "with a point"),
        ("palisaden --vary alpha=0:50:3", "0 to 45"),
        ("palisaden --vary alpha=0,nan", "finite"),
        ("palisaden --vary alpha=0:45:2000 --vary beta=0:45:2000", "4,000,000 cases"),
        ("palisaden --vary element=hex8,hex27", "hex8, hex20"),
        ("palisaden --vary variant=1:2:3", "whole number"),
        ("palisaden --vary alpha=0,5 --set alpha=3", "both set and varied"),
        ("palisaden --vary alpha=0,5 --samples 8", "--sensitivity morris"),
        ("palisaden --vary alpha=0,5 --csv no/such.csv", "no folder"),
        ("palisaden --vary alpha=0,5 --picture map.gif", ".png"),
        ("palisaden --vary alpha=0,5 --store own.py", "not a database"),
        ("palisaden --cases range.csv --csv range.csv", "same file"),
        ("palisaden --cases range.csv", "range.csv, line 3: alpha is 50"),
        ("palisaden --cases metres.csv", "mesh_size in m"),
        ("palisaden --cases unknown.csv", "'gamma'; choose from"),
        ("palisaden --vary alpha=0:50 --sensitivity morris --output weight_kN", "0 to 45"),
        ("palisaden --vary alpha=0:45 --sensitivity sobol --output weight_kN --samples 100", "64 or 128"),
        ("palisaden --vary alpha=0:45 --sensitivity sobol", "needs an output"),
        ("palisaden --vary alpha=9:9 --minimise weight_kN", "is empty"),
        ("palisaden --vary screw_angle=0:20 --minimise weight_kN", "outside its bounds"),
        ("palisaden --vary alpha=0:45 --minimise weight_kN --constraint x=1", "no constraint"),
        ("own.py:beam --vary depth=1,2", "also needs span"),
        ("own.py:bean --vary depth=1,2", "Did you mean 'beam'"),
    ],
)
def test_bad_input_is_refused_before_any_case(arguments, message, run, folder, monkeypatch):
    monkeypatch.setattr("models.study.running.jobs.Job.run", lambda _: pytest.fail("a case ran"))
    for name, text in (
        ("range", "alpha\n0\n50"),
        ("metres", "mesh size (m)\n0.8"),
        ("unknown", "beta;gamma\n1;2"),
    ):
        (folder / f"{name}.csv").write_text(text)
    assert message in run(arguments, 2)
    assert (folder / "own.py").read_text() == BEAM
    assert not list(folder.glob("*.study"))


def test_a_study_finds_the_building_and_keys_inside_its_file(run):
    assert "basic_velocity_m_per_s is 99" in run("building --vary wind.basic_velocity_m_per_s=22,99", 2)


def test_a_misspelt_output_costs_one_case(run, folder):
    assert "sag_mm, ends.max" in run("own.py:beam --vary span=1:9:9 --output sag", 2)
    assert "ends.max" in run("own.py:beam --vary span=1:9:9 --output ends", 2)
    assert (folder / "calls").read_text() == "x"


def test_a_store_of_a_later_format_is_refused():
    study = Study(lambda x: x, store="own.study", workers=1)
    study.sweep(grid(x=[1]))
    with closing(sqlite3.connect("own.study")) as store:
        store.execute("PRAGMA user_version = 2")
    with pytest.raises(InputError, match="format 2"):
        study.sweep(grid(x=[1]))


def test_palisadens_fast_path_agrees_with_a_full_solve(run, folder):
    sweep = f"palisaden {COARSE} --vary alpha=30:45:4 --vary beta=15:30:4 --json"
    swept = run(f"{sweep} --picture map.png")
    (full,) = run(f"palisaden {COARSE} --vary alpha=35 --vary beta=20 --json")
    assert swept[5]["parameters"] == full["parameters"]
    fast, full = swept[5]["result"], full["result"]
    assert (fast["solver"]["method"], full["solver"]["method"]) == ("reduced basis", "iterative")
    assert fast["solver"]["full_solves"] < 10
    for key in full.keys() - {"solver", "notes", "wind", "engine_warnings"}:
        assert fast[key] == full[key]
    for result in fast, full:  # the fast path measures that error on its stiffest case
        assert "too coarse for its linear cells" in result["engine_warnings"][0]
    for key, value in full["wind"]["gable"].items():
        # What the result's note promises. The benchmark lists joint values as a miss of 0.1 %.
        promised = 1e-2 if key.startswith("joint") else 1e-3
        assert fast["wind"]["gable"][key] == (value and pytest.approx(value, rel=promised, abs=1e-4)), key
    assert run(sweep) == swept
    assert (folder / "map.png").stat().st_size > 20_000
