"""The examples of the guide print what it says."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
GUIDE = ROOT / "docs" / "guide.md"


def test_its_python_examples():
    result = doctest.testfile(str(GUIDE), module_relative=False, encoding="utf-8")
    assert result.failed == 0 and result.attempted > 5


@pytest.mark.skipif(os.name != "posix", reason="the examples are for a POSIX shell")
def test_its_commands(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    blocks = re.findall(r"```console\n(.*?)```", GUIDE.read_text("utf-8"), re.DOTALL)
    examples = [example.splitlines() for example in "".join(blocks).split("$ ")[1:]]
    assert len(examples) > 5
    for command, *shown in examples:
        script = f'toursift() {{ "{sys.executable}" -m toursift "$@"; }}; {command}'
        printed = subprocess.run(script, shell=True, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
        # The guide shows some of the lines, and cuts long ones short with dots.
        patterns = [re.escape(line).replace(re.escape("..."), ".*") for line in shown]
        assert all(re.search(f"^{pattern}$", printed, re.MULTILINE) for pattern in patterns), printed
