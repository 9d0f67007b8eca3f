"""Builds `decode`, the peers and the workloads under target/, and keeps them for later runs."""

import hashlib
import shutil
import subprocess
import sys
from pathlib import Path

from formats import Benchmark, Command

BENCHES = Path(__file__).resolve().parent
PROJECT = BENCHES.parent
WORK = PROJECT / "target" / "benches"


def build_decode() -> Path:
    run("cargo build --release --locked --target-dir target".split(), PROJECT)
    return PROJECT / "target" / "release" / "decode"


def install(benchmark: Benchmark) -> Path:
    """Returns a built copy of the format's folder, made anew if its sources have changed."""
    sources, folder = BENCHES / benchmark.format, WORK / benchmark.format
    stamp, wanted = folder / "fingerprint", fingerprint(sources, benchmark.setup)
    if stamp.exists() and stamp.read_text() == wanted:
        return folder

    print(f"{benchmark.format}: installing the peer", file=sys.stderr)
    if folder.exists():
        shutil.rmtree(folder)
    shutil.copytree(sources, folder)
    for command in benchmark.setup:
        run(command, folder)
    stamp.write_text(wanted)
    return folder


def generate(benchmark: Benchmark, folder: Path, megabytes: int) -> Path:
    workload = folder / f"{benchmark.name}-{megabytes}"
    if not workload.exists():
        print(f"{benchmark.name}: generating {megabytes} MB", file=sys.stderr)
        # An interrupted run must not leave half a workload for the next one.
        partial = workload.with_suffix(".partial")
        run([*benchmark.generator, str(megabytes), str(partial)], folder)
        partial.rename(workload)
    return workload


def fingerprint(sources: Path, setup: list[Command]) -> str:
    digest = hashlib.sha256(repr(setup).encode())
    for path in sorted(sources.rglob("*")):
        if path.is_file():
            digest.update(bytes(path.relative_to(sources)) + b"\0" + path.read_bytes())
    return digest.hexdigest()


def run(command: Command, folder: Path) -> None:
    # Standard output is for the table alone.
    subprocess.run(command, cwd=folder, stdout=sys.stderr, check=True)
