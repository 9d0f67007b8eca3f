#!/usr/bin/env python3
"""Writes the cases of testdata/cases into fuzz/corpus, in the form of src/fuzzing/case.rs."""

import gzip
import hashlib
import json
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any

FUZZ = Path(__file__).resolve().parent
SEPARATOR = b"\n=====\n"
LARGEST_SEED = 16_384
VIEWS = 7
SNAPSHOT_MAGIC = b"\x00\xcf\x88\x73"
ZIP_MAGIC = b"PK\x03\x04"


def content(described: dict[str, Any], folder: Path) -> bytes:
    if "text" in described:
        return str(described["text"]).encode(errors="surrogatepass")
    if "hex" in described:
        return bytes.fromhex(described["hex"])
    if "json" in described:
        return json.dumps(described["json"], separators=(",", ":")).encode()
    stored = (folder / str(described["path"])).read_bytes()
    return gzip.decompress(stored) if described["path"].endswith(".gz") else stored


def value_of(flag: str, args: list[str]) -> str:
    return args[args.index(flag) + 1] if flag in args[:-1] else ""


def service_keys(snapshot: bytes) -> Iterator[bytes]:
    """The keys of a psibase snapshot's database 0."""
    at = 8
    while at + 8 <= len(snapshot):
        database, size = struct.unpack_from("<II", snapshot, at)
        at += 8 + size
        if database == 0:
            yield snapshot[at - size : at]
        at += 4 + int.from_bytes(snapshot[at : at + 4], "little")


def seeds(case: dict[str, Any], suite: Path) -> Iterator[tuple[str, list[str], bytes, bytes]]:
    """Each target that the case suits, with its arguments, its schema and its data."""
    args: list[str] = case["args"]
    files = {name: content(file, suite.parent) for name, file in case.get("files", {}).items()}
    if args[0] == "check":
        new = next((name for name in args if name in files), "")
        old = files.get(value_of("--against", args), b"")
        target = "package" if files.get(new, b"").startswith(ZIP_MAGIC) else "schema"
        yield target, [suite.parent.name, "-s", new], files.get(new, b""), old
        return

    schema = files.pop(value_of("-s", args), b"")
    inline = (arg.encode() for arg in args if arg.startswith("0x") or arg == value_of("--hex", args))
    piped = [content(case["stdin"], suite.parent)] if "stdin" in case else []
    data = next(iter([*files.values(), *piped, *inline]), b"")
    if schema.startswith(ZIP_MAGIC):
        yield "package", args, schema, data
        return
    if args[0] == "psibase" and data.startswith(SNAPSHOT_MAGIC):
        yield "snapshot", args, schema, data
        if schema:
            yield from (("table_key", args, schema, key) for key in service_keys(data))
        return
    yield "capture" if suite.stem in ("pcap", "levin") and args[0] == "epee" else args[0], args, schema, data
    if suite.stem == "blobs" and case["name"].startswith("bare"):
        yield "blob", args, b"", data
    if suite.stem in ("inputs", "detect"):
        yield "input", args, b"", data
    if schema:
        yield "schema", [suite.parent.name, "-s", value_of("-s", args)], schema, b""


def main() -> None:
    for suite in sorted((FUZZ.parent / "testdata" / "cases").glob("*/*.jsonl")):
        for number, line in enumerate(suite.read_bytes().splitlines()):
            case = json.loads(line)
            # Working up to a limit takes the instrumented build longer than the fuzzer waits.
            if "limit" in case.get("stderr_has", []) or "sixty times" in case["name"]:
                continue
            for target, args, schema, data in seeds(case, suite):
                head = bytes([number % VIEWS]) + " ".join(args).encode()
                seed = head + (b"\n" + schema if schema else b"") + SEPARATOR + data
                if len(seed) <= LARGEST_SEED and (FUZZ / "targets" / f"{target}.rs").exists():
                    folder = FUZZ / "corpus" / target
                    folder.mkdir(parents=True, exist_ok=True)
                    (folder / hashlib.sha1(seed).hexdigest()).write_bytes(seed)


if __name__ == "__main__":
    main()
