// Reconstruct a contract's object from a view_state reply with near-sdk-js's own collections.
// It trusts the data: no report of unclaimed keys, overlapping prefixes or missing entries.
import { readFileSync } from "node:fs";
import { storage } from "./host.mjs";
import {
  near,
  deserialize,
  bytes,
  LookupMap,
  UnorderedMap,
  UnorderedSet,
  Vector,
} from "near-sdk-js";

for (const { key, value } of JSON.parse(readFileSync(process.argv[2], "utf8")).result.values)
  storage.set(atob(key), value);
const keys = [...storage.keys()]; // the node sends them sorted

function under(prefix) {
  let low = 0,
    high = keys.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keys[middle] < prefix) low = middle + 1;
    else high = middle;
  }
  const found = [];
  while (keys[low]?.startsWith(prefix)) found.push(keys[low++]);
  return found;
}

function lookup(x) {
  const found = under(x.keyPrefix),
    rest = (key) => key.slice(x.keyPrefix.length);
  if (found.length && found.every((key) => storage.get(key) === ""))
    return found.map((key) => resolve(deserialize(Buffer.from(rest(key).split(",")))));
  const map = LookupMap.reconstruct(x),
    out = {};
  for (const key of found) {
    const name = Buffer.from(rest(key), "latin1").toString();
    out[name] = resolve(map.get(name));
  }
  return out;
}

function resolve(x) {
  if (typeof x === "bigint") return `${x}`;
  if (x === null || typeof x !== "object" || x instanceof Date) return x;
  if (typeof x.keyPrefix === "string") return lookup(x);
  if (typeof x.prefix === "string") {
    if (x._elements) return UnorderedSet.reconstruct(x).toArray().map(resolve);
    if (typeof x.length === "number") return Vector.reconstruct(x).toArray().map(resolve);
    if (x._keys) {
      const out = {};
      for (const [key, value] of UnorderedMap.reconstruct(x)) out[key] = resolve(value);
      return out;
    }
  }
  for (const key in x) x[key] = resolve(x[key]);
  return x;
}

process.stdout.write(
  JSON.stringify(resolve(deserialize(near.storageReadRaw(bytes("STATE"))))) + "\n",
);
