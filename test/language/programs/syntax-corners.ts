let a = 1
let b = 2
a
++b
const c = a < (b > 2 ? 3 : 0) ? .5 : 1
const d = a > 0?.5:1
const o = { default: 1, class: 2, "two words": 3, 4: "four", a, get: 5, new: 6 } satisfies { a: i32 }
;[a, b] = [b, a]
console.log(a, b, c, d, o.default + o.class + o["two words"] + o.get + o.new, o[4], o.a)
function overloaded(x: i32): i32
function overloaded(x: i32, y: i32): i32
function overloaded(x: i32, y?: i32) { return x + (y ?? 100) }
const type = "t", from = "f", set = [1_000, 0b11, 0o17, 0xff,]
console.log(overloaded(1), overloaded(1, 2), type + from, set, `a${`b${a}`}\tc\u{41}`, void 0, (a++, b))
namespace Shapes {
  export const SIDES = 4
  export const area = (side: i32) => side * side
}
function local() {
  interface Item { weight: i32 }
  type Items = Item[]
  enum Size { Small, Large }
  class Bag { items: Items = [{ weight: Size.Large }] }
  return new Bag().items[0].weight
}
console.log(Shapes.area(Shapes.SIDES), local())
