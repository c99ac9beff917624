import { limits, type CheckOptions, type Diagnostic, type FileResolver } from '@sigkit/core';
import type { IssDocument, IssLibrarySection, IssParameter } from '@sigkit/types';
import { Environment } from '../expression/environment.js';
import { Interpreter } from '../expression/interpreter.js';
import { nodeKey } from '../names.js';
import { refuse } from '../problem.js';
import { everyStatement } from '../values.js';
import { DataCache } from './data-cache.js';
import { expand, expandDeck, isElement, numberPorts, type Visitor } from './expand.js';
import { Expansion } from './expansion.js';
import { Files, type Origin } from './files.js';
import { Findings } from './findings.js';
import type { FlatCircuit } from './flat-circuit.js';
import { Frame, type Assembly } from './frame.js';
import { Scope, type Subcircuit } from './scope.js';

export interface NetlistOptions extends CheckOptions {
  /** Opens the files that the netlist names. */
  resolver?: FileResolver;
}

const MOST_FAILURES = 1000;

/** Faults of reading that count only where the statement is used, and are then reported there. */
const RAISED_ON_USE = new Set(['iss-syntax', 'iss-unclosed', 'iss-encrypted', 'decimal-comma-ambiguous']);

function askForName(names: string[]): never {
  refuse(
    'iss-no-circuit',
    `name one of the subcircuits: ${names.slice(0, 20).join(', ')}${names.length > 20 ? '…' : ''}`,
  );
}

/** A document with its includes, from which any number of circuits can be flattened. */
export class Netlist {
  readonly findings: Findings;
  readonly files: Files;
  readonly top: Scope;
  private readonly origin: Origin;
  private readonly interpreter: Interpreter;
  private readonly expansion: Expansion;
  private readonly data = new DataCache();

  constructor(
    readonly document: IssDocument,
    options: NetlistOptions,
  ) {
    const file = { document, source: options.source, resolver: options.resolver };
    this.findings = new Findings(options);
    this.files = new Files(file, options.strict);
    this.interpreter = new Interpreter((code, message) => this.findings.report(code, message));
    this.expansion = new Expansion(this.findings);
    this.origin = { file, depth: 0 };
    this.top = new Scope({ files: this.files, room: limits.expansion }, document.statements, this.origin);
  }

  /** Whether the top level holds a circuit of its own, not just definitions. */
  get hasTopCircuit(): boolean {
    return this.top.items.some(({ statement }) => isElement(statement));
  }

  /** What has been found so far, with what reading the included files found. */
  get diagnostics(): Diagnostic[] {
    const included = [...this.files.included.values()].flatMap(({ diagnostics = [] }) => diagnostics);
    return [...this.findings.diagnostics, ...included.filter(({ code }) => !RAISED_ON_USE.has(code))];
  }

  /** The subcircuits of the top level that no other subcircuit calls. */
  roots(): Subcircuit[] {
    if (this.top.subcircuits.size === 1) return [...this.top.subcircuits.values()];
    const called = new Set<string>();
    for (const [name, { statement }] of this.top.subcircuits) {
      for (const inner of everyStatement(statement.statements)) {
        if (inner.kind === 'instance' && inner.subcircuit.toLowerCase() !== name)
          called.add(inner.subcircuit.toLowerCase());
      }
    }
    return [...this.top.subcircuits].filter(([name]) => !called.has(name)).map(([, subcircuit]) => subcircuit);
  }

  /** The scope that a user means by a name, or by none. A local subcircuit is found if its name is unique. */
  choose(name: string | undefined): Scope | undefined {
    const { top } = this;
    return this.findings.at(undefined, () => {
      if (name === undefined) {
        if (this.hasTopCircuit) return top;
        if (top.subcircuits.size === 0) {
          const names = [...new Set(this.inSections().map((entry) => entry.name))];
          return names.length === 0 ? top : names.length === 1 ? this.choose(names[0]) : askForName(names);
        }
        const roots = this.roots();
        const own = roots.filter(({ origin }) => origin.depth === 0);
        const [only, ...others] = own.length > 0 ? own : roots.length > 0 ? roots : top.subcircuits.values();
        if (others.length === 0) return top.bodyOf(only);
        askForName([only, ...others].map(({ statement }) => statement.name));
      }
      const outer = top.findSubcircuit(name);
      const [found, twin] = outer
        ? [outer]
        : this.subcircuits().filter(({ statement }) => statement.name.toLowerCase() === name.toLowerCase());
      if (twin) refuse('iss-ambiguous-name', `several subcircuits have a local one named '${name}'`);
      return top.bodyOf(
        found ??
          this.fromSection(name) ??
          refuse('iss-unknown-name', `there is no subcircuit '${name}'${top.hint(name, 'subcircuits')}`),
      );
    });
  }

  /** The subcircuits in the document's own library sections, which no scope holds until `.lib` calls them. */
  private inSections(): { name: string; section: IssLibrarySection }[] {
    return this.document.statements
      .filter((statement) => statement.kind === 'librarySection')
      .flatMap((section) =>
        section.statements.flatMap((inner) => (inner.kind === 'subcircuit' ? { name: inner.name, section } : [])),
      );
  }

  private fromSection(name: string): Subcircuit | undefined {
    const holders = this.inSections().filter((entry) => entry.name.toLowerCase() === name.toLowerCase());
    const sections = [...new Set(holders.map(({ section }) => section))];
    if (sections.length > 1) {
      const names = sections.slice(0, 20).map((section) => section.name);
      const advice = `choose one from another netlist, with .lib 'file' ${names[0]}`;
      refuse('iss-ambiguous-name', `the library sections ${names.join(', ')} each define '${name}'; ${advice}`);
    }
    return sections.length === 0 ? undefined : this.top.withSection(sections[0], this.origin).findSubcircuit(name);
  }

  /** Every subcircuit, the local ones after those that hold them. */
  subcircuits(): Subcircuit[] {
    const all = [...this.top.subcircuits.values()];
    for (const subcircuit of all) for (const local of this.top.bodyOf(subcircuit).subcircuits.values()) all.push(local);
    return all;
  }

  /** The number of elements that flattening would make; undefined, after a report, if it must not be tried. */
  sizeOf(scope: Scope): number | undefined {
    return this.expansion.sizeOf(scope);
  }

  /** Flattens the top level or a subcircuit's body. The circuit is whole only if no error has been reported. */
  flatten(scope: Scope, parameters: readonly IssParameter[] = [], visitor: Visitor = {}): FlatCircuit {
    const { findings, files, interpreter, data, top } = this;
    const { definition } = scope;
    const circuit: FlatCircuit = {
      nodes: ['0'],
      terminals: [],
      elements: [],
      analyses: [],
      probes: [],
      options: new Map(),
    };
    if (definition) circuit.name = definition.statement.name;
    else if (this.document.title !== undefined) circuit.title = this.document.title;
    if (definition?.problem) findings.fail(definition.problem, definition);
    if (definition?.problem || this.sizeOf(scope) === undefined) return circuit;

    const globalKeys = data.get(top, 'globals', () =>
      top.items.flatMap(({ statement }) => (statement.kind === 'global' ? statement.nodes.map(nodeKey) : [])),
    );
    const globals = new Map<string, number | undefined>(globalKeys.map((key) => [key, undefined]));
    const assembly: Assembly = {
      circuit,
      findings,
      interpreter,
      files,
      data,
      globals,
      giveUpAt: findings.failures + MOST_FAILURES,
    };
    const frame = this.frameOf(scope, assembly, new Map(parameters.map((given) => [given.name.toLowerCase(), given])));
    for (const { name } of parameters) {
      if (frame.environment.owner(name.toLowerCase())) continue;
      const hint = frame.environment.suggestion(name);
      findings.report('iss-unknown-parameter', `there is no parameter '${name}' to set${hint}`);
    }

    if (definition) {
      this.reportSurroundings(definition.scope);
      findings.at(definition, () => {
        circuit.terminals = definition.statement.terminals.map((name) => ({ name, node: frame.node(name) }));
      });
      for (const { name } of circuit.terminals.filter(({ node }) => node === 0)) {
        findings.report('iss-ground-terminal', `the terminal '${name}' is the ground node itself`, definition);
      }
      expand(frame, visitor);
    } else expandDeck(frame, visitor);
    numberPorts(assembly);
    return circuit;
  }

  /** A frame for the scope, inside frames for those that surround it, in which `overrides` replace definitions. */
  private frameOf(scope: Scope, assembly: Assembly, overrides: ReadonlyMap<string, IssParameter>): Frame {
    const replaced = [...overrides].filter(([name]) => scope.parameters.has(name));
    const outer = scope.parent && this.frameOf(scope.parent, assembly, overrides);
    const definitions = replaced.length > 0 ? new Map([...scope.parameters, ...replaced]) : scope.parameters;
    return new Frame(assembly, scope, new Environment(definitions, outer?.environment), outer);
  }

  /** A missing file around a subcircuit does not block it, but might have changed a parameter. */
  private reportSurroundings(scope: Scope | undefined): void {
    if (!scope) return;
    for (const { problem, item } of scope.problems) {
      if (problem.code === 'iss-ambiguous-node') continue;
      if (problem.code === 'iss-encrypted') {
        this.findings.report(
          'iss-ignored',
          'the encrypted lines from here on are ignored, with any parameter that they set',
          item,
        );
        continue;
      }
      const fatal = problem.code === 'iss-recursion' || problem.code === 'limit-exceeded';
      if (fatal || problem.code === 'iss-ignored') this.findings.fail(problem, item);
      else this.findings.warnUnlessReported(problem, item);
    }
    this.reportSurroundings(scope.parent);
  }
}
