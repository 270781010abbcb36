// Access to a member through an object type. It calls a function that is made once the whole program is known, and that
// picks by class among those that really become that type. With one class, or several that agree on the field's place,
// it comes to a plain load or store.
import * as as from "assemblyscript";
import { AliasClass, HEADER_SIZE } from "../../../abi.ts";
import type { LanguageCompiler } from "../compiler.ts";
import { messages } from "../messages.ts";
import { call, method, property, spread, type Value } from "../nodes.ts";
import { presentType } from "../types/flavours.ts";
import { convert } from "./conversions.ts";
import { bindMethod } from "./function-values.ts";
import { Compatibility, memberType } from "./structure.ts";
import { widenField } from "./widening.ts";

type Ref = as.ExpressionRef;

interface Access {
  readonly verb: string;
  readonly args: Value[];
  readonly result: as.Type;
  /** For classes that all have a field of the right type at one offset. */
  atOffset?(address: Ref, offset: number, args: Value[]): Ref;
  inClass(self: Value, member: as.DeclaredElement | null, args: Value[]): Value;
}

function panic(c: LanguageCompiler, message: string, type: as.Type, range: as.Range): Value {
  return c.made(c.makeStaticAbort(c.ensureStaticString(message)), type, range);
}

export function readThroughShape(c: LanguageCompiler, object: Value, field: as.Property): Value {
  const { name, type } = field;
  return dispatch(c, object, field, {
    verb: "get",
    args: [],
    result: type,
    atOffset: (address, offset) =>
      c.module.load(type.byteSize, type.isSignedIntegerValue, address, type.toRef(), offset),
    inClass(self, member) {
      if (!member) return c.made(c.makeZero(type), type, self.range);
      if (member.name !== name) return c.value(property(self, name));
      return member instanceof as.FunctionPrototype
        ? bindMethod(c, self, name, presentType(type))
        : c.stock(property(self, name));
    },
  });
}

export function writeThroughShape(c: LanguageCompiler, object: Value, field: as.Property, value: Value): Value {
  const { name, type } = field;
  return dispatch(c, object, field, {
    verb: "set",
    args: [value],
    result: as.Type.void,
    atOffset: (address, offset, [stored]) => c.module.store(type.byteSize, address, stored.expr, type.toRef(), offset),
    inClass(self, member, [stored]) {
      if (self.type.getClass()?.getMember(`set ${name}`))
        return c.value(method(self, `set ${name}`, [stored]), as.Type.void);
      const setter =
        member?.name === name && member instanceof as.PropertyPrototype
          ? c.resolver.resolveProperty(member)?.setterInstance
          : undefined;
      if (!setter) return panic(c, `this object cannot take a new ${name}`, as.Type.void, self.range);
      const [own] = setter.signature.parameterTypes;
      if (presentType(type).isFloatValue && presentType(own).isIntegerValue) {
        widenField(c, self.type.getClass()!, name, type);
        return c.fail(messages.fieldHoldsIntegers(name, c.nameOf(object.type)), self.range, as.Type.void);
      }
      return c.made(
        c.makeCallDirect(setter, [self.expr, convert(c, stored, own, true).expr], self),
        as.Type.void,
        self.range,
      );
    },
  });
}

/** Calls a method, or a function that a field holds, without making a function object of the former. */
export function callThroughShape(c: LanguageCompiler, object: Value, field: as.Property, args: Value[]): Value {
  const { name } = field;
  const signature = presentType(field.type).getSignature()!;
  return dispatch(c, object, field, {
    verb: `call${args.length}`,
    args,
    result: signature.returnType,
    inClass(self, member, given) {
      const own = member && presentType(memberType(c, self.type.getClass()!, name)!).getSignature();
      if (!own) return panic(c, `this object has no ${name}`, signature.returnType, self.range);
      const passed: as.Expression[] = own.hasRest ? given : given.slice(0, own.parameterTypes.length);
      if (signature.hasRest && passed.length === given.length) passed.push(spread(passed.pop()!));
      if (!(member instanceof as.FunctionPrototype)) {
        const target = member.name === name ? c.stock(property(self, name)) : c.value(property(self, name));
        return c.value(call(target, passed));
      }
      // The class is already known, and a call through `super` is one that AssemblyScript does not dispatch again.
      const direct = property(as.Node.createSuperExpression(self.range), name);
      const code = c.compileCallDirect(c.resolver.resolveFunction(member, null)!, passed, direct, self.expr);
      return c.made(code, own.returnType, self.range);
    },
  });
}

function dispatch(c: LanguageCompiler, object: Value, field: as.Property, access: Access): Value {
  const { module } = c;
  const { args, result } = access;
  const { range } = object;
  const shape = object.type.getClass()!;
  return c.late.call(`${shape.internalName}#${access.verb}:${field.name}:any`, [object, ...args], result, range, {
    version: () => c.shapes.sourcesOf(shape).size,
    generate(parameter) {
      const groups = sourcesByMember(c, shape, field.name);
      const given = (at: as.Range) => args.map((_, index) => parameter(index + 1, at));
      const self = () => parameter(0, range).expr;
      const fields = groups.map(({ member }) =>
        member instanceof as.PropertyPrototype && member.isField ? member.instance : null,
      );
      const agree = fields.every(
        (it) => it?.memoryOffset === fields[0]?.memoryOffset && it?.name === field.name && it.type === field.type,
      );
      if (groups.length > 1 && agree && access.atOffset) {
        return { code: access.atOffset(self(), fields[0]!.memoryOffset, given(range)), inline: true };
      }
      const cases = groups.map(({ member, classes, site }) => {
        const at = c.context.sources.isDialect(site.source) ? site : range;
        const perform = () =>
          convert(c, access.inClass(c.made(self(), classes[0].type, at), member, given(at)), result);
        return { classes, code: c.inFlow(c.currentFlow.fork(), perform).expr };
      });
      const last = cases.pop()?.code ?? module.unreachable();
      if (cases.length === 0) return { code: last, inline: true };
      const header = c.intrinsic("__alias", [
        module.binary(as.BinaryOp.SubI32, self(), module.i32(HEADER_SIZE)),
        module.i32(AliasClass.Header),
      ]);
      const builder = new as.SwitchBuilder(module, module.load(4, false, header, as.TypeRef.I32));
      for (const { classes, code } of cases) {
        const statements = result === as.Type.void ? [code, module.return()] : [module.return(code)];
        for (const { id } of classes) builder.addCase(id, statements);
      }
      const choice = builder.render(c.currentFlow.getTempLocal(as.Type.i32).index);
      return { code: module.block(null, [choice, last], result.toRef()), inline: false };
    },
  });
}

/** The classes that can stand for `shape`, with those that inherit one member put together. */
function sourcesByMember(c: LanguageCompiler, shape: as.Class, name: string) {
  const groups: { member: as.DeclaredElement | null; classes: as.Class[]; site: as.Range }[] = [];
  for (const [source, site] of c.shapes.sourcesOf(shape)) {
    const check = new Compatibility(c, site);
    if (source !== shape && !check.fits(source, shape)) continue;
    const member = source.getMember(name) ?? source.getMember(`get ${name}`);
    const group = groups.find((it) => it.member === member);
    if (group) group.classes.push(source);
    else groups.push({ member, classes: [source], site });
  }
  return groups;
}
