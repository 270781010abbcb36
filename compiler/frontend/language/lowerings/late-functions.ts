// Functions whose bodies depend on the whole program, and so are made last.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { block, stringLiteral, type Value } from "../nodes.ts";

export interface LateBody {
  /** Changes whenever the body would. */
  version(): number;
  generate(parameter: (index: number, range: as.Range) => Value): { code: as.ExpressionRef; inline: boolean };
}

interface LateFunction extends LateBody {
  readonly instance: as.Function;
  readonly site: as.Range | undefined;
  madeFor?: number;
}

export class LateFunctions {
  private readonly functions = new Map<string, LateFunction>();
  private readonly c: LanguageCompiler;

  constructor(c: LanguageCompiler) {
    this.c = c;
  }

  /** Calls the function `name`. The first call with that name says what it is. */
  call(name: string, args: Value[], result: as.Type, range: as.Range, body: LateBody): Value {
    const { c } = this;
    let known = this.functions.get(name);
    if (!known) {
      const signature = as.Signature.create(
        c.program,
        args.map(({ type }) => type),
        result,
      );
      known = { ...body, instance: c.program.makeNativeFunction(name, signature), site: c.context.reporter.site };
      this.functions.set(name, known);
    }
    return c.made(
      c.module.call(
        known.instance.internalName,
        args.map(({ expr }) => expr),
        result.toRef(),
      ),
      result,
      range,
    );
  }

  /** Making one may compile more code, which may bring in more classes and so change others. */
  finish(): void {
    for (let busy = true; busy;) {
      busy = this.compileReachable();
      for (const late of this.functions.values()) {
        const version = late.version();
        if (late.madeFor === version) continue;
        if (late.madeFor !== undefined) this.c.module.removeFunction(late.instance.internalName);
        late.madeFor = version;
        this.generate(late);
        busy = true;
      }
    }
  }

  /** Compiles what AssemblyScript would only get to after us. Gives whether there was any. */
  private compileReachable(): boolean {
    const { c } = this;
    let found = c.compilePostponed();
    const overrides = [...c.overrideStubs].flatMap((instance) => c.resolver.resolveOverrides(instance) ?? []);
    for (const instance of [...c.lazyFunctions, ...overrides]) {
      if (instance.isAny(as.CommonFlags.Compiled | as.CommonFlags.Errored)) continue;
      c.compileFunction(instance, true);
      found = true;
    }
    return found;
  }

  private generate({ instance, site, generate }: LateFunction): void {
    const { c } = this;
    const { parameterTypes } = instance.signature;
    const parameter = (index: number, range: as.Range) =>
      c.made(c.module.local_get(index, parameterTypes[index].toRef()), parameterTypes[index], range);
    c.at(site, () =>
      c.defineFunction(instance, () => {
        const { code, inline } = c.inFlow(instance.flow.fork(), () => generate(parameter));
        const { range } = instance.declaration;
        const directive = as.Node.createExpressionStatement(stringLiteral("use inline", range));
        (instance.declaration as as.FunctionDeclaration).body = block(inline ? [directive] : [], range);
        return [code];
      }),
    );
  }
}
