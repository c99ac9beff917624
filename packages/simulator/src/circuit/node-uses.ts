import type { Place } from '@sigkit/core/internal';
import type { FlatCircuit } from '@sigkit/ibis-iss';
import { GROUND } from './circuit.js';

/** How many terminals name each node, and where the first of them stands. */
export interface NodeUses {
  mentions: Int32Array;
  places: (Place | undefined)[];
}

export function nodeUsesOf({ nodes, elements }: FlatCircuit): NodeUses {
  const uses: NodeUses = { mentions: new Int32Array(nodes.length), places: nodes.map(() => undefined) };
  for (const element of elements) {
    if (element.kind === 'coupling') continue;
    for (const node of element.nodes) if (uses.mentions[node]++ === 0) uses.places[node] = element.place;
  }
  return uses;
}

/** 1 for ground, and for each node with a capacitor to it. */
export function shuntedNodesOf({ nodes, elements }: FlatCircuit): Uint8Array {
  const shunted = new Uint8Array(nodes.length);
  shunted[GROUND] = 1;
  elements.forEach((element) => {
    if (element.kind !== 'capacitor' || !(element.value > 0)) return;
    if (element.nodes[0] === GROUND) shunted[element.nodes[1]] = 1;
    if (element.nodes[1] === GROUND) shunted[element.nodes[0]] = 1;
  });
  return shunted;
}
