"""The commands of each format's benchmark. All run in a copy of the format's folder."""

import sys
from dataclasses import dataclass, field

Command = list[str]


@dataclass(frozen=True)
class Benchmark:
    # A format, perhaps with a dash and the name of a workload of its own.
    name: str
    peer_name: str
    # Installs and builds the peer and the generator.
    setup: list[Command]
    # Takes MEGABYTES and FILE.
    generator: Command
    # Takes FILE, and prints what `decode FORMAT OPTIONS FILE` prints.
    peer: Command
    options: list[str]
    # Flags of digest.py, for the ways in which the peer's output may differ.
    allowances: list[str] = field(default_factory=list)

    @property
    def format(self) -> str:
        return self.name.partition("-")[0]


CARGO_BUILD = "cargo build --quiet --release --target-dir target".split()
NPM_INSTALL = "npm install --loglevel=error --ignore-scripts --no-audit --no-fund".split()
# Node cannot import near-sdk-js as it is published.
BUNDLE = [
    "node_modules/.bin/esbuild",
    *"peer.mjs workload.mjs --bundle --platform=node --format=esm --outdir=dist".split(),
    "--log-level=error",
]
NODE = ["node", "--max-old-space-size=8192"]
COMPACT_JSON = ["-o", "json", "--compact"]

BENCHMARKS = {
    benchmark.name: benchmark
    for benchmark in [
        Benchmark(
            name="epee",
            peer_name="monero-epee",
            setup=[CARGO_BUILD],
            generator=[sys.executable, "workload.py"],
            peer=["target/release/epee-peer"],
            options=COMPACT_JSON,
        ),
        Benchmark(
            name="epee-open",
            peer_name="monero",
            setup=[CARGO_BUILD],
            generator=[sys.executable, "blobs.py"],
            peer=["target/release/epee-peer", "--open"],
            options=["--open", "--quiet", *COMPACT_JSON],
        ),
        Benchmark(
            name="psibase",
            peer_name="fracpack",
            setup=[CARGO_BUILD],
            generator=["target/release/workload"],
            peer=["target/release/peer", "schema.json", "Ledger"],
            options=["-s", "schema.json", "--type", "Ledger", *COMPACT_JSON],
            # The crate prints 64-bit integers as numbers; a node and `decode` print strings.
            allowances=["--integers-as-text"],
        ),
        Benchmark(
            name="psibase-snapshot",
            peer_name="fracpack",
            setup=[CARGO_BUILD],
            generator=["target/release/snapshot"],
            peer=["target/release/snapshot_peer", "schema.json"],
            options=["--table", "ledger::*", "--quiet", "-o", "jsonl"],
            allowances=["--integers-as-text"],
        ),
        Benchmark(
            name="store",
            peer_name="MUD",
            setup=[[*NPM_INSTALL, "--legacy-peer-deps"]],
            generator=[*NODE, "workload.mjs"],
            peer=[*NODE, "peer.mjs"],
            options=COMPACT_JSON,
            # MUD does not sort its rows.
            allowances=["--any-order"],
        ),
        Benchmark(
            name="neo",
            peer_name="neon-core",
            setup=[NPM_INSTALL],
            generator=[*NODE, "workload.cjs"],
            peer=["node", "peer.cjs"],
            options=["-s", "schema.json", "-o", "jsonl"],
        ),
        Benchmark(
            name="near",
            peer_name="near-sdk-js",
            setup=[NPM_INSTALL, BUNDLE],
            generator=[*NODE, "dist/workload.js"],
            peer=[*NODE, "dist/peer.js"],
            options=COMPACT_JSON,
        ),
    ]
}
