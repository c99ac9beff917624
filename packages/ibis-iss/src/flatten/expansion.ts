import { limits } from '@sigkit/core';
import type { IssStatement } from '@sigkit/types';
import { Problem } from '../problem.js';
import type { Located } from './files.js';
import type { Findings } from './findings.js';
import type { Scope } from './scope.js';

interface Extent {
  /** Statements in the flattened scope, an element with many nodes counting as several. */
  size: number;
  height: number;
}

function weightOf(statement: IssStatement): number {
  if (statement.kind === 'comment') return 0.05;
  if (statement.kind === 'coupling')
    return Math.max(1, (statement.inductors.length * (statement.inductors.length - 1)) / 2);
  return 'nodes' in statement ? Math.max(1, statement.nodes.length / 4) : 1;
}

/** Finds recursion and explosive expansion by visiting each definition once, before anything is expanded. */
export class Expansion {
  /** Undefined for a scope that has been refused. */
  private readonly extents = new Map<Scope, Extent | undefined>();
  private readonly path: Scope[] = [];

  constructor(private readonly findings: Findings) {}

  /** The size of the flattened scope; undefined, after a report, if it must not be flattened. */
  sizeOf(scope: Scope): number | undefined {
    return this.extentOf(scope)?.size;
  }

  private extentOf(scope: Scope): Extent | undefined {
    if (this.extents.has(scope)) return this.extents.get(scope);
    this.path.push(scope);
    const extent = this.measure(scope);
    this.path.pop();
    this.extents.set(scope, extent);
    return extent;
  }

  private measure(scope: Scope): Extent | undefined {
    const extent = { size: 0, height: 1 };
    for (let index = 0; index < scope.items.length; index++) {
      const item = scope.items[index];
      const { statement } = item;
      extent.size += weightOf(statement);
      const called = statement.kind === 'instance' ? scope.findSubcircuit(statement.subcircuit) : undefined;
      if (!called || called.problem) continue;

      const body = scope.bodyOf(called);
      const start = this.path.indexOf(body);
      if (start >= 0) {
        const names = [...this.path.slice(start), body].map(({ definition }) => definition?.statement.name);
        return this.refuse(item, 'iss-recursion', `the subcircuit '${names[0]}' calls itself: ${names.join(' → ')}`);
      }
      const tooDeep = `subcircuits are nested deeper than the limit of ${limits.nesting}`;
      if (this.path.length > limits.nesting) return this.refuse(item, 'limit-exceeded', tooDeep);
      const inner = this.extentOf(body);
      if (!inner) return undefined;
      extent.size += inner.size;
      extent.height = Math.max(extent.height, inner.height + 1);
      if (extent.height > limits.nesting + 1) return this.refuse(item, 'limit-exceeded', tooDeep);
      if (extent.size > limits.expansion) {
        return this.refuse(
          item,
          'limit-exceeded',
          `the netlist expands to more than the limit of ${limits.expansion} elements`,
        );
      }
    }
    return extent;
  }

  private refuse(item: Located, code: 'iss-recursion' | 'limit-exceeded', message: string): undefined {
    this.findings.fail(new Problem(code, message), item);
    return undefined;
  }
}
