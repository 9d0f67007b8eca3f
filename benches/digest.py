"""Print a hash of the JSON lines on standard input, whatever their escapes and member order."""

import argparse
import hashlib
import json
import sys


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--integers-as-text", action="store_true", help='take 7 for "7"')
    parser.add_argument("--any-order", action="store_true", help="sort each line's array")
    options = parser.parse_args()

    digest = hashlib.sha256()
    for line in sys.stdin.buffer:
        document = json.loads(line, parse_int=str if options.integers_as_text else int)
        if options.any_order:
            document = sorted(json.dumps(row, sort_keys=True) for row in document)
        digest.update(json.dumps(document, sort_keys=True).encode() + b"\n")
    print(digest.hexdigest())


if __name__ == "__main__":
    main()
