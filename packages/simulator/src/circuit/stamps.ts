import type { FlatNamed } from '@sigkit/ibis-iss';
import { GROUND, type Circuit, type Excitation, type NodePair, type Term, type Unknown } from './circuit.js';

// Summing a huge admittance with ordinary ones would round those away, so such an element gets a current of its own.
const SMALLEST_SUMMED_RESISTANCE = 1e-3;
const LARGEST_SUMMED_CAPACITANCE = 1e-9;

export function pairOf(nodes: readonly Unknown[], first = 0): NodePair {
  return { plus: nodes[first], minus: nodes[first + 1] };
}

/** weight·(v(plus) − v(minus)); as rows, a current that leaves `plus` and enters `minus`. */
export function across({ plus, minus }: NodePair, weight = 1): Term[] {
  return [
    [plus, weight],
    [minus, -weight],
  ];
}

export function scaled(terms: readonly Term[], factor: number): Term[] {
  return terms.map(([unknown, weight]) => [unknown, weight * factor]);
}

/** Adds the sum `input`, times each row's weight, to each of `rows`. */
export function addStaticProduct(circuit: Circuit, rows: readonly Term[], input: readonly Term[]): void {
  for (const row of rows) for (const term of input) circuit.addStatic(row[0], term[0], row[1] * term[1]);
}

/** Adds the time derivative of the sum `input`, times each row's weight, to each of `rows`. */
export function addReactiveProduct(circuit: Circuit, rows: readonly Term[], input: readonly Term[]): void {
  for (const row of rows) for (const term of input) circuit.addReactive(row[0], term[0], row[1] * term[1]);
}

/** v = R·i + L·di/dt on a branch of its own, whose current is returned. Either value may be 0. */
export function addSeriesBranch(
  circuit: Circuit,
  owner: FlatNamed,
  nodes: NodePair,
  resistance: number,
  inductance: number,
): Unknown {
  const branch = circuit.addBranch(owner, nodes);
  addStaticProduct(circuit, [[branch, 1]], [...across(nodes), [branch, -resistance]]);
  circuit.addReactive(branch, branch, -inductance);
  return branch;
}

/** Any resistance, 0 included. Returns its branch, if it needs one. */
export function addResistor(
  circuit: Circuit,
  owner: FlatNamed,
  nodes: NodePair,
  resistance: number,
): Unknown | undefined {
  if (Math.abs(resistance) < SMALLEST_SUMMED_RESISTANCE) return addSeriesBranch(circuit, owner, nodes, resistance, 0);
  circuit.addAcross('static', nodes, nodes, 1 / resistance);
  return undefined;
}

/** `branch` is what `addResistor` returned. */
export function resistorCurrent(nodes: NodePair, resistance: number, branch: Unknown | undefined): Term[] {
  return branch === undefined ? across(nodes, 1 / resistance) : [[branch, 1]];
}

export function addCapacitor(
  circuit: Circuit,
  owner: FlatNamed,
  nodes: NodePair,
  capacitance: number,
  initialVoltage = 0,
): void {
  let rows = nodes;
  // In a short step any capacitor is huge beside an inductor, which may be all that holds a node with no shunt.
  const isAnchored = circuit.isShunted(nodes.plus) || circuit.isShunted(nodes.minus);
  const isSummed = isAnchored && Math.abs(capacitance) <= LARGEST_SUMMED_CAPACITANCE;
  if (!isSummed && nodes.plus !== GROUND && nodes.minus !== GROUND) {
    const branch = circuit.addBranch(owner, nodes);
    circuit.addStatic(branch, branch, -1);
    rows = { plus: branch, minus: GROUND };
  }
  circuit.addAcross('reactive', rows, nodes, capacitance);
  if (initialVoltage !== 0) {
    for (const [row, weight] of across(rows)) circuit.addInitialCharge(row, weight * capacitance * initialVoltage);
  }
}

/** Returns the current that enters the source at `plus`. */
export function addVoltageSource(circuit: Circuit, owner: FlatNamed, nodes: NodePair, value: Excitation): Unknown {
  const branch = addSeriesBranch(circuit, owner, nodes, 0, 0);
  circuit.addExcitation([[branch, 1]], value);
  return branch;
}
