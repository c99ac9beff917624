import type { FlatCircuit, FlatElement } from '@sigkit/ibis-iss';
import { Entries, type MatrixPart } from '@sigkit/numerics/internal';
import { modelOf } from '../elements/index.js';
import type { AcCircuit, ComplexStamp, Unknown } from './circuit.js';
import { Equations, stampInto, stampProduct, type SimulationReporter } from './equations.js';

export class AcEquations extends Equations implements AcCircuit {
  private readonly responses: ((hertz: number, stamp: ComplexStamp) => void)[] = [];
  private readonly responding: Unknown[] = [];
  private readonly varying = new Entries();

  constructor(
    flat: FlatCircuit,
    reporter: SimulationReporter,
    observed: Iterable<Unknown>,
    readonly frequencies: Float64Array,
  ) {
    super(flat, reporter, observed);
  }

  addElement(element: FlatElement): void {
    modelOf(element).ac(element, this);
  }

  addResponse(unknowns: readonly Unknown[], stampAt: (hertz: number, stamp: ComplexStamp) => void): void {
    this.use(unknowns);
    for (const unknown of unknowns) this.responding.push(unknown);
    this.responses.push(stampAt);
  }

  /** The rows and columns that `varyingAt` may name. */
  get varyingUnknowns(): Unknown[] {
    const terms = this.delayed.flatMap(({ rows, input }) => [...rows, ...input]);
    return [...this.responding, ...terms.map(([unknown]) => unknown)];
  }

  /** The linear part at one frequency. It is valid until the next call. */
  partsAt(hertz: number): MatrixPart[] {
    const parts: MatrixPart[] = [
      [this.static, 1, 0],
      [this.varyingAt(hertz), 1, 0],
    ];
    return hertz > 0 ? [...parts, [this.reactive, 0, 2 * Math.PI * hertz]] : parts;
  }

  /** What there is besides G + jω·C. It is valid until the next call. */
  varyingAt(hertz: number): Entries {
    const { varying } = this;
    const omega = 2 * Math.PI * hertz;
    const stamp = stampInto(varying);
    varying.count = 0;
    for (const { rows, input, delay } of this.delayed) {
      const [re, im] = [Math.cos(omega * delay), -Math.sin(omega * delay)];
      stampProduct(rows, input, 1, (row, column, value) => stamp(row, column, value * re, value * im));
    }
    for (const stampAt of this.responses) stampAt(hertz, stamp);
    for (let k = 0; k < varying.count; k++) {
      if (Number.isFinite(varying.re[k] + varying.im[k])) continue;
      const { name, place } = this.origins[varying.rows[k]];
      this.reporter.fail('simulation-bad-element', `the response of ${name} is not finite at ${hertz} Hz`, place);
    }
    return varying;
  }
}
