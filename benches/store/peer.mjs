// MUD's quickest path from logs to rows: replay the raw bytes, then decode each final row once.
// Events are picked by topic, because viem's parseEventLogs hashes the ABI again for every log.
import { readFileSync } from "node:fs";
import { hexToResource, resourceToLabel } from "@latticexyz/common";
import { decodeKey, decodeValueArgs, hexToSchema } from "@latticexyz/protocol-parser/internal";
import { storeEventsAbi } from "@latticexyz/store";
import { flattenStoreLogs } from "@latticexyz/store/internal";
import { decodeAbiParameters, getAddress, toEventSelector } from "viem";

const TABLES = "0x746273746f72650000000000000000005461626c657300000000000000000000";
const REGISTRATION = {
  fieldLayout: "bytes32",
  keySchema: "bytes32",
  valueSchema: "bytes32",
  abiEncodedKeyNames: "bytes",
  abiEncodedFieldNames: "bytes",
};
const events = new Map(
  storeEventsAbi.map((e) => [toEventSelector(e), { name: e.name, inputs: e.inputs.slice(1) }]),
);

const logs = [];
for (const log of JSON.parse(readFileSync(process.argv[2], "utf8")).result) {
  const event = events.get(log.topics[0]);
  if (!event || log.removed) continue;
  const args = { tableId: log.topics[1] };
  decodeAbiParameters(event.inputs, log.data).forEach(
    (value, i) => (args[event.inputs[i].name] = value),
  );
  const position = { blockNumber: BigInt(log.blockNumber), logIndex: Number(log.logIndex) };
  logs.push({ address: log.address, eventName: event.name, args, ...position });
}
const records = flattenStoreLogs(logs);

function columns(schema, names) {
  const { staticFields, dynamicFields } = hexToSchema(schema);
  const types = [...staticFields, ...dynamicFields];
  return Object.fromEntries(
    decodeAbiParameters([{ type: "string[]" }], names)[0].map((name, i) => [name, types[i]]),
  );
}

const tables = new Map();
for (const { address, args } of records) {
  if (args.tableId !== TABLES) continue;
  const row = decodeValueArgs(REGISTRATION, args);
  tables.set(address + args.keyTuple[0], {
    address: getAddress(address),
    label: resourceToLabel(hexToResource(args.keyTuple[0])),
    key: columns(row.keySchema, row.abiEncodedKeyNames),
    value: columns(row.valueSchema, row.abiEncodedFieldNames),
  });
}

const rows = records.map(({ address, args }) => {
  const table = tables.get(address + args.tableId);
  const key = decodeKey(table.key, args.keyTuple);
  return {
    address: table.address,
    table: table.label,
    key,
    value: decodeValueArgs(table.value, args),
  };
});
BigInt.prototype.toJSON = function () {
  return this.toString();
};
process.stdout.write(JSON.stringify(rows) + "\n");
