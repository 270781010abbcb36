// `for…of`, as the counted loop that one would write by hand. Nothing is allocated, except a string for each character.
import * as as from "assemblyscript";
import type { Held, LanguageCompiler } from "../compiler.ts";
import { libraryCall } from "../library.ts";
import { messages } from "../messages.ts";
import {
  Deferred,
  ForOf,
  HIDDEN,
  arrayLiteral,
  binary,
  block,
  call,
  declare,
  element,
  identifier,
  integer,
  method,
  property,
  withoutParentheses,
  type Value,
} from "../nodes.ts";
import { Unsettled } from "../types/flavours.ts";
import { typeOf } from "./inference.ts";
import { hasElements, isDictionary, isStaticOwner } from "./members.ts";
import { presentValue } from "./optionals.ts";

/** How to walk a collection. Its expressions are compiled anew each time AssemblyScript compiles the loop. */
interface Walk {
  readonly start: as.Statement[];
  readonly more: as.Expression;
  readonly step: as.Expression | null;
  /** One value, or the two halves of a pair. */
  readonly item: as.Expression[];
}

const VIEWS = new Set(["keys", "values", "entries"]);

function isMapOrSet(c: LanguageCompiler, type: as.Type): boolean {
  const owner = type.getClass();
  return (
    !isDictionary(type) &&
    Boolean(owner?.extendsPrototype(c.program.mapPrototype) || owner?.extendsPrototype(c.program.setPrototype))
  );
}

/** `view` is the method, such as `entries`, whose result is walked. */
function walkOf(c: LanguageCompiler, { read }: Held, view: string | undefined): Walk | undefined {
  const { type, range } = read();
  const owner = type.getClass();
  const subject = new Deferred(range, read);
  const [counter, state] = ["counter", "state"].map((role) => identifier(`${HIDDEN}${role}${c.uniqueNumber()}`, range));
  const set = (target: as.Expression, value: as.Expression) => binary(target, as.Token.Equals, value);
  const from = (first: number) => declare(counter.text, integer(first, range), as.CommonFlags.Let);
  const counted = (item: as.Expression): Walk => ({
    start: [from(0)],
    more: binary(counter, as.Token.LessThan, property(subject, "length")),
    step: as.Node.createUnaryPrefixExpression(as.Token.Plus_Plus, counter, range),
    item: view === "entries" ? [counter, item] : [view === "keys" ? counter : item],
  });
  if (!owner || type instanceof Unsettled) return undefined;
  if (type === c.stringType) {
    const step = binary(
      counter,
      as.Token.Plus_Equals,
      libraryCall("strings", "characterWidth", [subject, counter], range),
    );
    return { ...counted(libraryCall("strings", "characterAt", [subject, counter], range)), step };
  }
  if (isMapOrSet(c, type)) {
    const helper = (name: string, ...args: as.Expression[]) =>
      libraryCall("collections", name, [subject, ...args], range);
    const key = helper("keyAt", counter);
    const isMap = owner.extendsPrototype(c.program.mapPrototype);
    const value = isMap ? helper("valueAt", counter) : key;
    const advance = [set(counter, helper("nextPosition", state, counter)), set(state, helper("bufferOf"))];
    return {
      start: [from(-1), declare(state.text, helper("bufferOf"), as.CommonFlags.Let)],
      more: as.Node.createCommaExpression(
        [...advance, binary(counter, as.Token.GreaterThan_Equals, integer(0, range))],
        range,
      ),
      step: null,
      item: view === "entries" || (isMap && !view) ? [key, value] : [view === "keys" ? key : value],
    };
  }
  const indexer = ["uncheckedIndex", "index"].find((name) => owner.getMember(name) instanceof as.FunctionPrototype);
  if (indexer && owner.getMember("length")) return counted(method(subject, indexer, [counter]));
  if (owner.getMember("@@iterator")) {
    const next = method(counter, "next", []);
    const unset = new Deferred(range, () => {
      const result = typeOf(c, next, c.currentFlow, as.Type.auto);
      return c.made(c.makeZero(result), result, range);
    });
    const goesOn = as.Node.createUnaryPrefixExpression(as.Token.Exclamation, property(state, "done"), range);
    const start = [
      declare(counter.text, method(subject, "@@iterator", [])),
      declare(state.text, unset, as.CommonFlags.Let),
    ];
    return {
      start,
      more: as.Node.createCommaExpression([set(state, next), goesOn], range),
      step: null,
      item: [property(state, "value")],
    };
  }
  if (!hasElements(type)) return undefined;
  const item = element(subject, counter);
  // An array of references keeps its check for holes.
  const isKnownInRange =
    !c.isDialect(owner.declaration) &&
    !owner.lookupOverload(as.OperatorKind.IndexedGet)!.signature.returnType.isManaged;
  return counted(isKnownInRange ? call(identifier("~lib/builtins/unchecked", range), [item]) : item);
}

function asOneValue({ item }: Walk): as.Expression {
  return item.length === 1 ? item[0] : arrayLiteral(item, item[0].range, true);
}

function notIterable(c: LanguageCompiler, { type, range }: Value): Value {
  return c.fail(type instanceof Unsettled ? messages.unsettled() : messages.notIterable(c.nameOf(type)), range);
}

/** The type of what `for…of` would give. */
export function itemType(c: LanguageCompiler, collection: Value): as.Type {
  return c.inFlow(c.currentFlow.fork(), () => {
    const walk = walkOf(c, c.hold(c.made(c.module.i32(0), collection.type, collection.range)), undefined);
    for (const statement of walk?.start ?? []) c.compileStatement(statement);
    return (walk ? c.value(asOneValue(walk)) : notIterable(c, collection)).type;
  });
}

export function lowerForOf(c: LanguageCompiler, loop: ForOf): as.ExpressionRef {
  const { range } = loop;
  const iterable = withoutParentheses(loop.iterable);
  const callee = iterable instanceof as.CallExpression && iterable.args.length === 0 ? iterable.expression : undefined;
  let view: string | undefined;
  let collection: Value;
  if (callee instanceof as.PropertyAccessExpression && VIEWS.has(callee.property.text) && !isStaticOwner(c, callee)) {
    const object = presentValue(c, callee.expression);
    const isBuiltIn =
      !c.isDialect(object.type.getClass()?.declaration ?? callee) &&
      (isMapOrSet(c, object.type) || hasElements(object.type));
    view = isBuiltIn ? callee.property.text : undefined;
    collection = isBuiltIn ? object : presentValue(c, method(object, callee.property.text, [], iterable.range));
  } else {
    collection = presentValue(c, iterable);
  }
  const held = c.hold(collection);
  const walk = walkOf(c, held, view);
  if (!walk) return c.module.drop(notIterable(c, collection).expr);
  const items =
    walk.item.length === 2 && loop.unpacksPair
      ? walk.item.map((half, index) => declare(`${loop.item}[${index}]`, half))
      : [declare(loop.item, asOneValue(walk))];
  const counted = as.Node.createForStatement(null, walk.more, walk.step, block([...items, loop.body], range), range);
  return c.module.flatten([held.setup, c.compileStatement(block([...walk.start, counted], range))]);
}
