"""blobs.py MEGABYTES FILE: a seeded get_blocks_by_height.bin reply with whole transactions.

They have the layout and the sizes of mainnet's since 2022, and random keys and proofs.
"""

import random
import struct
import sys
from pathlib import Path

from workload import HEADER, MEAN_TRANSACTIONS_PER_BLOCK, OBJECT, STRING, array, section, string

RING_SIZE = 16


def leb128(*numbers: int) -> bytes:
    written = bytearray()
    for number in numbers:
        while number >= 0x80:
            written.append(number & 0x7F | 0x80)
            number >>= 7
        written.append(number)
    return bytes(written)


def keys(rng: random.Random, count: int) -> bytes:
    return rng.randbytes(32 * count)


def key_input(rng: random.Random) -> bytes:
    offsets = [rng.randrange(1 << rng.randint(6, 26)) for _ in range(RING_SIZE)]
    return leb128(2, 0, RING_SIZE, *offsets) + keys(rng, 1)


def output(rng: random.Random, amount: int) -> bytes:
    return leb128(amount, 3) + rng.randbytes(33)


def transaction(rng: random.Random) -> bytes:
    inputs = rng.choices([1, 2, 3, 8], [55, 38, 5, 2])[0]
    outputs = rng.choices([2, 3, 16], [94, 4, 2])[0]
    extra = b"\x01" + keys(rng, 1) + b"\x02\x09\x01" + rng.randbytes(8)
    rounds = 6 + (outputs - 1).bit_length()
    parts = [
        leb128(2, 0, inputs),
        *(key_input(rng) for _ in range(inputs)),
        leb128(outputs),
        *(output(rng, 0) for _ in range(outputs)),
        leb128(len(extra)) + extra,
        leb128(6, rng.randrange(30_000_000, 500_000_000)) + rng.randbytes(40 * outputs),
        leb128(1) + keys(rng, 6),
        *(leb128(rounds) + keys(rng, rounds) for _ in "LR"),
        keys(rng, inputs * (RING_SIZE + 3)),
    ]
    return b"".join(parts)


def block(rng: random.Random, height: int) -> bytes:
    count = int(rng.expovariate(1 / MEAN_TRANSACTIONS_PER_BLOCK))
    header = leb128(16, 16, 1_300_000_000 + 120 * height) + keys(rng, 1)
    nonce = struct.pack("<I", rng.getrandbits(32))
    miner_input = leb128(2, height + 60, 1) + b"\xff" + leb128(height, 1)
    miner = miner_input + output(rng, 600_000_000_000) + leb128(33, 1) + keys(rng, 1) + b"\0"
    entries = {"block": string(header + nonce + miner + leb128(count) + keys(rng, count))}
    if count:
        entries["txs"] = array(STRING, [string(transaction(rng))[1:] for _ in range(count)])
    return section(**entries)


def reply(wanted_size: float) -> bytes:
    rng, blocks, size = random.Random(18081), [], 0
    while size < wanted_size:
        blocks.append(block(rng, 3_200_000 + len(blocks)))
        size += len(blocks[-1])
    return HEADER + section(blocks=array(OBJECT, blocks), status=string(b"OK"))


if __name__ == "__main__":
    _, megabytes, file = sys.argv
    Path(file).write_bytes(reply(float(megabytes) * 1e6))
