// Parses function bodies and tables on first use. A game uses a small part of AssemblyScript's library, and the tree of
// each of its own functions is garbage again before the collector has had to move it.
import * as as from "assemblyscript";

/** Only for text that is known to be valid and to hold no regular expressions. */
export class LazyParser extends as.Parser {
  private eager = false;

  override parseBlockStatement(tokenizer: as.Tokenizer, topLevel: boolean): as.BlockStatement | null {
    if (this.eager || topLevel) return super.parseBlockStatement(tokenizer, topLevel);
    const { source, pos, tokenPos } = tokenizer;
    skipToClosingBracket(tokenizer, pos);
    const block = as.Node.createBlockStatement([], tokenizer.range(tokenPos, tokenizer.pos));
    return this.defer(block, "statements", source, pos, (later) => super.parseBlockStatement(later, false));
  }

  override parseExpressionStart(tokenizer: as.Tokenizer): as.Expression | null {
    if (this.eager || tokenizer.peek() !== as.Token.OpenBracket) return super.parseExpressionStart(tokenizer);
    const { source, nextTokenPos: start } = tokenizer;
    skipToClosingBracket(tokenizer, start + 1);
    const table = as.Node.createArrayLiteralExpression([], tokenizer.range(start, tokenizer.pos));
    return this.defer(table, "elementExpressions", source, start, (later) => super.parseExpressionStart(later));
  }

  /** Makes `node[key]` parse the node's text when it is first read. */
  private defer<T extends as.Node>(
    node: T,
    key: keyof T,
    source: as.Source,
    position: number,
    parse: (tokenizer: as.Tokenizer) => as.Node | null,
  ): T {
    const set = (value: unknown) => void Object.defineProperty(node, key, { value, writable: true });
    const get = () => {
      const tokenizer = new as.Tokenizer(source, this.diagnostics);
      tokenizer.pos = position;
      this.eager = true;
      set((parse(tokenizer) as T)[key]);
      this.eager = false;
      return node[key];
    };
    return Object.defineProperty(node, key, { get, set, configurable: true });
  }
}

function skipToClosingBracket(tokenizer: as.Tokenizer, afterOpening: number): void {
  const pattern = /[[\]{}]|\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`/g;
  pattern.lastIndex = afterOpening;
  const { text } = tokenizer.source;
  for (let depth = 1; depth > 0;) {
    const [token] = pattern.exec(text)!;
    if (token === "{" || token === "[") depth++;
    else if (token === "}" || token === "]") depth--;
  }
  tokenizer.pos = pattern.lastIndex;
  tokenizer.tokenPos = tokenizer.pos - 1;
  tokenizer.clearNextToken();
}
