// The first layer over AssemblyScript's compiler: it knows which of the user's lines each instruction comes from.
import { decode } from "@jridgewell/sourcemap-codec";
import * as as from "assemblyscript";
import type { SourceLocation } from "../../../support/diagnostic.ts";
import type { Program } from "../../program.ts";
import { StockCompiler } from "../assemblyscript.ts";
import type { Context } from "../context.ts";
import type { Origin } from "../sources/source-table.ts";
import type { GbaModule } from "./module.ts";

type Ref = as.ExpressionRef;

interface Site {
  readonly range: as.Range;
  /** The function whose text holds the range. */
  readonly inFunction: as.Function;
  /** The wasm function that gets the code. */
  readonly target: as.Function;
}

export class LocatingCompiler extends StockCompiler {
  declare readonly module: GbaModule;
  readonly context: Context;
  /** The innermost code of the user's that is being compiled. Inlined library code takes its position. */
  private site: Site | undefined;
  private readonly sites = new Map<Ref, Site>();

  constructor(program: as.Program, context: Context) {
    super(program);
    this.context = context;
    this.module.onEffect = (expression) => this.mark(expression);
  }

  originOf(node: as.Node): Origin {
    return this.context.sources.originOf(node.range.source);
  }

  /** The origin of the code that is being compiled. */
  get currentOrigin(): Origin {
    return this.context.sources.originOf(this.currentFlow.sourceFunction.file.source);
  }

  override compileStatement(statement: as.Statement): Ref {
    const outer = this.enter(statement.range);
    return this.leave(super.compileStatement(statement), outer);
  }

  override compileExpression(expression: as.Expression, type: as.Type, constraints?: as.Constraints): Ref {
    const outer = this.enter(positionOf(expression));
    return this.leave(super.compileExpression(expression, type, constraints), outer);
  }

  /** Runs `compile` as if for code at `range`. */
  at<T>(range: as.Range | undefined, compile: () => T): T {
    const outer = range ? this.enter(range) : this.site;
    const result = compile();
    this.setSite(outer);
    return result;
  }

  /** Writes the module, with the offsets of the user's lines in it. */
  protected write(): Pick<Program, "wasm" | "locations"> {
    const { module } = this;
    // Binaryen reports offsets only through a source map, so each site poses as a line of one file.
    const file = module.addDebugInfoFile("sites");
    const lines = new Map<Site, number>();
    for (const [expression, site] of this.sites) {
      const owner = module.getFunction(site.target.internalName);
      if (!lines.has(site)) lines.set(site, lines.size + 1);
      // Binaryen would leave out line 1, column 0, which it takes to be where a map starts.
      if (owner) module.setDebugLocation(owner, expression, file, lines.get(site)!, 1);
    }
    const places = [...lines.keys()].map((site) => this.locate(site.range, site.inFunction));
    module.setDebugInfo(true);
    const { output: wasm, sourceMap } = module.toBinary("");
    const [segments = []] = decode((JSON.parse(sourceMap!) as { mappings: string }).mappings);
    const locations: Program["locations"] = functionOffsets(wasm).map((offset) => ({ offset, location: undefined }));
    for (const [offset, , line] of segments) if (line !== undefined) locations.push({ offset, location: places[line] });
    return { wasm, locations: locations.sort((a, b) => a.offset - b.offset) };
  }

  protected locate(range: as.Range, inFunction: as.Function): SourceLocation {
    return { ...this.context.sources.locate(range), functionName: displayName(inFunction) };
  }

  private enter(range: as.Range): Site | undefined {
    const outer = this.site;
    if (this.context.sources.isUser(range.source)) {
      this.setSite({ range, inFunction: this.currentFlow.sourceFunction, target: this.currentFlow.targetFunction });
    }
    return outer;
  }

  private leave(result: Ref, outer: Site | undefined): Ref {
    if (this.site !== outer && as.getExpressionId(result) !== as.ExpressionId.Const) this.mark(result);
    this.setSite(outer);
    return result;
  }

  private setSite(site: Site | undefined): void {
    this.site = site;
    this.context.reporter.site = site?.range;
  }

  private mark(expression: Ref): void {
    const { site } = this;
    if (site?.target === this.currentFlow.targetFunction && !this.sites.has(expression)) {
      this.sites.set(expression, site);
    }
  }
}

/** In a chain of calls over several lines, each call is on the line of its method's name. */
function positionOf(expression: as.Expression): as.Range {
  const { range } = expression;
  if (!(expression instanceof as.CallExpression && expression.expression instanceof as.PropertyAccessExpression)) {
    return range;
  }
  const method = expression.expression.property.range;
  const isOnLaterLine =
    method.source === range.source && range.source.lineAt(method.start) > range.source.lineAt(range.start);
  return isOnLaterLine ? method : range;
}

function displayName(instance: as.Function): string {
  if (instance.name.startsWith("start:")) return "(top level)";
  const name = instance.prototype.declaration.name.text || "(anonymous)";
  const { parent } = instance;
  if (parent instanceof as.Class) return `${parent.prototype.name}.${name}`;
  return parent instanceof as.ClassPrototype || parent instanceof as.Namespace ? `${parent.name}.${name}` : name;
}

/** Where each function's entry in the code section starts. */
function functionOffsets(wasm: Uint8Array): number[] {
  const CODE_SECTION = 10;
  let position = 8;
  const readNumber = () => {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = wasm[position++];
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  };
  const skipSized = () => {
    const start = position;
    const size = readNumber();
    position += size;
    return start;
  };
  while (wasm[position++] !== CODE_SECTION) skipSized();
  readNumber();
  return Array.from({ length: readNumber() }, skipSized);
}
