import { limits } from '@sigkit/core';
import { didYouMean } from '@sigkit/core/internal';
import type { IssInstance } from '@sigkit/types';
import { Environment, type Value } from '../expression/environment.js';
import type { Interpreter } from '../expression/interpreter.js';
import { nodeKey } from '../names.js';
import { refuse } from '../problem.js';
import type { DataCache } from './data-cache.js';
import type { Files, Located } from './files.js';
import type { Findings } from './findings.js';
import type { FlatAnalysis, FlatCircuit, FlatElement } from './flat-circuit.js';
import { AMBIGUOUS, type Scope } from './scope.js';

/** What the frames of one flat circuit share. */
export interface Assembly {
  circuit: FlatCircuit;
  findings: Findings;
  interpreter: Interpreter;
  files: Files;
  data: DataCache;
  /** The nodes of `.global`, by key; undefined until one is used. */
  globals: Map<string, number | undefined>;
  /** The count of failures at which the rest of the circuit is no longer worth a look. */
  giveUpAt: number;
  transient?: Extract<FlatAnalysis, { kind: 'tran' }>;
}

/** Neither ground, nor a number, nor a path. */
const ORDINARY_NAME = /^(?!gnd|ground)[a-z_][^.]*$/i;

/** One instance of a scope: its parameters, its nodes, and what its statements became. */
export class Frame {
  /** By the index of the item. */
  readonly built: (FlatElement | Frame | undefined)[] = [];
  /** By key, and also by each spelling that has been met. */
  private readonly nodes = new Map<string, number>();
  private numberedSpellings: Map<string, string> | undefined;
  private hasNumberAliases = false;

  constructor(
    readonly assembly: Assembly,
    readonly scope: Scope,
    readonly environment: Environment,
    readonly caller?: Frame,
    /** Such as `X1.X2.`. */
    readonly path = '',
    /** How many copies in parallel this frame stands for. */
    readonly multiplier = 1,
  ) {}

  node(name: string, depth = 0): number {
    const known = this.nodes.get(name);
    if (known !== undefined && !this.hasNumberAliases) return known;
    if (!ORDINARY_NAME.test(name)) return this.specialNode(name, depth);
    const key = name.toLowerCase();
    const node = known ?? this.nodes.get(key) ?? this.newNode(name, key);
    this.nodes.set(name, node);
    if (key !== name) this.nodes.set(key, node);
    return node;
  }

  private specialNode(name: string, depth: number): number {
    let node = this.nodes.get(name);
    // A plain number may be the key of another spelling, which has to be reported.
    const key = this.keyOf(name);
    if (node !== undefined) return node;
    node = key === '0' ? 0 : (this.nodes.get(key) ?? this.innerNode(name, depth) ?? this.newNode(name, key));
    this.nodes.set(name, node);
    if (key !== name) this.nodes.set(key, node);
    return node;
  }

  /** A node that no statement names. */
  privateNode(name: string): number {
    return this.assembly.circuit.nodes.push(name) - 1;
  }

  /** A node that exists already, by its path. */
  findNode(name: string): number {
    const key = nodeKey(name);
    const known = key === '0' ? 0 : (this.nodes.get(name) ?? this.nodes.get(key) ?? this.assembly.globals.get(key));
    if (known !== undefined) return known;
    const inner = this.descend(name, 0);
    if (inner) return inner.frame.findNode(inner.rest);
    return refuse('iss-unknown-name', `there is no node '${this.path}${name}'${didYouMean(name, this.nodes.keys())}`);
  }

  /** An element by its path; undefined if that element has failed, which has then been reported. */
  findElement(name: string): { element: FlatElement; frame: Frame } | undefined {
    const index = this.scope.elements.get(name.toLowerCase());
    if (index === AMBIGUOUS) refuse('iss-ambiguous-name', `two elements are named '${name}'`);
    if (index === undefined) {
      const inner = this.descend(name, 0);
      if (inner) return inner.frame.findElement(inner.rest);
      const hint = this.scope.elements.size < 5000 ? didYouMean(name, this.scope.elements.keys()) : '';
      refuse('iss-unknown-name', `there is no element '${this.path}${name}'${hint}`);
    }
    const element = this.built[index];
    if (element instanceof Frame) refuse('iss-unknown-name', `'${name}' is a subcircuit call, not a single element`);
    return element && { element, frame: this };
  }

  /** The frame of the instance that is this scope's item `index`. */
  child(index: number, depth = 0): Frame {
    const known = this.built[index];
    if (known instanceof Frame) return known;
    const { statement: call } = this.scope.items[index] as Located<IssInstance>;
    const called =
      this.scope.findSubcircuit(call.subcircuit) ??
      refuse(
        'iss-unknown-name',
        `the subcircuit '${call.subcircuit}' is not defined${this.scope.hint(call.subcircuit, 'subcircuits')}`,
      );
    if (called.problem) throw called.problem;
    const { name, terminals } = called.statement;
    if (call.nodes.length !== terminals.length) {
      refuse('iss-node-count', `'${name}' has ${terminals.length} terminals, but ${call.nodes.length} nodes are given`);
    }

    const body = this.scope.bodyOf(called);
    const { overrides, copies } = this.overridesOf(call, body);
    const environment = new Environment(body.parameters, this.environment, overrides);
    const frame = new Frame(
      this.assembly,
      body,
      environment,
      this,
      `${this.path}${call.name}.`,
      this.multiplier * copies,
    );
    const outside = call.nodes.map((node) => this.node(node, depth + 1));
    terminals.forEach((terminal, i) => frame.bind(terminal, outside[i], call.nodes[i]));
    return (this.built[index] = frame);
  }

  private overridesOf(call: IssInstance, body: Scope): { overrides?: Map<string, Value>; copies: number } {
    if (!call.parameters) return { copies: 1 };
    const { interpreter, findings } = this.assembly;
    const overrides = new Map<string, Value>();
    let copies = 1;
    for (const { name, value } of call.parameters) {
      const key = name.toLowerCase();
      if (key === 'm' && !body.parameters.has(key)) {
        copies = interpreter.number(value, this.environment);
        if (copies <= 0) refuse('iss-value', `m= must be positive, not ${copies}`);
        continue;
      }
      overrides.set(key, interpreter.value(value, this.environment));
      if (!body.parameters.has(key)) {
        const hint = didYouMean(name, body.parameters.keys());
        findings.report('iss-override', `the subcircuit '${call.subcircuit}' declares no parameter '${name}'${hint}`);
      }
    }
    return { overrides, copies };
  }

  private bind(terminal: string, node: number, outsideName: string): void {
    const { circuit, findings } = this.assembly;
    const key = this.keyOf(terminal);
    const earlier = this.nodes.get(key);
    if (key === '0') {
      if (node === 0) return;
      const message = `the terminal '${terminal}' is ground inside its subcircuit, so '${outsideName}' is not connected to it`;
      findings.report('iss-ground-terminal', message);
    } else if (earlier === undefined) this.nodes.set(key, node);
    else if (earlier !== node) {
      // Two terminals that are one node inside join the nodes outside.
      const name = `${this.path}V${terminal}_${circuit.elements.length}`;
      circuit.elements.push({ kind: 'voltageSource', name, place: {}, nodes: [earlier, node], dc: 0 });
    }
  }

  private keyOf(name: string): string {
    const key = nodeKey(name);
    if (name.charCodeAt(0) > 0x39 || !/^\d/.test(name)) return key;
    this.numberedSpellings ??= new Map([['0', '0']]);
    this.hasNumberAliases ||= key !== name;
    const first = this.numberedSpellings.get(key);
    if (first === undefined) this.numberedSpellings.set(key, name);
    else if (first.toLowerCase() !== name.toLowerCase()) {
      const message = `'${first}' and '${name}' are one node, as in HSPICE, since only a name's leading number counts; rename one if they are meant to be two`;
      this.assembly.findings.report('iss-merged-nodes', message);
    }
    return key;
  }

  private newNode(name: string, key: string): number {
    const { globals } = this.assembly;
    if (!globals.has(key)) return this.privateNode(this.path + name);
    const node = globals.get(key) ?? this.privateNode(name);
    globals.set(key, node);
    return node;
  }

  private innerNode(name: string, depth: number): number | undefined {
    const inner = this.descend(name, depth);
    return inner?.frame.node(inner.rest, depth + 1);
  }

  /** Follows the first step of a path such as `X1.pad`. */
  private descend(name: string, depth: number): { frame: Frame; rest: string } | undefined {
    const dot = name.indexOf('.');
    const index = dot > 0 ? this.scope.elements.get(name.slice(0, dot).toLowerCase()) : undefined;
    if (index === AMBIGUOUS) refuse('iss-ambiguous-name', `two elements are named '${name.slice(0, dot)}'`);
    if (index === undefined || this.scope.items[index].statement.kind !== 'instance') return undefined;
    if (depth > limits.nesting) refuse('iss-recursion', `the node '${name}' is defined through itself`);
    return { frame: this.child(index, depth), rest: name.slice(dot + 1) };
  }
}
