import type { IssLumped, IssStatement } from '@sigkit/types';

/** The fields of statements that hold names or words. Every other string is an expression. */
const NOT_VALUES = new Set(
  'kind name text nodes terminals inductors control subcircuit arguments statements form shape bits spacing analysis outputs section'.split(
    ' ',
  ),
);
const NAMES_OR_STRINGS = /^(?:file|model|[a-z]+Model|rlgcFile)$/;

/** The text of each value of a statement that is not a plain number, without the body of a subcircuit. */
export function expressionsOf(statement: IssStatement): string[] {
  const found: string[] = [];
  const visit = (part: unknown): void => {
    if (typeof part === 'string') found.push(part);
    else if (Array.isArray(part)) part.forEach(visit);
    else if (typeof part === 'object' && part !== null) {
      for (const [key, value] of Object.entries(part)) {
        if (!NOT_VALUES.has(key) && (!NAMES_OR_STRINGS.test(key) || /^str\s*\(/i.test(String(value)))) visit(value);
      }
    }
  };
  visit(statement);
  return found;
}

export function isLumped(statement: IssStatement): statement is IssLumped {
  const { kind } = statement;
  return kind === 'resistor' || kind === 'capacitor' || kind === 'inductor';
}

/** The statements and all that are nested in them, outer ones first. */
export function* everyStatement(statements: readonly IssStatement[]): Generator<IssStatement> {
  const lists = new Set([statements]);
  for (const list of lists) {
    for (const statement of list) {
      yield statement;
      if ('statements' in statement) lists.add(statement.statements);
    }
  }
}
