// What a neon-core user writes for this one contract. The library has no reader for
// StdLib.Serialize, so that part is written here; addresses, the slow part, are cached.
const fs = require("fs");
const readline = require("readline");
const { sc, u, wallet } = require("@cityofzion/neon-core");
const Tag = sc.StackItemType;

const integer = (b) =>
  b.length === 0
    ? "0"
    : b.length <= 6
      ? String(b.readIntLE(0, b.length))
      : u.BigInteger.fromTwos(b.toString("hex"), true).toString();
const reversed = (b) => Buffer.from(b).reverse().toString("hex");

const addresses = new Map();
function address(b) {
  const key = b.toString("latin1");
  let text = addresses.get(key);
  if (!text) addresses.set(key, (text = wallet.getAddressFromScriptHash(reversed(b))));
  return text;
}

function deserialize(b) {
  let at = 0;
  const take = (n) => b.subarray(at, (at += n));
  function count() {
    const n = b[at++];
    return n < 0xfd ? n : take(2 << (n - 0xfd)).readUIntLE(0, n === 0xfd ? 2 : 4);
  }
  function item() {
    const tag = b[at++];
    if (tag === Tag.Any) return null;
    if (tag === Tag.Boolean) return b[at++] !== 0;
    if (tag === Tag.Integer) return integer(take(count()));
    if (tag === Tag.ByteString || tag === Tag.Buffer) return take(count());
    if (tag !== Tag.Array && tag !== Tag.Struct && tag !== Tag.Map)
      throw new Error(`bad tag at ${at - 1}`);
    const out = [];
    for (let n = count(); n > 0; n--) out.push(tag === Tag.Map ? [item(), item()] : item());
    return out;
  }
  return item();
}

function token([owner, name, image, Minted, Locked, traits, royalties]) {
  return {
    Owner: address(owner),
    Name: name.toString(),
    Image: image.toString(),
    Minted,
    Locked,
    Traits: traits.map(([key, value]) => ({ key: key.toString(), value })),
    Royalties: royalties.map(([payee, Share]) => ({ Payee: address(payee), Share })),
  };
}

function record(k, v) {
  switch (k[0]) {
    case 0:
      return { table: "TotalSupply", key: {}, value: integer(v) };
    case 1:
      return { table: "Balance", key: { owner: address(k.subarray(1)) }, value: integer(v) };
    case 3:
      return {
        table: "Token",
        key: { tokenId: "0x" + reversed(k.subarray(1)) },
        value: token(deserialize(v)),
      };
    case 4:
      return {
        table: "AccountToken",
        key: { owner: address(k.subarray(1, 21)), tokenId: "0x" + reversed(k.subarray(21)) },
        value: integer(v),
      };
    default:
      throw new Error(`unknown prefix ${k[0]}`);
  }
}

(async () => {
  for await (const line of readline.createInterface({
    input: fs.createReadStream(process.argv[2]),
  })) {
    let out = "";
    for (const { key, value } of JSON.parse(line).result.results) {
      out +=
        JSON.stringify(record(Buffer.from(key, "base64"), Buffer.from(value, "base64"))) + "\n";
    }
    if (!process.stdout.write(out))
      await new Promise((resume) => process.stdout.once("drain", resume));
  }
})();
