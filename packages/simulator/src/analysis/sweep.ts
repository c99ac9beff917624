import { Condensation, Entries, type Condensed, type Pencil } from '@sigkit/numerics/internal';
import type { AcEquations } from '../circuit/ac-equations.js';
import { GROUND, type Unknown } from '../circuit/circuit.js';
import { DcSystem } from './dc-limit.js';
import { LinearSystem, whole, type Vector } from './linear-system.js';
import { operatingPointOf } from './operating-point.js';
import { Remainder } from './remainder.js';
import { reportChoices, requireConsistent } from './singularity.js';

/* Below these, a condensation costs more than it saves. */
const FEWEST_UNKNOWNS = 64;
const FEWEST_POINTS = 8;
/** A condensation is dropped after this many frequencies in a row at which its pivots were not safe. */
const MOST_FAILURES = 8;
const MOST_PLANS = 12;
/** A plan that serves next to no frequency counts as this many. */
const COST_OF_POOR_PLAN = 4;
/** The weight of a column that is added to the matrix: exact, and too small to count in the size of a row. */
const FAINT = 2 ** -60;

export interface SweepPoint {
  index: number;
  hertz: number;
  /** Unless it is singular, it may hold only some of the unknowns, under other numbers. */
  system: LinearSystem;
  /** The result holds the unknowns that are `used`, until the next call. */
  solve(rightSide: Vector): Vector;
}

/** A condensation, and what to make of its matrix at one frequency: nothing, if that cannot be trusted. */
interface Plan<Result> {
  condensation: Condensation;
  use(index: number, condensed: Condensed): Result | undefined;
}

/**
 * Gives each frequency of the small-signal equations once, in no set order. The inner unknowns of R, L, C and K are
 * eliminated for many frequencies at once. Where that is not safe, the whole matrix is factored.
 */
export class Sweep {
  private readonly slopes: Entries;
  private readonly pencil: Pencil;
  /** The indexes of the frequencies that have not been given, in rising order. */
  private readonly left: Set<number>;

  constructor(private readonly equations: AcEquations) {
    // Only a circuit with devices needs a DC solution first.
    this.slopes = equations.devices.length > 0 ? operatingPointOf(equations).slopes : new Entries();
    this.pencil = { size: equations.size, constant: [equations.static, this.slopes], slope: [equations.reactive] };
    this.left = new Set(equations.frequencies.keys());
  }

  /**
   * The rows and columns `nodes` of the inverse, as [row][column][re, im], wherever condensation alone gives them. With
   * a border P that picks the nodes, the Schur complement of A in [A, −P; Pᵀ, 0] is Pᵀ·A⁻¹·P.
   */
  *quickInverses(nodes: readonly Unknown[]): Generator<{ index: number; inverse: Float64Array }> {
    const { size, constant, slope } = this.pencil;
    if (this.equations.varyingUnknowns.length > 0) return;
    const border = new Entries();
    const added = nodes.map((node, k) => {
      border.add(node, size + k, -FAINT);
      border.add(size + k, node, 1);
      return size + k;
    });
    const bordered = { size: size + nodes.length, constant: [...constant, border], slope };
    const inverse = new Float64Array(2 * nodes.length ** 2);
    const use = (index: number, { entries }: Condensed): { index: number; inverse: Float64Array } => {
      const { count, rows, columns, re, im } = entries;
      inverse.fill(0);
      for (let k = 0; k < count; k++) {
        const at = 2 * (rows[k] * nodes.length + columns[k]);
        inverse[at] = re[k] / FAINT;
        inverse[at + 1] = im[k] / FAINT;
      }
      return { index, inverse };
    };
    yield* this.condense((omegas) => {
      const condensation = Condensation.of(bordered, added, omegas);
      return condensation?.remaining.length === added.length ? { condensation, use } : undefined;
    });
  }

  /**
   * Factors the equations at each frequency that is left. `used` is every unknown that will be read and every row that
   * will be driven, and `last` those of them at which `system.lu.inverseOfLast` is wanted above 0 Hz.
   */
  *points(used: readonly Unknown[], last: readonly Unknown[] = []): Generator<SweepPoint> {
    const { equations, pencil } = this;
    const kept = new Set([GROUND, ...used, ...equations.varyingUnknowns]);
    yield* this.condense((omegas) => {
      const condensation = kept.size <= pencil.size / 2 && Condensation.of(pencil, kept, omegas);
      if (!condensation || condensation.remaining.length > pencil.size / 2) return undefined;
      const remainder = new Remainder(equations, condensation, last);
      return { condensation, use: (index, condensed) => remainder.pointAt(index, condensed) };
    });
    yield* this.wholePoints(last);
  }

  /** Makes a plan at the lowest frequency that is left, and another whenever one stops serving. */
  private *condense<Result>(planAt: (omegas: Float64Array) => Plan<Result> | undefined): Generator<Result> {
    const { left } = this;
    const { frequencies, size } = this.equations;
    let pending = size < FEWEST_UNKNOWNS ? [] : [...left].filter((index) => frequencies[index] > 0);
    for (let plans = 0; pending.length >= FEWEST_POINTS && plans < MOST_PLANS;) {
      const plan = planAt(Float64Array.from(pending, (index) => 2 * Math.PI * frequencies[index]));
      if (!plan) return;
      let [turn, failures] = [0, 0];
      for (const condensed of plan.condensation.results()) {
        const index = pending[turn++];
        const result = condensed && plan.use(index, condensed);
        if (result) {
          left.delete(index);
          failures = 0;
          yield result;
        } else if (turn === 1 || ++failures === MOST_FAILURES) break;
      }
      // Where a plan achieves little, as in a circuit with a floating part, the next starts a good way further on.
      const unsolved = pending.filter((index) => left.has(index));
      const isPoor = pending.length - unsolved.length < FEWEST_POINTS / 2;
      plans += isPoor ? COST_OF_POOR_PLAN : 1;
      pending = isPoor ? unsolved.slice(Math.ceil(unsolved.length / 3)) : unsolved;
    }
  }

  private *wholePoints(last: readonly Unknown[]): Generator<SweepPoint> {
    const { equations } = this;
    let shared: LinearSystem | undefined;
    let hasWarned = false;
    for (const index of this.left) {
      const hertz = equations.frequencies[index];
      const parts = [...equations.partsAt(hertz), whole(this.slopes)];
      if (hertz === 0) {
        const dc = new DcSystem(new LinearSystem(equations, 'complex', parts));
        hasWarned = dc.limit.isSingular;
        yield { index, hertz, system: dc.limit, solve: (rightSide) => dc.solve(rightSide) };
        continue;
      }
      if (shared) shared.update(parts);
      const system = (shared ??= new LinearSystem(equations, 'complex', parts, { last }));
      if (system.isSingular && !hasWarned) reportChoices(system);
      hasWarned ||= system.isSingular;
      const solve = (rightSide: Vector): Vector => {
        const solution = system.solve(rightSide);
        requireConsistent(system, rightSide, solution, `at ${hertz} Hz`);
        return solution;
      };
      yield { index, hertz, system, solve };
    }
  }
}
