// The host functions that near-sdk-js needs, over a Map from Latin-1 keys to base64 values.
export const storage = new Map();
let register;
const view = (a) => (Buffer.isBuffer(a) ? a : Buffer.from(a.buffer, a.byteOffset, a.length));
const load = (key) => ((register = storage.get(key)) === undefined ? 0n : 1n);

globalThis.env = {
  storage_read: (key) => load(view(key).latin1Slice()),
  storage_write(key, value) {
    const name = view(key).latin1Slice(),
      had = load(name);
    storage.set(name, view(value).base64Slice());
    return had;
  },
  read_register: () => Buffer.from(register, "base64"),
  utf8_string_to_uint8array(s) {
    // Not a Buffer: the sets' keys depend on Uint8Array's toString.
    const b = Buffer.from(s);
    return new Uint8Array(b.buffer, b.byteOffset, b.length);
  },
  latin1_string_to_uint8array: (s) => Buffer.from(s, "latin1"),
  uint8array_to_utf8_string: (a) => view(a).utf8Slice(),
  uint8array_to_latin1_string: (a) => view(a).latin1Slice(),
};
