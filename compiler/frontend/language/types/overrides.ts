// Overriding methods may differ from what they override in ways that AssemblyScript's dispatch does not allow for.
import * as as from "assemblyscript";
import { Coalesce, HIDDEN, Variable, identifier, knownType, orUndefined, undefinedLiteral, Unused } from "../nodes.ts";

/** An override may leave out the last parameters. They are put back, as ones that no caller need give. */
export function padParameters(parameters: as.ParameterNode[], base: as.Signature, range: as.Range): void {
  base.parameterTypes.forEach((type, index) => {
    const isPadding = index >= parameters.length || parameters[index].initializer instanceof Unused;
    if (!isPadding) return;
    const name = identifier(`${HIDDEN}unused${index}`, range);
    parameters[index] = as.Node.createParameter(
      as.ParameterKind.Optional,
      name,
      knownType(type, range),
      new Unused(range),
      range,
    );
  });
}

/**
 * A caller fills in defaults, from the class that it knows. Where a method and its overrides disagree about one, they
 * take undefined instead, and fill it in themselves.
 */
export function moveDisputedDefaults(program: as.Program): void {
  for (const element of program.elementsByDeclaration.values()) {
    if (!(element instanceof as.FunctionPrototype) || !element.unboundOverrides) continue;
    const family = [element, ...element.unboundOverrides];
    element.functionTypeNode.parameters.forEach((_, index) => {
      const methods = family.filter(({ functionTypeNode }) => functionTypeNode.parameters[index]);
      const defaults = new Set(
        methods.map(({ functionTypeNode }) => textOf(functionTypeNode.parameters[index].initializer)),
      );
      if (defaults.size > 1 && !defaults.has(undefined)) for (const method of methods) moveDefault(method, index);
    });
  }
}

function textOf(initializer: as.Expression | null): string | undefined {
  return initializer?.kind === as.NodeKind.Null ? "" : initializer?.range.toString();
}

function moveDefault({ functionTypeNode: { parameters }, bodyNode }: as.FunctionPrototype, index: number): void {
  const { name, type, initializer, range } = parameters[index];
  if (!initializer || initializer.kind === as.NodeKind.Null) return;
  const given = identifier(HIDDEN + name.text, name.range);
  parameters[index] = as.Node.createParameter(
    as.ParameterKind.Optional,
    given,
    orUndefined(type),
    undefinedLiteral(range),
    range,
  );
  if (!(bodyNode instanceof as.BlockStatement)) return;
  const variable = new Variable(name, null, as.CommonFlags.Let, type, new Coalesce(given, initializer, range), range);
  const { statements } = bodyNode;
  const isMoved = (statement: as.Statement) =>
    statement instanceof as.VariableStatement && parameters.some((it) => it.range === statement.range);
  statements.splice(statements.findLastIndex(isMoved) + 1, 0, as.Node.createVariableStatement(null, [variable], range));
}
