// workload.mjs MEGABYTES FILE: a seeded NFT marketplace, written by near-sdk-js and saved as
// one view_state reply.
import { writeFileSync } from "node:fs";
import { storage } from "./host.mjs";
import {
  near,
  serialize,
  bytes,
  LookupMap,
  LookupSet,
  UnorderedMap,
  UnorderedSet,
  Vector,
} from "near-sdk-js";

let seed = 1;
const int = (n) => Math.floor(((seed = (seed * 48271) % 2147483647) / 2147483647) * n);
const WORDS = "amber birch cedar delta ember fjord grove heron iris jade café 東京".split(" ");
const words = (n) => Array.from({ length: n }, () => WORDS[int(WORDS.length)]).join(" ");
const yocto = () => BigInt(int(1e9)) * 10n ** 18n;
const date = () => new Date(1.6e12 + int(1e8) * 1000);

const state = {
  owner: "market.near",
  volume: yocto(),
  tokens: new UnorderedMap("t"),
  balances: new LookupMap("b"),
  perOwner: new LookupMap("o"),
  verified: new LookupSet("w"),
  sales: new Vector("s"),
};
const BYTES_PER_ACCOUNT = 4350;
for (let n = 0, id = 0; n < (process.argv[2] * 1e6) / BYTES_PER_ACCOUNT; n++) {
  const account = `${WORDS[int(10)]}${n}.near`,
    owned = new UnorderedSet(`p${account}/`);
  for (let k = 1 + int(7); k > 0; k--) {
    const token = `token-${id++}`;
    state.tokens.set(token, {
      owner: account,
      title: words(3),
      description: words(8),
      copies: 1 + int(9),
      price: yocto(),
      minted: date(),
      tags: [words(1), words(1)],
    });
    state.sales.push({ token, buyer: account, price: yocto(), at: date() });
    owned.set(token);
  }
  state.perOwner.set(account, owned);
  state.balances.set(account, yocto());
  if (!int(4)) state.verified.set(account);
}
near.storageWriteRaw(bytes("STATE"), serialize(state));

const values = [...storage.keys()]
  .sort()
  .map((key) => ({ key: btoa(key), value: storage.get(key) }));
const result = {
  block_hash: "6RWmTYhXCzjMjoY3Mz1rfFcnBm8E6XeDDbFEPUA4sv1w",
  block_height: 187442491,
  values,
};
writeFileSync(process.argv[3], JSON.stringify({ jsonrpc: "2.0", result, id: "dontcare" }));
