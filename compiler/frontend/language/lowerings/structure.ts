// Structural typing: which values can stand for which types.
import * as as from "assemblyscript";
import type { Problem } from "../../messages.ts";
import type { LanguageCompiler } from "../compiler.ts";
import { messages } from "../messages.ts";
import { OptionalValue, Unsettled, isNullLiteral, mayBeAbsent, presentType, settledType } from "../types/flavours.ts";
import { isShape } from "../types/shapes.ts";
import { losesFractions, widenField } from "./widening.ts";

/** One question of whether a type fits another, with all that follows from a yes. */
export class Compatibility {
  /** Why not, if there is more to say than that the types differ. */
  problem: Problem | undefined;
  private readonly flows: [as.Class, as.Class][] = [];
  private readonly settlements: [Unsettled, as.Class][] = [];
  private readonly c: LanguageCompiler;
  private readonly range: as.Range;

  constructor(c: LanguageCompiler, range: as.Range) {
    this.c = c;
    this.range = range;
  }

  accept(): void {
    for (const [from, to] of this.flows) this.c.shapes.noteFlow(from, to, this.range);
    for (const [type, instance] of this.settlements) type.settled ??= instance;
  }

  /** Whether a value of `first` is, unchanged, a value of `second`. */
  sharesBits(first: as.Type, second: as.Type): boolean {
    if (first instanceof OptionalValue || second instanceof OptionalValue)
      return first instanceof OptionalValue && first.isAssignableTo(second);
    if (isNullLiteral(first)) return second.isNullableReference;
    const [from, to] = [presentType(first), presentType(second)];
    if (from === to) return true;
    const [source, target] = [from.getClass(), to.getClass()];
    if (!source || !target) return from.isNumericValue && to.isNumericValue && from.kind === to.kind;
    if (from instanceof Unsettled || to instanceof Unsettled) {
      if (source.prototype !== target.prototype) return false;
      if (!(from instanceof Unsettled)) this.settlements.push([to as Unsettled, source]);
      else if (!(to instanceof Unsettled)) this.settlements.push([from, target]);
      return true;
    }
    if (source.isAssignableTo(target)) return true;
    if (isShape(target)) return from.isManaged && this.fits(source, target);
    const { arrayPrototype, staticArrayPrototype, mapPrototype, setPrototype } = this.c.program;
    const isCollection = [arrayPrototype, staticArrayPrototype, mapPrototype, setPrototype].some((it) =>
      target.extendsPrototype(it),
    );
    if (source.prototype !== target.prototype || !isCollection) return false;
    const shared = source.typeArguments!.every((type, index) =>
      this.sharesBothWays(type, target.typeArguments![index]),
    );
    if (!shared && source.typeArguments!.every((type) => type.isNumericValue)) {
      this.problem = messages.elementTypesDiffer(this.c.nameOf(from), this.c.nameOf(to));
    }
    return shared;
  }

  fits(source: as.Class, shape: as.Class): boolean {
    if (this.flows.some(([from, to]) => from === source && to === shape)) return true;
    this.flows.push([source, shape]);
    const { c } = this;
    return c.types.membersOf(shape.type).every(({ name, type }) => {
      const own = memberType(c, source, name);
      if (own === undefined ? mayBeAbsent(type) : this.converts(own, type)) return true;
      if (own && losesFractions(c, type, own)) widenField(c, source, name, type);
      const names = [c.nameOf(source.type), c.nameOf(shape.type)] as const;
      this.problem = own
        ? messages.memberDiffers(...names, name, c.nameOf(own), c.nameOf(type))
        : messages.memberMissing(...names, name);
      return false;
    });
  }

  /** What is put into a collection through one of its types comes out through the other. */
  private sharesBothWays(from: as.Type, to: as.Type): boolean {
    if (!this.sharesBits(from, to)) return false;
    const [source, target] = [presentType(from).getClass(), presentType(to).getClass()];
    if (isShape(source) && target) this.flows.push([target, source]);
    return true;
  }

  private converts(first: as.Type, second: as.Type): boolean {
    if (isNullLiteral(first)) return mayBeAbsent(second);
    const [from, to] = [presentType(first), presentType(second)];
    if (from.isFunction && to.isFunction) return true;
    if (from === as.Type.bool || to === as.Type.bool) return from === to;
    return from.isNumericValue
      ? to.isFloatValue || (to.isIntegerValue && from.isIntegerValue)
      : this.sharesBits(from, to);
  }
}

/** The type of a field, accessor or method. */
export function memberType(c: LanguageCompiler, owner: as.Class, name: string): as.Type | undefined {
  const member = owner.getMember(name);
  if (!member && isShape(owner)) return c.types.membersOf(owner.type).find((it) => it.name === name)?.type;
  if (member instanceof as.PropertyPrototype) return settledType(c.resolver.resolveProperty(member)!.type);
  if (!(member instanceof as.FunctionPrototype) || member.is(as.CommonFlags.Generic)) return undefined;
  const signature = c.resolver.resolveFunction(member, null)?.signature;
  if (!signature) return undefined;
  const { parameterTypes, returnType, requiredParameters, hasRest } = signature;
  return as.Signature.create(c.program, parameterTypes, returnType, null, requiredParameters, hasRest).type;
}
