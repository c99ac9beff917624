import { Entries, type Condensation, type Condensed } from '@sigkit/numerics/internal';
import type { AcEquations } from '../circuit/ac-equations.js';
import type { Unknown } from '../circuit/circuit.js';
import { largestSize, LinearSystem, whole, type Vector } from './linear-system.js';
import type { SweepPoint } from './sweep.js';

/** The equations that a condensation leaves, with the lines, S elements and transfer functions added. */
export class Remainder {
  private readonly varying = new Entries();
  private readonly solution: Required<Vector>;
  private system: LinearSystem | undefined;

  constructor(
    private readonly equations: AcEquations,
    private readonly condensation: Condensation,
    private readonly last: readonly Unknown[],
  ) {
    this.solution = { re: new Float64Array(equations.size), im: new Float64Array(equations.size) };
  }

  /** Nothing where the matrix is singular, or may be so but for rounding. Only the whole one can tell, and say why. */
  pointAt(index: number, { entries, uncertainty }: Condensed): SweepPoint | undefined {
    const { equations, varying } = this;
    const { indexOf, remaining } = this.condensation;
    const hertz = equations.frequencies[index];
    const { count, rows, columns, re, im } = equations.varyingAt(hertz);
    varying.count = 0;
    for (let k = 0; k < count; k++) varying.add(indexOf[rows[k]], indexOf[columns[k]], re[k], im[k]);
    const parts = [whole(entries), whole(varying)];
    this.system?.update(parts);
    const system = (this.system ??= new LinearSystem(equations, 'complex', parts, {
      size: remaining.length,
      last: this.last.map((unknown) => indexOf[unknown]),
    }));
    if (system.isSingular) return undefined;
    // The weights are irregular, so that nothing cancels.
    const disturbance = {
      re: uncertainty.map((size, row) => size * (2 + Math.sin(row))),
      im: uncertainty.map((size, row) => size * Math.cos(row)),
    };
    if (!(largestSize(system.solve(disturbance)) < 1)) return undefined;
    return { index, hertz, system, solve: (rightSide) => this.solve(system, rightSide) };
  }

  private solve(system: LinearSystem, rightSide: Vector): Vector {
    const { remaining } = this.condensation;
    const { re, im } = system.solve({
      re: Float64Array.from(remaining, (row) => rightSide.re[row]),
      im: Float64Array.from(remaining, (row) => rightSide.im?.[row] ?? 0),
    });
    remaining.forEach((unknown, index) => {
      this.solution.re[unknown] = re[index];
      this.solution.im[unknown] = im?.[index] ?? 0;
    });
    return this.solution;
  }
}
