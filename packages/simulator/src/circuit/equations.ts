import type { Place, Reporter } from '@sigkit/core/internal';
import type { FlatCircuit, FlatElement, FlatNamed } from '@sigkit/ibis-iss';
import { Entries } from '@sigkit/numerics/internal';
import type { simulationCodes } from '../codes.js';
import {
  GROUND,
  type BufferFacts,
  type Circuit,
  type Comparator,
  type Device,
  type Excitation,
  type NodePair,
  type Reading,
  type Stamp,
  type Term,
  type Unknown,
} from './circuit.js';
import { nodeUsesOf, shuntedNodesOf, type NodeUses } from './node-uses.js';

export type SimulationReporter = Reporter<typeof simulationCodes>;

export interface Delayed {
  rows: readonly Term[];
  input: readonly Term[];
  delay: number;
}

/** Σ terms·x + d/dt(Σ reactiveTerms·x) + read(x). */
export interface Quantity {
  terms: readonly Term[];
  reactiveTerms: readonly Term[];
  read?: Reading;
}

export interface UnknownOrigin {
  /** Of the node, or of the element that owns the unknown. */
  name: string;
  isNode: boolean;
  place: Place;
}

/** Collects what the elements of a circuit stamp. */
export abstract class Equations implements Circuit {
  readonly static: Entries;
  readonly reactive: Entries;
  readonly delayed: Delayed[] = [];
  readonly excitations: { rows: readonly Term[]; excitation: Excitation }[] = [];
  readonly initialCharges: Term[] = [];
  readonly devices: { owner: FlatNamed; device: Device }[] = [];
  readonly comparators: { owner: FlatNamed; comparator: Comparator }[] = [];
  readonly currents = new Map<FlatElement, Quantity>();
  readonly variables = new Map<FlatElement, Map<string, Quantity>>();
  readonly buffers = new Map<FlatElement, BufferFacts>();

  private readonly branches = new Map<FlatElement, Unknown>();
  private readonly probedElements: Set<FlatElement>;
  private readonly takenOptions = new Set<string>();
  private readonly observed: Set<Unknown>;
  private readonly shunted: Uint8Array;
  /** Of the unknowns that are not nodes of the netlist. */
  private readonly addedOrigins: UnknownOrigin[] = [];
  private nodeUses: NodeUses | undefined;
  private allOrigins: UnknownOrigin[] = [];
  /** Unknowns that some equation holds. */
  private readonly inUse: boolean[];
  private current: FlatNamed | undefined;

  constructor(
    readonly flat: FlatCircuit,
    readonly reporter: SimulationReporter,
    /** The nodes that are probed or measured. */
    observed: Iterable<Unknown>,
  ) {
    this.static = new Entries(4 * flat.elements.length);
    this.reactive = new Entries(4 * flat.elements.length);
    this.observed = new Set(observed);
    this.inUse = new Array<boolean>(flat.nodes.length).fill(false);
    this.probedElements = new Set(
      flat.probes.flatMap((probe) => (probe.quantity === 'current' ? [probe.element] : [])),
    );
    this.shunted = shuntedNodesOf(flat);
  }

  abstract addElement(element: FlatElement): void;

  /** Stamps the elements, and throws if any of them reported an error. */
  addAll(elements: readonly FlatElement[]): void {
    elements.forEach((element) => this.addElement((this.current = element)));
    for (const { device } of this.devices) this.use(device.terminals);
    for (const { comparator } of this.comparators) this.use([comparator.plus, comparator.minus]);
    // Ground, and any node that only gives a name to an unused terminal, is simply 0.
    this.static.add(GROUND, GROUND, 1);
    for (let node = this.inUse.indexOf(false, 1); node > 0; node = this.inUse.indexOf(false, node + 1)) {
      this.static.add(node, node, 1);
    }
    for (const name of this.flat.options.keys()) {
      if (!this.takenOptions.has(name)) this.reporter.report('simulation-option-ignored', `.option ${name} is ignored`);
    }
    this.reporter.throwIfErrors();
  }

  get size(): number {
    return this.inUse.length;
  }

  /** Of each unknown. They are listed on demand, since most analyses need them only for a message. */
  get origins(): readonly UnknownOrigin[] {
    if (this.allOrigins.length < this.size) {
      const { places } = (this.nodeUses ??= nodeUsesOf(this.flat));
      const nodes = this.flat.nodes.map((name, node) => ({ name, isNode: true, place: places[node] ?? {} }));
      this.allOrigins = [...nodes, ...this.addedOrigins];
    }
    return this.allOrigins;
  }

  takeOption(name: string): number | string | undefined {
    this.takenOptions.add(name);
    return this.flat.options.get(name);
  }

  isShared(node: Unknown): boolean {
    const { mentions } = (this.nodeUses ??= nodeUsesOf(this.flat));
    return node === GROUND || node >= mentions.length || mentions[node] > 1 || this.observed.has(node);
  }

  isShunted(node: Unknown): boolean {
    return this.shunted[node] === 1;
  }

  addNode({ name, place }: FlatNamed, suffix: string): Unknown {
    this.addedOrigins.push({ name: `${name}.${suffix}`, isNode: true, place });
    return this.inUse.push(false) - 1;
  }

  addUnknown({ name, place }: FlatNamed): Unknown {
    this.addedOrigins.push({ name, isNode: false, place });
    return this.inUse.push(false) - 1;
  }

  addBranch(owner: FlatNamed, nodes: NodePair): Unknown {
    const branch = this.addUnknown(owner);
    this.addAcross('static', nodes, { plus: branch, minus: GROUND }, 1);
    return branch;
  }

  branchOf(element: FlatElement): Unknown {
    let branch = this.branches.get(element);
    if (branch !== undefined) return branch;
    if (element.kind === 'coupling') {
      return this.reporter.fail('simulation-bad-element', `${element.name} carries no current`, element.place);
    }
    branch = this.addBranch(element, { plus: element.nodes[0], minus: element.nodes[1] });
    this.branches.set(element, branch);
    if (this.isProbed(element)) this.defineCurrent(element, [[branch, 1]]);
    return branch;
  }

  addStatic(row: Unknown, column: Unknown, value: number): void {
    this.addEntry(this.static, row, column, value);
  }

  addReactive(row: Unknown, column: Unknown, value: number): void {
    this.addEntry(this.reactive, row, column, value);
  }

  addAcross(matrix: 'static' | 'reactive', rows: NodePair, columns: NodePair, value: number): void {
    const entries = matrix === 'static' ? this.static : this.reactive;
    for (let corner = 0; corner < 4; corner++) {
      const row = corner & 2 ? rows.minus : rows.plus;
      const column = corner & 1 ? columns.minus : columns.plus;
      this.addEntry(entries, row, column, corner % 3 === 0 ? value : -value);
    }
  }

  addDelayed(allRows: readonly Term[], allInput: readonly Term[], delay: number): void {
    if (!(delay >= 0 && delay < Infinity)) this.refuse(`a delay of ${delay} s`);
    const [rows, input] = [allRows.filter(isSignificant), allInput.filter(isSignificant)];
    this.use([...rows, ...input].map(([unknown]) => unknown));
    if (delay > 0) this.delayed.push({ rows, input, delay });
    else stampProduct(rows, input, 1, (row, column, value) => this.addStatic(row, column, value));
  }

  addExcitation(rows: readonly Term[], excitation: Excitation): void {
    this.use(rows.map(([row]) => row));
    this.excitations.push({ rows: rows.filter(isSignificant), excitation });
  }

  addInitialCharge(row: Unknown, value: number): void {
    this.initialCharges.push([row, value]);
  }

  addDevice(owner: FlatNamed, device: Device): void {
    this.devices.push({ owner, device });
  }

  addComparator(owner: FlatNamed, comparator: Comparator): void {
    this.comparators.push({ owner, comparator });
  }

  isProbed(element: FlatElement): boolean {
    return this.probedElements.has(element);
  }

  defineCurrent(element: FlatElement, terms: readonly Term[], reactiveTerms: readonly Term[] = []): void {
    if (this.isProbed(element)) this.currents.set(element, { terms, reactiveTerms });
  }

  defineVariable(element: FlatElement, name: string, read: Reading, reactiveTerms: readonly Term[] = []): void {
    const variables = this.variables.get(element) ?? new Map<string, Quantity>();
    this.variables.set(element, variables.set(name, { terms: [], reactiveTerms, read }));
  }

  defineBuffer(element: FlatElement, facts: BufferFacts): void {
    this.buffers.set(element, facts);
  }

  protected use(unknowns: readonly Unknown[]): void {
    for (const unknown of unknowns) this.inUse[unknown] = true;
  }

  private addEntry(entries: Entries, row: Unknown, column: Unknown, value: number): void {
    if (!Number.isFinite(value)) this.refuse('a value that is too large or too small to compute with');
    this.inUse[row] = this.inUse[column] = true;
    if (row !== GROUND && column !== GROUND && value !== 0) entries.add(row, column, value);
  }

  private refuse(what: string): never {
    return this.reporter.fail('simulation-bad-element', `${this.current?.name} has ${what}`, this.current?.place);
  }
}

function isSignificant([unknown, weight]: Term): boolean {
  return unknown !== GROUND && weight !== 0;
}

export function stampProduct(rows: readonly Term[], input: readonly Term[], factor: number, stamp: Stamp): void {
  for (const [row, left] of rows) for (const [column, right] of input) stamp(row, column, factor * left * right);
}

/** A stamp that appends to `entries`, but for ground's row and column. */
export function stampInto(entries: Entries): (row: Unknown, column: Unknown, re: number, im?: number) => void {
  return (row, column, re, im = 0) => {
    if (row !== GROUND && column !== GROUND) entries.add(row, column, re, im);
  };
}
