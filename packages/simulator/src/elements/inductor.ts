import type { FlatLumped } from '@sigkit/ibis-iss';
import { GROUND, inEveryAnalysis } from '../circuit/circuit.js';
import { pairOf } from '../circuit/stamps.js';

/** v − L·di/dt = 0 */
export const inductor = inEveryAnalysis<FlatLumped>((element, circuit) => {
  const branch = circuit.branchOf(element);
  circuit.addAcross('static', { plus: branch, minus: GROUND }, pairOf(element.nodes), 1);
  circuit.addReactive(branch, branch, -element.value);
  if (element.initial) circuit.addInitialCharge(branch, -element.value * element.initial);
});
