"""Builds toursift, and runs a program under GNU time."""

import os
import signal
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def toursift() -> Path:
    """The program that TOURSIFT names, or else a fresh release build."""
    if "TOURSIFT" in os.environ:
        return Path(os.environ["TOURSIFT"]).resolve()
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release/toursift"


@dataclass
class Finished:
    seconds: float
    megabytes: float
    output: str


def run(command: list[str], folder: Path, patience: float) -> Finished:
    """Runs a command in a folder, and kills it after `patience` seconds."""
    # A child of Python inherits Python's peak memory; a child of GNU time does not.
    timed = ["time", "--format=%M", "--output=peak", *command]
    start = time.perf_counter()
    with subprocess.Popen(timed, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, start_new_session=True) as child:
        timer = threading.Timer(patience, os.killpg, (child.pid, signal.SIGKILL))
        timer.start()
        output = child.communicate()[0]
        timer.cancel()
    seconds = time.perf_counter() - start
    peak = (folder / "peak").read_text().split()
    return Finished(seconds, int(peak[-1]) / 1000 if peak else float("nan"), output)
