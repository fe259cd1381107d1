"""The README and the manual tell the truth: examples run, options exist, and links lead somewhere."""

import re
import shlex
from dataclasses import replace
from importlib import import_module
from itertools import takewhile
from pathlib import Path

import pytest

from fem.console import Output

ROOT = Path(__file__).parent.parent
PAGES = pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


@PAGES
def test_python_examples_run(page, tmp_path, monkeypatch, request):
    monkeypatch.chdir(tmp_path)
    if page.name in ("meshes.md", "tooth-beam.md"):
        request.getfixturevalue("gmsh")
    names = {"__name__": "example"}
    for code in blocks(page, "python"):
        exec(compile(code, page.name, "exec"), names)


@PAGES
def test_commands_take_their_options(page):
    for line in "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines():
        for module, rest in re.findall(r"python -m ((?:models|fem|benchmarks)\S*)(.*)", line):
            command = import_module(f"{module}.__main__").command
            words = takewhile(
                lambda word: word not in (">", "|", "&&"), shlex.split(module + rest, comments=True)
            )
            arguments = list(words)[len(command.module.split()) :]
            assert replace(command, run=lambda _: Output({}, [], status=7)).main(arguments) == 7, line


@PAGES
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
