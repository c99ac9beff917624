import type { FlatNamed } from '@sigkit/ibis-iss';
import type { AcCircuit, NodePair } from '../circuit/circuit.js';

export interface Scattering {
  /** [row][column][re, im]. */
  s: Float64Array;
  resistances: readonly number[];
}

/** (v − R·i)/√R = S·(v + R·i)/√R. With the currents as unknowns it holds also where Y and Z do not exist. */
export function addScattering(
  circuit: AcCircuit,
  owner: FlatNamed,
  ports: readonly NodePair[],
  scatteringAt: (hertz: number) => Scattering,
): void {
  const currents = ports.map((port) => circuit.addBranch(owner, port));
  const count = ports.length;
  circuit.addResponse([...currents, ...ports.flatMap(({ plus, minus }) => [plus, minus])], (hertz, stamp) => {
    const { s, resistances } = scatteringAt(hertz);
    for (let row = 0; row < count; row++) {
      for (let column = 0; column < count; column++) {
        const resistance = resistances[column];
        const scale = Math.sqrt(resistances[row] / resistance);
        const re = scale * s[2 * (row * count + column)];
        const im = scale * s[2 * (row * count + column) + 1];
        const own = row === column ? 1 : 0;
        stamp(currents[row], ports[column].plus, own - re, -im);
        stamp(currents[row], ports[column].minus, re - own, im);
        stamp(currents[row], currents[column], -resistance * (own + re), -resistance * im);
      }
    }
  });
}
