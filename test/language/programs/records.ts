const counts: Record<string, i32> = {};
for (const word of "the cat the hat the end".split(" ")) counts[word] = (counts[word] ?? 0) + 1;
counts.cat += 10;
delete counts["end"];
for (const [word, count] of Object.entries(counts)) console.log(word, count);
console.log("hat" in counts, "end" in counts, counts["dog"], Object.keys(counts).length);
enum Tile { Grass, Water }
const cost: Record<Tile, number> = { [Tile.Water]: 2.5, [Tile.Grass]: 1 };
console.log(cost[Tile.Water] * 2, Object.values(cost));
const commands: { [name: string]: (n: i32) => i32 } = { double: (n) => n * 2, negate: (n) => -n };
for (const name in commands) console.log(name, commands[name](4));
console.log(commands.double(1), commands["other"]?.(1));
