import type { FlatLumped } from '@sigkit/ibis-iss';
import { inEveryAnalysis } from '../circuit/circuit.js';
import { across, addCapacitor, pairOf } from '../circuit/stamps.js';

/** i = C·dv/dt */
export const capacitor = inEveryAnalysis<FlatLumped>((element, circuit) => {
  const nodes = pairOf(element.nodes);
  addCapacitor(circuit, element, nodes, element.value, element.initial);
  if (circuit.isProbed(element)) circuit.defineCurrent(element, [], across(nodes, element.value));
});
