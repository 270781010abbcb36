import * as as from "assemblyscript";
import type { Problem } from "../../messages.ts";
import type { Reporter } from "../../reporter.ts";
import { HIDDEN, identifier } from "../nodes.ts";

/**
 * Ends the parsing of a file, or one attempt at an ambiguous construct. The diagnostic is already recorded. It is no
 * Error, because attempts fail all the time and a stack trace is slow to take.
 */
export class SyntaxFailure {
  readonly name = "SyntaxFailure";
}

const SPELLINGS = new Map<as.Token, string>([
  [as.Token.OpenBrace, "{"],
  [as.Token.CloseBrace, "}"],
  [as.Token.OpenParen, "("],
  [as.Token.CloseParen, ")"],
  [as.Token.OpenBracket, "["],
  [as.Token.CloseBracket, "]"],
  [as.Token.Semicolon, ";"],
  [as.Token.Colon, ":"],
  [as.Token.Equals_GreaterThan, "=>"],
]);

/** What the parser knows about the function it is in. */
export interface FunctionContext {
  isTopLevel?: boolean;
  returnsValue: boolean;
  /** The enclosing labels, and whether a `continue` has named each. */
  labels: Map<string, { continued: boolean }>;
}

/** AssemblyScript's tokenizer, with `#private` names, backtracking, and failure at the first syntax error. */
export class Cursor extends as.Tokenizer {
  readonly parser: as.Parser;
  context: FunctionContext = { isTopLevel: true, returnsValue: false, labels: new Map() };
  /** Reading what is declared, where `[a] = b` gives a default and assigns nothing. */
  inPattern = false;
  private readonly reporter: Reporter;
  private hiddenNames = 0;
  private peekedAt = -1;
  private peekedWith = as.IdentifierHandling.Default;

  constructor(source: as.Source, parser: as.Parser, reporter: Reporter) {
    super(source, parser.diagnostics);
    this.parser = parser;
    this.reporter = reporter;
  }

  override emitDiagnostic(
    code: as.DiagnosticCode,
    category: as.DiagnosticCategory,
    range: as.Range | null,
    _related: as.Range | null,
    ...details: (string | null)[]
  ): void {
    // The tokenizer skips the `#`, and readIdentifier puts it back.
    if (code === as.DiagnosticCode.Invalid_character && range?.toString() === "#") return;
    this.diagnostics.push(as.DiagnosticMessage.create(code, category, ...details).withRange(range ?? this.range()));
    throw new SyntaxFailure();
  }

  override readIdentifier(): string {
    return (this.source.text[this.pos - 1] === "#" ? "#" : "") + super.readIdentifier();
  }

  /** The stock cache does not notice a change of `handling`. */
  override peek(handling = as.IdentifierHandling.Default): as.Token {
    if (this.peekedAt !== this.pos || this.peekedWith !== handling) this.clearNextToken();
    this.peekedAt = this.pos;
    this.peekedWith = handling;
    return super.peek(handling);
  }

  /** Most tries fail, and the stock method reads the token again for each. A `>` may be the start of a longer token. */
  override skip(token: as.Token, handling = as.IdentifierHandling.Default): boolean {
    return (token === as.Token.GreaterThan || this.peek(handling) === token) && super.skip(token, handling);
  }

  /** Where the next token starts. */
  get start(): number {
    this.peek();
    return this.nextTokenPos;
  }

  from(start: number): as.Range {
    return this.range(start, this.pos);
  }

  hiddenName(): string {
    return HIDDEN + this.hiddenNames++;
  }

  at(token: as.Token): boolean {
    return this.peek() === token;
  }

  atName(handling = as.IdentifierHandling.Prefer): boolean {
    return this.peek(handling) === as.Token.Identifier;
  }

  /** For operators that the tokenizer reads as several tokens. */
  atText(text: string): boolean {
    return this.source.text.startsWith(text, this.start);
  }

  skipText(text: string): boolean {
    if (!this.atText(text)) return false;
    this.pos = this.nextTokenPos + text.length;
    this.clearNextToken();
    return true;
  }

  /** Skips a word, whether or not it is a keyword, if `follows` accepts what comes after it. */
  skipWord(word: string, follows: () => boolean = () => true): boolean {
    if (!this.atText(word)) return false;
    const state = this.mark();
    if (this.skipIdentifier(as.IdentifierHandling.Always) && this.readIdentifier() === word && follows()) return true;
    this.reset(state);
    return false;
  }

  expect(token: as.Token): void {
    if (this.skip(token)) return;
    this.error(
      as.DiagnosticCode._0_expected,
      this.range(this.start),
      SPELLINGS.get(token) ?? as.operatorTokenToString(token),
    );
  }

  name(handling = as.IdentifierHandling.Prefer): as.IdentifierExpression {
    if (!this.skipIdentifier(handling)) this.error(as.DiagnosticCode.Identifier_expected, this.range(this.start));
    return identifier(this.readIdentifier(), this.range());
  }

  /** A word, a string or an integer. */
  propertyName(): as.IdentifierExpression {
    if (this.skip(as.Token.StringLiteral)) return identifier(this.readString(), this.range());
    if (this.skip(as.Token.IntegerLiteral)) return identifier(i64_to_string(this.readInteger()), this.range());
    return this.name(as.IdentifierHandling.Always);
  }

  /** Items between commas, with an optional last comma, through the closing token. */
  list<Item>(close: as.Token, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.skip(close)) {
      items.push(item());
      if (this.skip(as.Token.Comma)) continue;
      this.expect(close);
      break;
    }
    return items;
  }

  endStatement(): void {
    if (this.skip(as.Token.Semicolon) || this.at(as.Token.CloseBrace) || this.at(as.Token.EndOfFile)) return;
    if (!this.peekOnNewLine()) this.expect(as.Token.Semicolon);
  }

  /** Runs `parse`, and goes back to where it started if it fails or gives nothing. */
  attempt<Result>(parse: () => Result | undefined): Result | undefined {
    const state = this.mark();
    const { context, inPattern, diagnostics } = this;
    const reported = diagnostics.length;
    try {
      const result = parse();
      if (result !== undefined) return result;
    } catch (error) {
      if (!(error instanceof SyntaxFailure)) throw error;
    }
    this.reset(state);
    this.context = context;
    this.inPattern = inPattern;
    diagnostics.length = reported;
    return undefined;
  }

  /** Reports valid TypeScript that we do not compile. Parsing goes on. */
  refuse(range: as.Range, message: Problem): void {
    this.reporter.error(message, range);
  }

  fail(range: as.Range, message: Problem): never {
    this.refuse(range, message);
    throw new SyntaxFailure();
  }
}

/** AssemblyScript's parser gives null only after an error, and a cursor has thrown by then. */
export function parsed<Result>(result: Result | null): Result {
  if (result === null) throw new SyntaxFailure();
  return result;
}
