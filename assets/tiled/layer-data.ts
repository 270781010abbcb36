import { gunzipSync, inflateSync } from "node:zlib";
import { library } from "../formats/library.ts";
import type { TiledNode } from "./node.ts";

/** Zstandard's code for a window of 128 MB, the most that its own compressor uses. */
const LARGEST_WINDOW = 17 << 3;

/** The global ids of a tile layer, or of one chunk of an infinite one. */
export function decodeTiles(layer: TiledNode, holder: TiledNode, count: number): Uint32Array {
  const { data } = holder.fields;
  const ids = Array.isArray(data) ? fromList(layer, data) : fromBase64(layer, holder.string("data"), count);
  if (ids.length !== count) layer.fail(`has ${ids.length} tiles where its size calls for ${count}`);
  return ids;
}

function fromList(layer: TiledNode, list: readonly unknown[]): Uint32Array {
  return Uint32Array.from(list, (id, index) => {
    if (typeof id === "number" && id >>> 0 === id) return id;
    return layer.fail(`has something other than a tile's number at position ${index + 1} of its data`);
  });
}

function fromBase64(layer: TiledNode, text: string, count: number): Uint32Array {
  const encoding = layer.string("encoding", "base64");
  if (encoding !== "base64") layer.fail(`has the unknown encoding "${encoding}"`);
  if (/[^\sA-Za-z0-9+/=]/.test(text)) layer.fail("has data that is not Base64");
  const bytes = layer.file.decode("Tiled", () => unpack(layer, Buffer.from(text, "base64"), count * 4));
  if (bytes.length % 4 !== 0) layer.fail("has data that ends in the middle of a tile");
  return new Uint32Array(bytes.length / 4).map((_, index) => bytes.readUInt32LE(index * 4));
}

function unpack(layer: TiledNode, bytes: Buffer, maxOutputLength: number): Buffer {
  const compression = layer.string("compression", "");
  if (compression === "") return bytes;
  if (compression === "zlib") return inflateSync(bytes, { maxOutputLength });
  if (compression === "gzip") return gunzipSync(bytes, { maxOutputLength });
  if (compression !== "zstd") layer.fail(`has the unknown compression "${compression}"`);
  // The decoder sets aside whatever window or size the header asks for.
  const sizeBytes = [1, 2, 4, 6][bytes.readUInt8(4) >> 6];
  const isTooLarge = bytes[4] & 0x20 ? bytes.readUIntLE(5, sizeBytes) > maxOutputLength : bytes[5] > LARGEST_WINDOW;
  if (isTooLarge) layer.fail("has more tiles than its size calls for");
  const blocks: Uint8Array[] = [];
  let length = 0;
  const stream = new (library("fzstd").Decompress)((block) => {
    if ((length += block.length) > maxOutputLength) layer.fail("has more tiles than its size calls for");
    blocks.push(block);
  });
  stream.push(bytes, true);
  return Buffer.concat(blocks);
}
