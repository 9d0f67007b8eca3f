"""Runs two commands to compare their results, their wall time and their peak memory."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from formats import Command

DIGEST = Path(__file__).resolve().with_name("digest.py")
MAXRSS_UNIT_BYTES = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


@dataclass(frozen=True)
class Timing:
    ours: Cost
    theirs: Cost
    speedup: float


def agree(ours: Command, theirs: Command, folder: Path, allowances: list[str]) -> bool:
    return digest(ours, folder, allowances) == digest(theirs, folder, allowances)


def digest(command: Command, folder: Path, allowances: list[str]) -> bytes:
    # A child's peak memory starts at this process's, so results are parsed in another one.
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE) as child:
        reader = [sys.executable, str(DIGEST), *allowances]
        result = subprocess.check_output(reader, stdin=child.stdout)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, command)
    return result


def time_in_turns(ours: Command, theirs: Command, folder: Path, runs: int) -> Timing:
    """The two take turns, so that a busy moment slows both sides of one ratio."""
    pairs = [(cost(ours, folder), cost(theirs, folder)) for _ in range(runs)]
    return Timing(
        ours=median_cost([our for our, _ in pairs]),
        theirs=median_cost([their for _, their in pairs]),
        speedup=median(their.seconds / our.seconds for our, their in pairs),
    )


def cost(command: Command, folder: Path) -> Cost:
    start = time.perf_counter()
    child = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, command)
    return Cost(seconds, usage.ru_maxrss * MAXRSS_UNIT_BYTES / 1e6)


def median_cost(costs: list[Cost]) -> Cost:
    return Cost(median(each.seconds for each in costs), median(each.megabytes for each in costs))
