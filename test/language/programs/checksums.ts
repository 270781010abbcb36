const data = Uint8Array.from("The quick brown fox", c => c.charCodeAt(0));
function fnv(bytes: Uint8Array) {
  let hash = 0x811c9dc5;
  for (const byte of bytes) hash = Math.imul(hash ^ byte, 0x01000193);
  return hash >>> 0;
}
const CRC = new Uint32Array(256).map((_, n) => {
  let c = n;
  for (let k = 0; k < 8; k++) c = c & 1 ? 0xedb88320 ^ (c >>> 1) : c >>> 1;
  return c;
});
const crc = (bytes: Uint8Array) => ~bytes.reduce((c, byte) => CRC[(c ^ byte) & 0xff] ^ (c >>> 8), -1) >>> 0;
function adler(bytes: Uint8Array): u32 {
  let [a, b] = [1, 0];
  bytes.forEach(byte => { a = (a + byte) % 65521; b = (b + a) % 65521; });
  return ((b << 16) | a) >>> 0;
}
let state = 2463534242 | 0;
function xorshift() { state ^= state << 13; state ^= state >>> 17; state ^= state << 5; return state >>> 0; }
console.log(fnv(data).toString(16), crc(data), adler(data), xorshift(), xorshift() % 100, data[0] | (data[1] << 8) | (data[2] << 16));
const view = new DataView(new ArrayBuffer(8));
view.setUint16(1, 0xbeef);
const words = new Int16Array(view.buffer);
const clamped = new Uint8ClampedArray([300, -5]);
const floats = new Float32Array([0.5, 3]);
words[3] = floats[1] * 2.5;
console.log(view.getUint8(1) + view.getUint8(2), words[0], words[3], clamped[0], clamped[1], floats[0] + floats[1], data.subarray(4, 6));
