/*
 * What an element may add to the equations. They are those of modified nodal analysis:
 *
 *   G·x + d/dt(C·x) + delayed terms + companions + device currents = sources
 *
 * Each unknown has the row of the same index. A node's row sums the currents that leave the node.
 */
import type { Place, Reporter } from '@sigkit/core/internal';
import type { FlatElement, FlatNamed } from '@sigkit/ibis-iss';
import type { simulationCodes } from '../codes.js';
import type { ReceiverThresholds } from '../measurement/types.js';

/** An index into the solution. A node of the flat circuit is its own index. */
export type Unknown = number;

/** The solution holds 0 here, and whatever is added to this row or column is dropped. */
export const GROUND: Unknown = 0;

/** One part of a weighted sum of unknowns, or of rows. */
export type Term = readonly [unknown: Unknown, weight: number];

export interface NodePair {
  plus: Unknown;
  minus: Unknown;
}

/** Adds to one entry of a matrix. */
export type Stamp = (row: Unknown, column: Unknown, value: number) => void;
export type ComplexStamp = (row: Unknown, column: Unknown, re: number, im: number) => void;

/** The value of an independent source. */
export interface Signal {
  /** `time` lies between the last call of `nextCorner` and the corner that it gave. */
  valueAt(time: number): number;
  /** The first time after `time` at which the slope changes abruptly, or `Infinity`. Steps end there. */
  nextCorner(time: number): number;
  /** Set for a signal that is not straight between its corners. */
  longestStep?: number;
}

export interface Excitation {
  /** The value in the operating-point and AC analyses. */
  dc: number;
  ac?: { re: number; im: number };
  /** The value in a transient analysis, its starting point included. Without it, `dc` holds. */
  signal?: Signal;
}

/** The engine moves this object along; at an operating point both numbers are 0. */
export interface Clock {
  /** The end of the step that is being solved. */
  time: number;
  /** The length of that step. */
  step: number;
}

/** Currents that are a nonlinear function of a few node voltages and of time. */
export interface Device {
  /** Every node that takes current or controls it. Ground and repeats are allowed. */
  readonly terminals: readonly Unknown[];
  /**
   * Writes the current that enters at each terminal, and ∂current[i]/∂voltage[j] at `i * terminals.length + j`. Both
   * arrays keep what the last call left there. It runs several times in a step, and must change no state but caches.
   */
  evaluate(clock: Readonly<Clock>, voltages: Float64Array, currents: Float64Array, slopes: Float64Array): void;
}

/** A logic state that follows a voltage, with hysteresis. */
export interface Comparator extends NodePair {
  /** The state goes low below this voltage. */
  low: number;
  /** The state goes high above this voltage. At an operating point the threshold is halfway between the two. */
  high: number;
  /** Whether a change acts on the circuit, so that a step must end at the crossing. */
  drivesCircuit: boolean;
  /**
   * Gives the time of a crossing in a step that has been accepted. While an operating point is sought, it may be
   * called any number of times with a time of `-Infinity`, which means that the state has always been so.
   */
  onChange(isHigh: boolean, time: number): void;
}

/** A linear element with a memory of its own, such as a recursive convolution. */
export interface Companion {
  /** Every unknown that it reads and every row that it writes. */
  readonly unknowns: readonly Unknown[];
  /** Adds the entries that hold in the steady state. */
  stampSteady(stamp: Stamp): void;
  /** Takes the state that `solution` would leave after holding for ever. */
  start(solution: Float64Array): void;
  /** Adds the entries for steps of this length. The result is kept, and used for each such step in any order. */
  prepare(step: number, stamp: Stamp): CompanionStep;
}

export interface CompanionStep {
  /** Adds the part that the past decides to the right-hand side. It changes no state: the step may be rejected. */
  load(rightSide: Float64Array): void;
  /** Moves the state to the end of the step. `load` of this same object was the last to be called. */
  accept(solution: Float64Array): void;
}

/** Reads a quantity at an accepted point. Devices need not have been evaluated at exactly that solution. */
export type Reading = (solution: Float64Array, clock: Readonly<Clock>) => number;

/** What a buffer tells the measurements about itself. */
export interface BufferFacts {
  /** Where the receiver senses and the driver drives: the die side of any package that the element adds. */
  pad: Unknown;
  /** The node that the thresholds are measured from. */
  reference: Unknown;
  /** The logic input of a driver. */
  input?: Unknown;
  /** Whether it drives at the time of the call. */
  isDriving(): boolean;
  /** Absent for a buffer that does not receive and has no timing reference. */
  thresholds?: ReceiverThresholds;
  /**
   * For each edge of the output: the time from the input's crossing to the pad's crossing of Vmeas, when the buffer
   * drives its own test load. Nothing where the model does not define that.
   */
  testLoadDelays?(): { rising: number; falling: number } | undefined;
}

/** What every analysis offers. */
export interface Circuit {
  readonly reporter: Reporter<typeof simulationCodes>;
  /** The settings of `.option`. An element that honors one calls this, so that it is not reported as ignored. */
  takeOption(name: string): number | string | undefined;
  /** Whether a probe, a measurement or more than one terminal names the node. */
  isShared(node: Unknown): boolean;
  /** Whether the node is ground, or the netlist has a capacitor from it to ground. */
  isShunted(node: Unknown): boolean;

  /** A node inside an element, named `owner.name` + `.` + `suffix`, by which a measurement can find it. */
  addNode(owner: FlatNamed, suffix: string): Unknown;
  /** Any other unknown, such as a current or a wave. Its row starts empty. */
  addUnknown(owner: FlatNamed): Unknown;
  /** A current that leaves `plus` and enters `minus`. Its row starts empty. */
  addBranch(owner: FlatNamed, nodes: NodePair): Unknown;
  /** The current of a voltage source, E, H or inductor, which another element may ask for before it is stamped. */
  branchOf(element: FlatElement): Unknown;

  /** Adds to G. */
  addStatic(row: Unknown, column: Unknown, value: number): void;
  /** Adds to C. */
  addReactive(row: Unknown, column: Unknown, value: number): void;
  /** Adds value·(x[columns.plus] − x[columns.minus]) to the row `rows.plus` of G or C, and takes it from `rows.minus`. */
  addAcross(matrix: 'static' | 'reactive', rows: NodePair, columns: NodePair, value: number): void;
  /** Adds weight·u(t − delay) to the left side of each of `rows`, where u is the sum `input`. Any delay ≥ 0 will do. */
  addDelayed(rows: readonly Term[], input: readonly Term[], delay: number): void;
  /** Adds weight·value to the right side of each of `rows`. */
  addExcitation(rows: readonly Term[], excitation: Excitation): void;
  /** Sets part of C·x at time 0, for a transient analysis that skips the operating point. */
  addInitialCharge(row: Unknown, value: number): void;

  /** AC analysis uses its slopes at the operating point. */
  addDevice(owner: FlatNamed, device: Device): void;
  addComparator(owner: FlatNamed, comparator: Comparator): void;
  /** Stamps an element that another one is built of. Its nodes are unknowns of this circuit. */
  addElement(element: FlatElement): void;

  /** Whether a probe asks for the element's current. If not, `defineCurrent` may be left out. */
  isProbed(element: FlatElement): boolean;
  /** Makes `i(element)` available: the current that enters at the first node, as G·x + d/dt(C·x) of these terms. */
  defineCurrent(element: FlatElement, terms: readonly Term[], reactiveTerms?: readonly Term[]): void;
  /** Makes `@element[name]` available. `reactiveTerms` add the time derivative of their sum to the reading. */
  defineVariable(element: FlatElement, name: string, read: Reading, reactiveTerms?: readonly Term[]): void;
  defineBuffer(element: FlatElement, facts: BufferFacts): void;
}

/** The operating point, AC and S-parameter analyses. */
export interface AcCircuit extends Circuit {
  /** The frequencies that will be asked for. 0 Hz may be asked for besides. */
  readonly frequencies: Float64Array;
  /** Adds entries that depend on frequency, in the rows and columns of `unknowns`. */
  addResponse(unknowns: readonly Unknown[], stampAt: (hertz: number, stamp: ComplexStamp) => void): void;
}

export interface TransientCircuit extends Circuit {
  readonly timing: {
    /** No step is longer. Steps near edges may be far shorter. */
    longestStep: number;
    shortestStep: number;
    stop: number;
    /** The error allowed, as a fraction of the signal swing. */
    tolerance: number;
    place: Place;
  };
  addCompanion(companion: Companion): void;
}

/** One kind of element: a hook for each analysis. */
export interface ElementModel<Element> {
  ac(element: Element, circuit: AcCircuit): void;
  transient(element: Element, circuit: TransientCircuit): void;
}

export function inEveryAnalysis<Element>(stamp: (element: Element, circuit: Circuit) => void): ElementModel<Element> {
  return { ac: stamp, transient: stamp };
}
