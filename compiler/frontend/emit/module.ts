// The wasm module under construction, in which the address of static data is an imported global and never a number.
import * as as from "assemblyscript";
import type { StaticData } from "../../program.ts";

type Ref = as.ExpressionRef;

/** AssemblyScript's global for the number of arguments given. An interrupt could change it, so we do without. */
export const ARGUMENTS_LENGTH = "~argumentsLength";

/** Stands for an address where AssemblyScript expects a 64-bit offset. It only passes the low half on to `i32`. */
export function addressAsOffset(symbol: string): unknown {
  return { low: { symbol }, high: 0 };
}

export class GbaModule extends as.Module {
  readonly data: StaticData[] = [];
  /** Told of each call and memory access that is made. */
  onEffect: (expression: Ref) => void = () => {};
  /** Told of each load that is made. */
  onLoad: ((load: Ref) => void) | undefined;
  /** Told of the assignment that gives a variable its first value, where the declaration of its global cannot. */
  onFirstValue: (assignment: Ref) => void = () => {};
  private readonly nameCounts = new Map<string, number>();
  private readonly importedSymbols = new Set<string>();
  private readonly symbols = new Map<Ref, string>();
  /** Constants that hold an address, with its symbol. They get no wasm global. */
  private readonly aliases = new Map<string, string>();

  /** Adds data under its name, numbered if that is taken, and returns the name. */
  addData(data: StaticData): string {
    const count = (this.nameCounts.get(data.name) ?? 0) + 1;
    this.nameCounts.set(data.name, count);
    const name = count === 1 ? data.name : `${data.name}.${count}`;
    this.data.push({ ...data, name });
    return name;
  }

  /** The address of static data, of a function's code or of an assembly symbol. */
  address(symbol: string): Ref {
    const global = `&${symbol}`;
    if (!this.importedSymbols.has(symbol)) this.addGlobalImport(global, "symbol", symbol, as.TypeRef.I32, false);
    this.importedSymbols.add(symbol);
    const expression = super.global_get(global, as.TypeRef.I32);
    this.symbols.set(expression, symbol);
    return expression;
  }

  /** The symbol, if `expression` came from `address`. */
  symbolOf(expression: Ref): string | undefined {
    return this.symbols.get(expression);
  }

  override i32(value: number | { symbol: string }): Ref {
    return typeof value === "object" ? this.address(value.symbol) : super.i32(value);
  }

  override isConstExpression(expression: Ref): boolean {
    return this.symbols.has(expression) || super.isConstExpression(expression);
  }

  override addGlobal(name: string, type: as.TypeRef, mutable: boolean, initial: Ref): as.GlobalRef {
    const symbol = this.symbolOf(initial);
    const declaredEarly = this.getGlobal(name);
    if (!declaredEarly && symbol === undefined) return super.addGlobal(name, type, mutable, initial);
    if (!declaredEarly && symbol !== undefined && !mutable) {
      this.aliases.set(name, symbol);
      return 0;
    }
    const global = declaredEarly || super.addGlobal(name, type, true, this.i32(0));
    this.onFirstValue(this.global_set(name, initial));
    return global;
  }

  override global_get(name: string, type: as.TypeRef): Ref {
    const symbol = this.aliases.get(name);
    return symbol === undefined ? super.global_get(name, type) : this.address(symbol);
  }

  override global_set(name: string, value: Ref): Ref {
    return name === ARGUMENTS_LENGTH ? this.nop() : super.global_set(name, value);
  }

  override call(...parameters: Parameters<as.Module["call"]>): Ref {
    return this.noted(super.call(...parameters));
  }

  override call_indirect(...parameters: Parameters<as.Module["call_indirect"]>): Ref {
    return this.noted(super.call_indirect(...parameters));
  }

  override load(...parameters: Parameters<as.Module["load"]>): Ref {
    const load = this.noted(super.load(...parameters));
    this.onLoad?.(load);
    return load;
  }

  override store(...parameters: Parameters<as.Module["store"]>): Ref {
    return this.noted(super.store(...parameters));
  }

  private noted(expression: Ref): Ref {
    this.onEffect(expression);
    return expression;
  }
}
