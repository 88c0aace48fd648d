"""Follows each guide: saves its files, runs its commands, and looks for the output that it shows."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from harness import PROGRAM, ROOT, in_namespace


@pytest.mark.parametrize("guide", sorted((ROOT / "docs" / "guides").glob("*.md")), ids=lambda path: path.stem)
def test_the_guide_gives_what_it_shows(guide, tmp_path):
    commands, shown = ["ip link set lo up"], []
    for kind, text in re.findall(r"^```(\w+)\n(.*?)^```", guide.read_text(), re.MULTILINE | re.DOTALL):
        if kind == "sh":
            commands.append(text)
        elif kind == "text":
            shown += text.splitlines()
        else:
            (tmp_path / text.split()[1]).write_text(text)
    path = f"{PROGRAM.parent}:{Path(sys.executable).parent}:{os.environ['PATH']}:/usr/sbin"
    result = subprocess.run(
        [*in_namespace("--net"), "timeout", "60", "sh", "-ec", "\n".join(commands)],
        cwd=tmp_path,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout + result.stderr
    assert shown
    assert [line for line in shown if line not in result.stdout] == [], result.stdout + result.stderr
    # Any warning or error is one that the guide makes on purpose, and shows.
    complaints = re.findall(r"^  .* (?:warning|error) \S+ \(\d+x\): .*", result.stdout, re.MULTILINE)
    assert [line for line in complaints if not any(text in line for text in shown)] == []
