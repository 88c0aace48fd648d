"""What an installed drivetwin must be able to do, whichever way it came."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from browser import Browser
from harness import REV, ROOT, SOCKETCAND, Twin, wait_until

from drivetwin import Client

# Nothing in it leads to the checkout.
ENVIRONMENT = {"PATH": "/usr/bin:/bin", "LC_ALL": "C.UTF-8"} | {
    key: value for key, value in os.environ.items() if key in ("HOME", "TMPDIR", "CMAKE_BUILD_PARALLEL_LEVEL")
}
PIP = [sys.executable, "-m", "pip", "--isolated", "--disable-pip-version-check", "--no-cache-dir"]


def run(*command, env=None, **options):
    """Its standard output. It must succeed."""
    result = subprocess.run(command, env=ENVIRONMENT | (env or {}), capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@contextmanager
def dashboard(url, folder):
    with Browser(folder) as page:
        page.open(url)
        yield page
        assert page.errors() == []


def check_program(prefix, folder):
    """python-canopen moves a twin of the program there, and Chromium sees that."""
    assert not prefix.is_relative_to(ROOT)
    program, eds = prefix / "bin" / "drivetwin", folder / "festo-cmmp.eds"
    run(program, "export", "festo-cmmp", "--format", "eds", "--output", eds)
    arguments = ["festo-cmmp", "--canopen", SOCKETCAND, "--capture", folder / "capture"]
    with Twin(folder / "log", eds, arguments, program=program) as twin, dashboard(twin.url, folder) as page:
        node = twin.node()
        node.op_mode = "PROFILED POSITION"
        node.state = "OPERATION ENABLED"
        node.move_to(2 * REV)
        wait_until(lambda: any(abs(rev - 2) < 0.01 for _, rev in page.plotted("position_rev")))
    assert "Chart.js" in (prefix / "share/doc/drivetwin/copyright").read_text()
    assert (prefix / "share/man/man1/drivetwin.1.gz").is_file()
    assert (prefix / "share/bash-completion/completions/drivetwin").is_file()


def check_pip_install(folder, *arguments):
    """In a new venv, which is never activated."""
    venv = folder / "venv"
    run(sys.executable, "-m", "venv", "--without-pip", venv)
    run(*PIP, "--python", venv / "bin" / "python", "install", "--no-index", *arguments)
    script = "import drivetwin\nwith drivetwin.Rig('festo-cmmp'): print(drivetwin.find_program())"
    assert Path(run(venv / "bin" / "python", "-c", script, cwd=folder).strip()) == venv / "bin" / "drivetwin"
    check_program(venv, folder)


def check_examples(build, source):
    """Runs what was built from examples/library."""
    assert run(build / "step_in_process").endswith(" 10.000 rev\n")
    log = build / "log"
    master = ["sh", "-c", '"$0" "$1" && read -r _', sys.executable, source / "index_turntable.py"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with (
        log.open("w") as errors,
        subprocess.Popen([build / "serve_turntable", *master], cwd=build, stderr=errors, **pipes) as server,
    ):
        assert server.stdout.readline() == "drivetwin ready\n", log.read_text()
        assert server.stdout.readline() == "At station 3\n", log.read_text()
        url = re.search(r"^dashboard: (\S+)/$", log.read_text(), re.MULTILINE)[1]
        with dashboard(url, build) as page:
            page.wait_for("#states [aria-current=true] span", "Operation enabled")
            wait_until(lambda: any(abs(rev - 3 / 8) < 0.001 for _, rev in page.plotted("position_rev")))
        table = Client(url, None)["drive1"]
        table.jam()
        table["0x607A"] = 10
        table["0x6040"] = 0x1F
        table.wait_until(state="Fault")
        assert "The fault E1 (Table blocked) stands." in table.why().message
        summary = server.communicate("\n", timeout=20)[0]
        assert "Fault E1 (Table blocked)" in summary
        assert "turntable.between-stations (1x): The target 10 lies between two stations." in summary
    assert server.returncode == 0
