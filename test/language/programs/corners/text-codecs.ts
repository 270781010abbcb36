export function main() {
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder("utf-8")];
  const bytes = encoder.encode("aé€😀\ud800z");
  console.log(bytes.join(), decoder.decode(bytes.subarray(1, 10)), decoder.decode(), encoder.encode().length);
  const edges = [0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbb, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
  let [seed, hash] = [1, 0];
  for (let round = 0; round < 300; round++) {
    const noise = new Uint8Array(5).map(() => edges[(seed = (seed * 75) % 65537) % edges.length]);
    for (const letter of decoder.decode(noise)) hash = (hash * 31 + letter.codePointAt(0)!) % 1000003;
  }
  console.log(hash, decoder.decode(Uint8Array.of(0xef, 0xbb, 0xbf, 0x41)));
}
