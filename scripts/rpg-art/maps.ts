// The Tiled maps of examples/rpg, from plans in the letters of tiles.ts. A large part's letter is at its top left.
import { noise } from "./canvas.ts";
import { COLUMNS, parts, tileset } from "./tiles.ts";

/** A class, a name, and a place in tiles: a point in the middle of one, or a rectangle. */
type Marker = [type: string, name: string, x: number, y: number, width?: number, height?: number];

function cellsOf(picture: { width: number; height: number }): [number, number][] {
  const across = picture.width / 16;
  return Array.from({ length: (across * picture.height) / 16 }, (_, at) => [at % across, Math.floor(at / across)]);
}

function tmx(floors: string, plan: string, markers: Marker[]): string {
  const rows = plan.trim().split(/\s+/);
  const size = `width="${rows[0].length}" height="${rows.length}"`;
  const ground = rows.map((row, y) => [...row].map((_, x) => 1 + parts[floors[noise(x, y) < 0.2 ? 1 : 0]].column));
  const things = rows.map((row) => [...row].fill("0").map(Number));
  rows.forEach((letters, y) =>
    [...letters].forEach((letter, x) => {
      if (letter === ".") return;
      const { kind, column, row, picture, joins } = parts[letter];
      const layer = kind === "ground" ? ground : things;
      const first = 1 + row * COLUMNS + column;
      const around = [rows[y - 1]?.[x], letters[x + 1], rows[y + 1]?.[x], letters[x - 1]];
      if (joins)
        layer[y][x] = around.reduce((id, other = letter, side) => id + (joins.includes(other) ? 0 : 1 << side), first);
      else for (const [dx, dy] of cellsOf(picture)) layer[y + dy][x + dx] = first + dy * COLUMNS + dx;
    }),
  );
  const layers = Object.entries({ ground, things }).map(
    ([name, cells], index) =>
      ` <layer id="${index + 1}" name="${name}" ${size}>\n  <data encoding="csv">\n${cells.join(",\n")}\n</data>\n </layer>`,
  );
  const objects = markers.map(([type, name, x, y, width, height = 1], index) => {
    const start = `  <object id="${index + 1}" name="${name}" type="${type}"`;
    if (width === undefined) return `${start} x="${x * 16 + 8}" y="${y * 16 + 8}"><point/></object>`;
    return `${start} x="${x * 16}" y="${y * 16}" width="${width * 16}" height="${height * 16}"/>`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>
<map version="1.10" orientation="orthogonal" renderorder="right-down" ${size} tilewidth="16" tileheight="16" infinite="0" nextlayerid="4" nextobjectid="${markers.length + 1}">
 <tileset firstgid="1" source="tiles.xml"/>
${layers.join("\n")}
 <objectgroup id="3" name="objects">
${objects.join("\n")}
 </objectgroup>
</map>
`;
}

const solids = Object.values(parts)
  .filter(({ kind }) => kind === "solid")
  .flatMap(({ picture, column, row }) => cellsOf(picture).map(([dx, dy]) => (row + dy) * COLUMNS + column + dx))
  .sort((a, b) => a - b);

const tsx = `<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.10" name="tiles" tilewidth="16" tileheight="16" tilecount="${(COLUMNS * tileset.height) / 16}" columns="${COLUMNS}">
 <image source="tiles.png" width="${tileset.width}" height="${tileset.height}"/>
${solids.map((id) => ` <tile id="${id}" type="solid"/>`).join("\n")}
</tileset>
`;

const village = tmx(
  '."',
  `T.T.T.T.T.T.T.T.T.T.T.
   ......................
   T.H...b.*.B..*.S....T.
   .......,......,.......
   T.......,::::,......T.
   ...:.*...::::...:.....
   T..::::::::::::::.,.bb
   ..........::::::::::::
   T.~~~~.,..::::::::::::
   ..~~~~~...::..,.....bb
   T.~~~~~.r.::..fffff.T.
   ...~~~..,.....*,*,*...
   T.T.T.T.T.T.T.T.T.T.T.
   ......................`,
  [
    ["", "start", 10.5, 6.5],
    ["", "beacon", 10.5, 1.5],
    ["", "from forest", 20, 7.5],
    ["person", "Elder", 9, 5],
    ["person", "Mara", 17, 5],
    ["person", "Pip", 7.5, 9],
    ["exit", "forest", 21, 7, 1, 2],
  ],
);

const forest = tmx(
  '."',
  `P.P.P.P.P.P.P.~~P.P.##########
   ..............~~....##########
   P.P..,...P..b.~~.b..####M#####
   .......r......~~......r.:..,P.
   P..b.......*..~~~.P.....:.....
   .....,.::::...~~~....,..:...P.
   bb...:::..:::.~~..*..::::.....
   ::::::......::==::::::....b.P.
   ::::...T....::==::............
   bb..*.........~~...T...,....P.
   P.....b...r..~~~......r.......
   ....,........~~~.,........b.bb
   P.P.P.P.P.P.P.~~P.P.P.P.P.P.P.
   ..............~~..............`,
  [
    ["", "from village", 1.5, 7.5],
    ["", "from cave", 24, 3.5],
    ["exit", "village", 0, 7, 1, 2],
    ["exit", "cave", 24, 2, 1, 1],
    ["chest", "glade", 6, 2],
    ["chest", "thicket", 27, 11],
    ["slime", "", 8, 5],
    ["slime", "", 11, 8],
    ["slime", "", 5, 11],
    ["slime", "", 19, 7],
    ["slime", "", 25, 9],
    ["bat", "", 23, 5],
  ],
);

const cave = tmx(
  "_-",
  `###############
   ###############
   ##c.........c##
   #.............#
   #.............#
   #.............#
   #.............#
   #c...........c#
   ##r.........r##
   ######...######
   ######...######
   ######...######
   ###c.......####
   ##..........c##
   #....r........#
   #.........##..#
   #c........##..#
   ###..........r#
   ####c....c#####
   ######...######
   ######...######`,
  [
    ["", "from forest", 7, 18.5],
    ["", "lair", 7, 3.5],
    ["exit", "forest", 6, 20, 3, 1],
    ["ambush", "", 1, 2, 13, 6],
    ["chest", "ledge", 13, 15],
    ["bat", "", 3, 14],
    ["bat", "", 10, 13],
    ["slime", "", 7, 13],
  ],
);

export const maps = { "tiles.xml": tsx, "village.tmx": village, "forest.tmx": forest, "cave.tmx": cave };
