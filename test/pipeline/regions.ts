const REGIONS = { 2: "ewram", 3: "iwram", 8: "rom" };

export const regionOf = (address) => REGIONS[Number(address) >>> 24];

/** Where a compiled function is, as "thumb in rom", with the map's reason; undefined if it has been inlined or dropped. */
export function placeOf(build, name) {
  const placed = build.image.chunks.find(({ chunk }) => chunk.name.endsWith(`/${name}`));
  return (
    placed && { where: `${placed.chunk.symbols[0].kind} in ${regionOf(placed.address)}`, reason: placed.chunk.reason }
  );
}
