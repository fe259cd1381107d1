import json
from math import cos, pi

import pytest

from benchmarks.systems.studies import ishigami, ishigami_rows
from fem import ConvergenceError, FemError
from models.study import Study
from models.study.__main__ import command

BOUNDS = {"a": (0, 2), "b": (-1, 3), "c": (0, 1)}
SECTION = {"width": (50, 300), "depth": (100, 900)}


def plane(a=1.0, b=0.0, c=0.25):
    return 3 * a - 5 * b


def beam(width=200.0, depth=700.0):
    return {"area": width * depth, "stress": 6 * 1e8 / (width * depth**2), "slenderness": depth / width}


def test_sobol_indices_of_the_ishigami_function():
    assert [row.status for row in ishigami_rows()] == ["ok"] * 6


@pytest.mark.parametrize("method", ["morris", "sobol"])
def test_a_seeded_study_repeats_exactly(method, tmp_path):
    run = getattr(Study(ishigami, workers=1), method)
    bounds = dict.fromkeys(("x1", "x2", "x3"), (-pi, pi))
    first, again, other = (run(bounds, "value", samples=16, seed=seed) for seed in (0, 0, 1))
    assert first.to_json() == again.to_json() != other.to_json()
    assert all(value > 0 for key, value in first.effects["value"]["x1"].items() if "confidence" in key)
    assert first.plot(tmp_path / "bars.png").stat().st_size > 5000


def test_effects_on_a_plane(tmp_path):
    study = Study(plane, {"b": 1}, workers=1)
    morris = study.morris(BOUNDS, "value").effects["value"]
    assert [row["mu"] for row in morris.values()] == pytest.approx([6, -20, 0])
    assert [row["sigma"] for row in morris.values()] == pytest.approx([0, 0, 0], abs=1e-9)
    tornado = study.one_at_a_time(BOUNDS, "value")
    assert tornado.effects["value"]["b"] == {
        "low": -1, "base": 1, "high": 3, "at_low": 8, "at_base": -2, "at_high": -12, "swing": 20,
    }  # fmt: skip
    assert tornado.plot(tmp_path / "tornado.png").stat().st_size > 5000
    assert "value,b,-1.0,1.0,3.0,8.0" in tornado.write_csv(tmp_path / "tornado.csv").read_text("utf-8")
    assert study.sobol({"c": (0, 1)}, "value", samples=4).effects["value"]["c"]["total"] == 0


def test_sensitivities_need_every_case():
    with pytest.raises(FemError, match="at a=0: ZeroDivisionError"):
        Study(lambda a: 1 / a, workers=1).one_at_a_time({"a": (0, 1)}, "value")


def test_lightest_beam_has_both_limits_active(tmp_path):
    study = Study(beam, workers=1, store=tmp_path / "beam.study")
    limits = ["stress <= 20", "slenderness<=4"]
    optimum = study.optimise(SECTION, "area", constraints=limits)
    width = (6 * 1e8 / (20 * 4**2)) ** (1 / 3)
    assert optimum.converged
    for (name, (low, high)), exact in zip(SECTION.items(), (width, 4 * width), strict=True):
        assert optimum.best.parameters[name] == pytest.approx(exact, abs=1e-3 * (high - low))  # the last step
    assert optimum.best.output("stress") <= 20
    assert optimum.results.cases[0].parameters == {"width": 200, "depth": 700}
    assert optimum.plot(tmp_path / "search.png").stat().st_size > 5000
    again = study.optimise(SECTION, "area", constraints=limits)
    assert (again.best, again.results.reused) == (optimum.best, len(optimum.results.cases))
    with pytest.raises(ConvergenceError, match="meets stress <= 1"):
        study.optimise(SECTION, "area", constraints=["stress<=1"])


def test_the_global_method_leaves_a_local_peak():
    study = Study(lambda x=-4.0: cos(3 * x) - 0.02 * x**2, workers=1)
    overall = study.optimise({"x": (-5, 3)}, "value", maximise=True, method="global")
    assert overall.best.parameters["x"] == pytest.approx(0, abs=0.01)


def test_the_search_goes_round_failed_designs():
    def bowl(x=0.5, y=0.5):
        if y > 0.7:
            raise ConvergenceError("no result here")
        return (x - 0.2) ** 2 + (y - 0.6) ** 2

    optimum = Study(bowl, workers=1).optimise({"x": (0, 1), "y": (0, 1)}, "value")
    assert optimum.results.failed
    assert optimum.best.parameters == pytest.approx({"x": 0.2, "y": 0.6}, abs=0.005)


def test_an_unfinished_search_says_so(tmp_path, capsys):
    (tmp_path / "own.py").write_text("def bowl(x, y): return (x - 0.3) ** 4 + y")
    options = "--vary x=-1:1 --vary y=0:1 --minimise value --max-analyses 4 --no-store --workers 1"
    arguments = [f"{tmp_path / 'own.py'}:bowl", *options.split()]
    assert command.main(arguments) == 1
    assert "NOT CONVERGED" in capsys.readouterr().out
    assert command.main([*arguments, "--json"]) == 1
    data = json.loads(capsys.readouterr().out)
    assert (data["converged"], data["analyses"]) == (False, 4)
