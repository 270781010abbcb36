const players = [{ name: "a", score: 3 }, { name: "b", score: 9 }, { name: "c", score: 5 }];
function winner() {
  let best = null;
  for (const player of players) if (best === null || player.score > best.score) best = player;
  return best;
}
function lowest() {
  let least = Infinity;
  let greatest = -Infinity;
  let total = 0;
  for (const { score } of players) {
    least = Math.min(least, score);
    if (score > greatest) greatest = score;
    total += score;
  }
  return { least, greatest, total };
}
function firstAbove(limit: i32) {
  let found;
  players.forEach(player => { if (player.score > limit) found ??= player.name; });
  return found;
}
function lastName() {
  let last;
  for (const player of players) last = player.name;
  return last;
}
const last = lastName();
console.log(winner()?.name, lowest(), firstAbove(4), firstAbove(99), last);
