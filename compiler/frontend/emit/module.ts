// The wasm module under construction, in which the address of static data is an imported global and never a number.
import * as as from "assemblyscript";

type Ref = as.ExpressionRef;

/** Stands for an address where AssemblyScript expects a 64-bit offset. It only passes the low half on to `i32`. */
export function addressAsOffset(symbol: string): unknown {
  return { low: { symbol }, high: 0 };
}

export class GbaModule extends as.Module {
  /** Told of each call and memory access that is made. */
  onEffect: (expression: Ref) => void = () => {};
  private readonly importedSymbols = new Set<string>();
  private readonly symbols = new Map<Ref, string>();
  /** Constants that hold an address, with its symbol. They get no wasm global. */
  private readonly aliases = new Map<string, string>();

  /** The address of static data. */
  address(symbol: string): Ref {
    const global = `&${symbol}`;
    if (!this.importedSymbols.has(symbol)) this.addGlobalImport(global, "symbol", symbol, as.TypeRef.I32, false);
    this.importedSymbols.add(symbol);
    const expression = super.global_get(global, as.TypeRef.I32);
    this.symbols.set(expression, symbol);
    return expression;
  }

  override i32(value: number | { symbol: string }): Ref {
    return typeof value === "object" ? this.address(value.symbol) : super.i32(value);
  }

  override isConstExpression(expression: Ref): boolean {
    return this.symbols.has(expression) || super.isConstExpression(expression);
  }

  override addGlobal(name: string, type: as.TypeRef, mutable: boolean, initial: Ref): as.GlobalRef {
    const symbol = this.symbols.get(initial);
    if (symbol === undefined) return super.addGlobal(name, type, mutable, initial);
    this.aliases.set(name, symbol);
    return 0;
  }

  override global_get(name: string, type: as.TypeRef): Ref {
    const symbol = this.aliases.get(name);
    return symbol === undefined ? super.global_get(name, type) : this.address(symbol);
  }

  override call(...parameters: Parameters<as.Module["call"]>): Ref {
    return this.noted(super.call(...parameters));
  }

  override load(...parameters: Parameters<as.Module["load"]>): Ref {
    return this.noted(super.load(...parameters));
  }

  private noted(expression: Ref): Ref {
    this.onEffect(expression);
    return expression;
  }
}
