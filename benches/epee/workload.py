"""workload.py MEGABYTES FILE: a seeded get_blocks.bin reply, as a syncing wallet receives it."""

import random
import struct
import sys
from pathlib import Path

HEADER = bytes.fromhex("011101010101020101")
UINT64, STRING, BOOL, OBJECT, ARRAY_FLAG = 5, 10, 11, 12, 0x80
MEAN_TRANSACTIONS_PER_BLOCK = 38


def varint(number: int) -> bytes:
    size_mark = 0 if number < 1 << 6 else 1 if number < 1 << 14 else 2
    return (number << 2 | size_mark).to_bytes(1 << size_mark, "little")


def section(**entries: bytes) -> bytes:
    named = (bytes([len(name)]) + name.encode() + value for name, value in sorted(entries.items()))
    return varint(len(entries)) + b"".join(named)


def string(data: bytes) -> bytes:
    return bytes([STRING]) + varint(len(data)) + data


def uint64(number: int) -> bytes:
    return struct.pack("<BQ", UINT64, number)


def boolean(value: bool) -> bytes:
    return bytes([BOOL, value])


def array(kind: int, items: list[bytes]) -> bytes:
    return bytes([ARRAY_FLAG | kind]) + varint(len(items)) + b"".join(items)


def pruned_transaction(rng: random.Random) -> tuple[bytes, int]:
    """Returns its section and its number of outputs."""
    inputs = rng.choices([1, 2, 3, 8], [55, 38, 5, 2])[0]
    outputs = rng.choices([2, 3, 16], [94, 4, 2])[0]
    size = 50 + 75 * outputs + sum(rng.randint(68, 80) for _ in range(inputs))
    blob = b"\x02\x00" + rng.randbytes(size)
    return section(blob=string(blob), prunable_hash=string(rng.randbytes(32))), outputs


def block(rng: random.Random) -> tuple[bytes, list[int]]:
    """Returns its section and the number of outputs of each transaction, the miner's first."""
    count = int(rng.expovariate(1 / MEAN_TRANSACTIONS_PER_BLOCK))
    transactions = [pruned_transaction(rng) for _ in range(count)]
    blob = b"\x10\x10" + rng.randbytes(150 + 32 * count)
    entries = {"block": string(blob), "pruned": boolean(True)}
    if transactions:
        entries["txs"] = array(OBJECT, [transaction for transaction, _ in transactions])
    return section(**entries), [1, *(outputs for _, outputs in transactions)]


def output_indices(first: int, output_counts: list[int]) -> bytes:
    transactions = []
    for count in output_counts:
        indices = [struct.pack("<Q", index) for index in range(first, first + count)]
        transactions.append(section(indices=array(UINT64, indices)))
        first += count
    return section(indices=array(OBJECT, transactions))


def reply(wanted_size: float) -> bytes:
    rng = random.Random(18080)
    blocks, indices, size, next_output = [], [], 0, 110_000_000
    while size < wanted_size:
        entry, output_counts = block(rng)
        blocks.append(entry)
        indices.append(output_indices(next_output, output_counts))
        next_output += sum(output_counts)
        size += len(blocks[-1]) + len(indices[-1])
    return HEADER + section(
        blocks=array(OBJECT, blocks),
        output_indices=array(OBJECT, indices),
        start_height=uint64(3_200_000),
        current_height=uint64(3_400_000),
        credits=uint64(0),
        status=string(b"OK"),
        top_hash=string(b""),
        untrusted=boolean(False),
    )


if __name__ == "__main__":
    _, megabytes, file = sys.argv
    Path(file).write_bytes(reply(float(megabytes) * 1e6))
