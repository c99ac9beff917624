import type { IssStatement } from '@sigkit/types';
import { nodeKey } from '../names.js';
import { Problem } from '../problem.js';

/** Two different names that are one node only because they start with the same number. */
function mergedAmong(names: readonly string[]): [string, string] | undefined {
  const spellings = new Map<string, string>();
  for (const name of names) {
    const key = nodeKey(name);
    if (key !== '0' && !/^\d/.test(name)) continue;
    const spelling = /^\d/.test(name) ? name : '0';
    const first = spellings.get(key) ?? spelling;
    if (first.toLowerCase() !== spelling.toLowerCase()) return [first, spelling];
    spellings.set(key, first);
  }
  return undefined;
}

/** The groups of nodes that nobody would join by giving them different names. */
function groupsOf(statement: IssStatement): string[][] {
  if (statement.kind === 'subcircuit') return [['0', ...statement.terminals]];
  if (!('nodes' in statement)) return [];
  // The outputs and the controls of E and G may well share a node.
  const isControlled = statement.kind === 'vcvs' || statement.kind === 'vccs';
  return isControlled ? [statement.nodes.slice(0, 2), statement.nodes.slice(2)] : [statement.nodes];
}

const mayMerge = (name: string): boolean => name.charCodeAt(0) <= 0x39 && /^(?:0.|\d+[a-z])/i.test(name);

/** Where the rule that `1` and `1a` are one node would short something, the writer may not have known the rule. */
export function shortByMerging(statement: IssStatement): Problem | undefined {
  const names = statement.kind === 'subcircuit' ? statement.terminals : 'nodes' in statement ? statement.nodes : [];
  if (!names.some(mayMerge)) return undefined;
  const pair = groupsOf(statement).map(mergedAmong).find(Boolean);
  if (!pair) return undefined;
  const what = statement.kind === 'subcircuit' ? `terminals of '${statement.name}'` : 'nodes of this statement';
  return new Problem(
    'iss-ambiguous-node',
    `'${pair[0]}' and '${pair[1]}' are one node in IBIS-ISS and HSPICE, which shorts ${what}, but two in other simulators; start a name with a letter to keep them apart, or spell them alike to join them`,
  );
}
