import type { FlatLumped } from '@sigkit/ibis-iss';
import { inEveryAnalysis } from '../circuit/circuit.js';
import { addResistor, pairOf, resistorCurrent } from '../circuit/stamps.js';

/** v = R·i */
export const resistor = inEveryAnalysis<FlatLumped>((element, circuit) => {
  const nodes = pairOf(element.nodes);
  const branch = addResistor(circuit, element, nodes, element.value);
  if (circuit.isProbed(element)) circuit.defineCurrent(element, resistorCurrent(nodes, element.value, branch));
});
