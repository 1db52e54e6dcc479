#!/usr/bin/env python3
"""Set up what is missing, then run the course.

python run.py          open the course in JupyterLab
python run.py test     lint, type-check and test; further arguments go to pytest
python run.py ARGS     run `risktheory ARGS`
"""

# Standard library only, and syntax that an old Python can read as far as the version check.
from __future__ import annotations

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "installed.txt"


def wanted_stamp() -> str:
    """Where the environment lives (it cannot be moved) and what it should hold."""
    pins = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    return f"{ROOT}\n{hashlib.sha256(pins).hexdigest()}\n"


def run_or_exit(command: list[str], advice: str) -> None:
    if subprocess.call(command, cwd=ROOT) != 0:
        sys.exit(f"Set-up stopped: {advice}")


def set_up() -> None:
    stamp = STAMP.read_text(encoding="utf-8") if STAMP.exists() and PYTHON.exists() else ""
    if stamp == wanted_stamp():
        return
    print("Installing the course into .venv. This takes a few minutes, once.", flush=True)
    if not stamp.startswith(f"{ROOT}\n"):
        run_or_exit(
            [sys.executable, "-m", "venv", "--clear", str(VENV)],
            "Python could not make a virtual environment. On Debian and Ubuntu, "
            "install the package python3-venv and run this again.",
        )
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "--no-deps"]
    advice = "pip failed, for the reason above. The first start needs a network; run this again."
    run_or_exit([*pip, "--requirement", "requirements.txt"], advice)
    run_or_exit([*pip, "--no-build-isolation", "--editable", "."], advice)
    STAMP.write_text(wanted_stamp(), encoding="utf-8")


def test(pytest_arguments: list[str]) -> int:
    checks = [
        ["ruff", "check", "."],
        ["ruff", "format", "--check", "."],
        ["mypy"],
        ["pytest", *(pytest_arguments or ["--numprocesses=2", "--dist=loadgroup"])],
    ]
    # Two test processes already fill two cores; BLAS threads would only fight them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    failed = []
    for check in checks:
        print("==", *check, flush=True)
        if subprocess.call([str(PYTHON), "-m", *check], cwd=ROOT) != 0:
            failed.append(" ".join(check))
    if failed:
        print("Failed:", "; ".join(failed), file=sys.stderr)
    return 1 if failed else 0


def hand_over(arguments: list[str]) -> int:
    command = [str(PYTHON), "-m", "risktheory", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Windows cannot replace a process, so wait, and leave Ctrl+C to the child.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def main(arguments: list[str]) -> int:
    if sys.version_info[:2] < OLDEST_PYTHON:
        sys.exit(f"The course needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    set_up()
    if arguments[:1] == ["test"]:
        return test(arguments[1:])
    return hand_over(arguments or ["lab"])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
