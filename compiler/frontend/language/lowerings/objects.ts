// Object literals, with spread and methods, and `Object.keys` and its like.
import * as as from "assemblyscript";
import { fieldsOf } from "../../assemblyscript.ts";
import type { LanguageCompiler } from "../compiler.ts";
import { libraryCall, libraryElement } from "../library.ts";
import { messages } from "../messages.ts";
import {
  CAPTURED_THIS,
  Closure,
  Coalesce,
  ObjectLiteral,
  ObjectRest,
  arrayLiteral,
  binary,
  element,
  identifier,
  integer,
  method,
  property,
  stringLiteral,
  undefinedLiteral,
  type Value,
} from "../nodes.ts";
import { mayBeAbsent, mayBeUndefined, presentType } from "../types/flavours.ts";
import { isShape, isTuple, type Member } from "../types/shapes.ts";
import { arrayOf } from "./arrays.ts";
import { statedType, typeOf } from "./inference.ts";
import { hasElements, isDictionary, namedElement } from "./members.ts";
import { presentValue } from "./optionals.ts";
import { inferredType } from "./variables.ts";
import { commonType } from "./conversions.ts";
import { widenedMembers } from "./widening.ts";

interface Entry {
  readonly name: as.IdentifierExpression;
  readonly value: as.Expression;
}

function usesThis({ value }: Entry): boolean {
  return value instanceof Closure && value.isMethod && value.captures.includes(CAPTURED_THIS);
}

/** Makes an instance of a shape. Values are worked out first, so that nothing runs between the allocation and the stores. */
export function buildObject(
  c: LanguageCompiler,
  shape: as.Class,
  entries: Entry[],
  range: as.Range,
  once: as.Constraints,
): Value {
  const { module } = c;
  const fields = new Map(fieldsOf(shape).map((field) => [field.name, field]));
  c.shapes.instantiated.add(shape);
  const values = entries
    .filter((entry) => !usesThis(entry))
    .map(({ name, value }) => {
      const field = fields.get(name.text)!;
      return { field, ...c.hold(c.valueAs(value, field.type, once)) };
    });
  return c.scoped((flow) => {
    const { index } = flow.addScopedLocal(CAPTURED_THIS, shape.type);
    const self = () => module.local_get(index, as.TypeRef.I32);
    const setups = [
      ...values.map(({ setup }) => setup),
      module.local_set(index, c.makeAllocation(shape), false),
      ...values.map(({ field, read }) => c.storeField(field, self(), read().expr)),
      ...entries.filter(usesThis).map(({ name, value }) => {
        const field = fields.get(name.text)!;
        return c.storeField(field, self(), c.valueAs(value, field.type).expr);
      }),
    ];
    return c.after(setups, c.made(self(), shape.type, range));
  });
}

export function lowerObjectLiteral(
  c: LanguageCompiler,
  node: ObjectLiteral,
  hint: as.Type,
  constraints: as.Constraints,
): Value {
  const { range } = node;
  const wanted = presentType(hint);
  const owner = wanted.getClass();
  const once = constraints & as.Constraints.PreferStatic;
  if (owner && isDictionary(wanted)) return buildDictionary(c, node, owner);
  if (node.entries.some(({ form }) => form === "computed")) return buildDictionary(c, node, inferDictionary(c, node));

  const setups: as.ExpressionRef[] = [];
  const entries = plainEntries(c, node, owner, setups);
  if (owner && !isShape(owner) && c.isDialect(owner.declaration)) {
    const literal = as.Node.createObjectLiteralExpression(
      entries.map(({ name }) => name),
      entries.map(({ value }) => value),
      range,
    );
    return c.after(setups, c.stock(literal, wanted));
  }
  if (!isShape(owner)) return c.after(setups, buildInferred(c, entries, undefined, range, once));
  const missing = c.types
    .membersOf(wanted)
    .find(
      ({ name, type }) =>
        !mayBeAbsent(type) && !entries.some((it) => it.name.text === name || it.name.text === `get ${name}`),
    );
  if (missing && constraints & as.Constraints.ConvImplicit)
    return c.fail(messages.memberMissing("this object", c.nameOf(wanted), missing.name), range, wanted);
  const isExact =
    (!missing || constraints & as.Constraints.ConvExplicit) && entries.every(({ name }) => owner.getMember(name.text));
  return c.after(
    setups,
    isExact ? buildObject(c, owner, entries, range, once) : buildInferred(c, entries, wanted, range, once),
  );
}

/** Writes out spreads, after which the last value given for a name wins. Then everything is evaluated in `setups`. */
function plainEntries(
  c: LanguageCompiler,
  node: ObjectLiteral,
  owner: as.Class | null,
  setups: as.ExpressionRef[],
): Entry[] {
  const named = node.entries.filter((entry) => "name" in entry);
  if (named.length === node.entries.length) return named;
  const entries = new Map<string, Entry>();
  const known = new Map((owner ? c.types.membersOf(owner.type) : []).map(({ name, type }) => [name, type]));
  const keep = (value: Value) => {
    const { setup, read } = c.hold(value);
    setups.push(setup);
    return read;
  };
  for (const entry of node.entries) {
    const { range } = entry.value;
    if ("name" in entry) {
      const earlier = entries.get(entry.name.text)?.value;
      const hint = known.get(entry.name.text) ?? (earlier instanceof as.CompiledExpression ? earlier.type : undefined);
      entries.set(
        entry.name.text,
        usesThis(entry) ? entry : { name: entry.name, value: keep(c.value(entry.value, hint))() },
      );
      continue;
    }
    const source = keep(presentValue(c, entry.value));
    for (const { name, type } of c.types.membersOf(source().type)) {
      if (isShape(owner) && !known.has(name)) continue;
      const earlier = entries.get(name)?.value;
      // An optional property that is not there leaves the earlier value, as in `{ ...defaults, ...options }`.
      const value =
        earlier && mayBeUndefined(type)
          ? new Coalesce(property(source(), name), earlier, range)
          : property(source(), name);
      entries.set(name, { name: identifier(name, range), value: keep(c.value(value))() });
    }
  }
  return [...entries.values()];
}

function buildInferred(
  c: LanguageCompiler,
  entries: Entry[],
  hint: as.Type | undefined,
  range: as.Range,
  once: as.Constraints,
): Value {
  const hints = new Map((hint ? c.types.membersOf(hint) : []).map(({ name, type }) => [name, type]));
  const hintFor = (name: string) => {
    const [accessor, accessed] = name.split(" ");
    const type = hints.get(accessed);
    if (!type || (accessor !== "get" && accessor !== "set")) return hints.get(name);
    return (
      accessor === "get"
        ? as.Signature.create(c.program, [], type)
        : as.Signature.create(c.program, [type], as.Type.void)
    ).type;
  };
  const members = new Map<string, Member>();
  const compiled = entries.map((entry) => {
    if (usesThis(entry)) return entry;
    const { text } = entry.name;
    const wanted = hintFor(text);
    const value = wanted ? c.valueAs(entry.value, wanted, once) : c.value(entry.value, as.Type.auto, once);
    members.set(text, { name: text, type: wanted ?? inferredType(c, entry.value, value.type) });
    return { name: entry.name, value };
  });
  for (const {
    name: { text },
    value,
  } of entries.filter(usesThis)) {
    const type = hintFor(text) ?? statedType(c, value);
    if (type) members.set(text, { name: text, type });
  }
  // What another method returns may depend on all those, and on the methods before it.
  for (const {
    name: { text },
    value,
  } of entries.filter(usesThis)) {
    if (members.has(text)) continue;
    const flow = c.currentFlow.fork();
    flow.addScopedLocal(CAPTURED_THIS, c.shapes.object([...members.values()]).type);
    members.set(text, { name: text, type: typeOf(c, value, flow, as.Type.auto) });
  }
  const widened = widenedMembers(
    c,
    entries.map(({ name }) => members.get(name.text)!),
    range,
  );
  const values = widened.map(({ name, type }, index) =>
    type === members.get(name)!.type ? compiled[index] : entries[index],
  );
  return buildObject(c, c.shapes.object(widened), values, range, once);
}

/** An object with computed keys is a Record of its first key's type and of what its values have in common. */
function inferDictionary(c: LanguageCompiler, { entries }: ObjectLiteral): as.Class {
  const type = (node: as.Expression) => c.flavours.widened(typeOf(c, node, c.currentFlow, as.Type.auto));
  const spread = entries
    .filter(({ form }) => form === "spread")
    .map(({ value }) => type(value))
    .find(isDictionary);
  if (spread) return spread.getClass()!;
  const values = entries.map(({ value }) => type(value)).reduce((a, b) => commonType(c, a, b, true) ?? a);
  return dictionaryOf(c, "key" in entries[0] ? type(entries[0].key) : c.stringType, values);
}

export function dictionaryOf(c: LanguageCompiler, key: as.Type, value: as.Type): as.Class {
  return c.resolver.resolveClass(c.program.lookup(libraryElement("records", "Dictionary")) as as.ClassPrototype, [
    key,
    value,
  ])!;
}

/** `Object.assign`. Only a literal can gain properties. */
export function assignProperties(
  c: LanguageCompiler,
  [first, ...sources]: as.Expression[],
  range: as.Range,
  wanted: as.Type,
): Value {
  const spreads = sources.map((value) => ({ form: "spread" as const, value }));
  if (first instanceof ObjectLiteral) return c.value(new ObjectLiteral([...first.entries, ...spreads], range), wanted);
  const target = c.hold(presentValue(c, first));
  const { type } = target.read();
  const stores = sources.flatMap((node) => {
    if (isDictionary(type))
      return [
        c.valueAs(libraryCall("records", "assign", [target.read(), c.valueAs(node, type)], range), as.Type.void).expr,
      ];
    const { setup, read } = c.hold(presentValue(c, node));
    const copies = c.types.membersOf(read().type).map((member) => {
      const store = binary(property(target.read(), member.name), as.Token.Equals, property(read(), member.name));
      const isThere = binary(property(read(), member.name), as.Token.Exclamation_Equals, undefinedLiteral(range));
      return c.valueAs(
        mayBeUndefined(member.type) ? binary(isThere, as.Token.Ampersand_Ampersand, store) : store,
        as.Type.void,
      ).expr;
    });
    return [setup, ...copies];
  });
  return c.after([target.setup, ...stores], target.read());
}

function buildDictionary(c: LanguageCompiler, { entries, range }: ObjectLiteral, dictionary: as.Class): Value {
  const creation = as.Node.createNewExpression(
    as.Node.createSimpleTypeName(dictionary.prototype.internalName, range),
    null,
    [],
    range,
  );
  const { setup, read } = c.hold(c.stock(creation, dictionary.type));
  const keyOf = ({ text, range: at }: as.IdentifierExpression) =>
    dictionary.typeArguments![0].isNumericValue ? integer(Number(text), at) : stringLiteral(text, at);
  const stores = entries.map((entry) => {
    const store =
      entry.form === "spread"
        ? libraryCall("records", "assign", [read(), entry.value], entry.value.range)
        : binary(element(read(), "key" in entry ? entry.key : keyOf(entry.name)), as.Token.Equals, entry.value);
    return c.valueAs(store, as.Type.void).expr;
  });
  return c.after([setup, ...stores], read());
}

export function lowerObjectRest(c: LanguageCompiler, { source, without, range }: ObjectRest): Value {
  const { setup, read } = c.hold(presentValue(c, source));
  const kept = c.types.membersOf(read().type).filter(({ name }) => !without.includes(name));
  const entries = kept.map(({ name }) => ({ name: identifier(name, range), value: property(read(), name) }));
  return c.after([setup], buildInferred(c, entries, undefined, range, as.Constraints.None));
}

/** `Object.keys`, `Object.values` or `Object.entries`. */
export function listProperties(c: LanguageCompiler, listing: string, subject: as.Expression, range: as.Range): Value {
  const named = namedElement(c, subject);
  if (named instanceof as.Enum || named instanceof as.Namespace) return c.fail(messages.keysOfCollection(), range);
  const object = presentValue(c, subject);
  if (hasElements(object.type) && listing === "keys")
    return c.value(libraryCall("arrays", "keysAsText", [object], range));
  if (isDictionary(object.type)) return c.value(libraryCall("records", listing, [object], range));
  const owner = object.type.getClass();
  if (!owner || isTuple(owner) || !(isShape(owner) || c.isDialect(owner.declaration)))
    return c.fail(messages.keysOfCollection(), range);
  const { setup, read } = c.hold(object);
  const members = c.types.membersOf(object.type).filter(({ name }) => !name.startsWith("#"));
  const items = members.map(({ name }) => {
    const [key, value] = [stringLiteral(name, range), property(read(), name)];
    return listing === "keys" ? key : listing === "values" ? value : arrayLiteral([key, value], range);
  });
  const list = c.hold(
    c.value(arrayLiteral(items, range), listing === "keys" ? arrayOf(c, c.stringType) : as.Type.auto),
  );
  const removals = members
    .filter(({ type }) => mayBeUndefined(type))
    .reverse()
    .map((member) => {
      const isAbsent = binary(property(read(), member.name), as.Token.Equals_Equals, undefinedLiteral(range));
      const removal = method(list.read(), "splice", [integer(members.indexOf(member), range), integer(1, range)]);
      return c.valueAs(binary(isAbsent, as.Token.Ampersand_Ampersand, removal), as.Type.void).expr;
    });
  return c.after([setup, list.setup, ...removals], list.read());
}
