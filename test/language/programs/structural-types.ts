interface Point { x: i32; y: i32 }
interface Named { readonly name: string }
interface Actor extends Point, Named { hp: i32 }
class Coin { value = 5; constructor(public y: i32, public x: i32) {} }
class Ghost { get x() { return -1; } get y() { return -2; } }
function describe(p: Point) { return `(${p.x}, ${p.y})`; }
function nudge(p: Point) { p.x += 100; }
const actor: Actor = { name: "Zed", hp: 3, x: 1, y: 2 };
const coin = new Coin(7, 8);
const loose = { colour: "red", y: 5, x: 6 };
for (const p of [actor, coin, loose] as Point[]) nudge(p);
console.log(describe(actor), describe(coin), describe(loose), describe(new Ghost()), describe({ x: 0, y: 0 }));
console.log(actor.x, coin.x, loose.x);
const points: Point[] = [coin, actor];
console.log(points[0] === coin, points.indexOf(actor), points[0] instanceof Coin, points[1] instanceof Coin);
type Sized = Point & { size: i32 };
const box: Sized = { x: 1, y: 1, size: 9 };
console.log(describe(box), box.size);
