import type { FlatCoupling } from '@sigkit/ibis-iss';
import { inEveryAnalysis } from '../circuit/circuit.js';

/** Each inductor's voltage gains M·di/dt of the other. */
export const coupling = inEveryAnalysis<FlatCoupling>(({ inductors, mutual }, circuit) => {
  for (let side = 0; side < 2; side++) {
    const into = circuit.branchOf(inductors[side]);
    const from = inductors[1 - side];
    circuit.addReactive(into, circuit.branchOf(from), -mutual);
    if (from.initial) circuit.addInitialCharge(into, -mutual * from.initial);
  }
});
