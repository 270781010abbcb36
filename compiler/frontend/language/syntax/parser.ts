// AssemblyScript's parser, with ours taking over wherever TypeScript has more. It stops at a file's first syntax error.
import * as as from "assemblyscript";
import type { Reporter } from "../../reporter.ts";
import { Cursor, SyntaxFailure, parsed } from "./cursor.ts";
import { lowerStringEnum, parseOwnTopLevel } from "./declarations.ts";
import { parseExpression } from "./expressions.ts";
import { parseOwnStatement, parseStatements } from "./statements.ts";

export class LanguageParser extends as.Parser {
  private readonly reporter: Reporter;

  constructor(reporter: Reporter) {
    super(reporter.log);
    this.reporter = reporter;
  }

  override parseFile(text: string, path: string): void {
    const source = new as.Source(
      path.startsWith(as.LIBRARY_PREFIX) ? as.SourceKind.Library : as.SourceKind.User,
      path,
      text,
    );
    this.sources.push(source);
    this.currentSource = source;
    this.currentModuleName = null;
    const cursor = new Cursor(source, this, this.reporter);
    try {
      while (!cursor.skip(as.Token.EndOfFile))
        source.statements.push(...this.parseMembers(cursor, as.CommonFlags.None));
    } catch (error) {
      if (!(error instanceof SyntaxFailure)) throw error;
    }
  }

  override emitDiagnostic(...diagnostic: Parameters<as.Parser["emitDiagnostic"]>): void {
    const [code, category, range, , ...details] = diagnostic;
    const message = as.DiagnosticMessage.create(code, category, ...details);
    this.diagnostics.push(range ? message.withRange(range) : message);
    throw new SyntaxFailure();
  }

  override parseNamespace(
    cursor: Cursor,
    flags: as.CommonFlags,
    decorators: as.DecoratorNode[] | null,
    start: number,
  ): as.NamespaceDeclaration {
    const name = cursor.name();
    const members: as.Statement[] = [];
    cursor.expect(as.Token.OpenBrace);
    while (!cursor.skip(as.Token.CloseBrace)) {
      for (const member of this.parseMembers(cursor, flags & as.CommonFlags.Ambient)) {
        if (member instanceof as.DeclarationStatement || member instanceof as.VariableStatement) members.push(member);
        else if (!member.isEmpty) this.error(as.DiagnosticCode.Namespace_can_only_have_declarations, member.range);
      }
    }
    const declaration = as.Node.createNamespaceDeclaration(name, decorators, flags, members, cursor.from(start));
    declaration.overriddenModuleName = this.currentModuleName;
    return declaration;
  }

  override parseStatement(cursor: Cursor, topLevel?: boolean): as.Statement | null {
    return parseOwnStatement(cursor) ?? super.parseStatement(cursor, topLevel);
  }

  override parseBlockStatement(cursor: Cursor): as.BlockStatement {
    const start = cursor.tokenPos;
    return as.Node.createBlockStatement(parseStatements(cursor), cursor.from(start));
  }

  override parseExpression(cursor: Cursor, precedence?: as.Precedence): as.Expression {
    return parseExpression(cursor, precedence);
  }

  override parseImportDeclaration(cursor: Cursor): as.ImportDeclaration | null {
    skipTypeModifier(cursor);
    return super.parseImportDeclaration(cursor);
  }

  override parseExportMember(cursor: Cursor): as.ExportMember | null {
    skipTypeModifier(cursor);
    return super.parseExportMember(cursor);
  }

  private parseMembers(cursor: Cursor, inherited: as.CommonFlags): as.Statement[] {
    const statements = parseOwnTopLevel(cursor, inherited) ?? [parsed(this.parseTopLevelStatement(cursor))];
    return statements.flatMap((statement) =>
      statement instanceof as.EnumDeclaration ? lowerStringEnum(statement) : statement,
    );
  }
}

function skipTypeModifier(cursor: Cursor): void {
  cursor.skipWord("type", () => cursor.atName() && !cursor.at(as.Token.As));
}
