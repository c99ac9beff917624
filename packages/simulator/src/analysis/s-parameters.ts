import type { FlatCircuit, FlatPort } from '@sigkit/ibis-iss';
import { createNetwork } from '@sigkit/network';
import { matrixAt, realReferences } from '@sigkit/network/internal';
import type { IssDocument } from '@sigkit/types';
import { GROUND, type NodePair } from '../circuit/circuit.js';
import { AcEquations } from '../circuit/ac-equations.js';
import type { SimulationReporter } from '../circuit/equations.js';
import { across, addStaticProduct, pairOf } from '../circuit/stamps.js';
import { largestSize } from './linear-system.js';
import { openNetlist, sweepOf } from './netlist.js';
import { culpritsOf } from './singularity.js';
import { Sweep, type SweepPoint } from './sweep.js';
import type { SParameterOptions, SParameterResult } from './types.js';

interface Port extends NodePair {
  name: string;
  resistance: number;
  element?: FlatPort;
}

/** A node of a port that is not ground, by its place in the inverse. */
interface PortEnd {
  port: number;
  node: number;
  sign: number;
}

/**
 * The S-parameters of a subcircuit, with a port from each terminal to node 0, or of a deck at its P elements.
 *
 * @example
 * const { network } = computeSParameters(parseIss(text).document, { name: 'pkg', frequencies: [0, 1e9] });
 * @throws SigkitError where the netlist has errors or the S-parameters do not exist.
 */
export function computeSParameters(netlist: IssDocument, options: SParameterOptions = {}): SParameterResult {
  const { flat, reporter } = openNetlist(netlist, options);
  const frequencies = sweepOf(flat, reporter, options.frequencies);
  const ports = portsOf(flat, reporter);
  const network = createNetwork({
    frequencies,
    ports: ports.length,
    names: ports.map(({ name }) => name),
    reference: options.reference ?? ports.map(({ resistance }) => resistance),
  });
  realReferences(network)?.forEach((resistance, index) => (ports[index].resistance = resistance));

  const observed = ports.flatMap(({ plus, minus }) => [plus, minus]);
  const equations = new AcEquations(flat, reporter, observed, frequencies);
  for (const port of ports) {
    addStaticProduct(equations, across(port), across(port, 1 / port.resistance));
    if (port.element) equations.addExcitation(across(port, 1 / port.resistance), { dc: port.element.dc });
  }
  equations.addAll(flat.terminals.length > 0 ? flat.elements : flat.elements.filter(({ kind }) => kind !== 'port'));

  const nodes = [...new Set(observed)].filter((node) => node !== GROUND);
  const ends = ports
    .flatMap(({ plus, minus }, port) => [
      { port, node: nodes.indexOf(plus), sign: 1 },
      { port, node: nodes.indexOf(minus), sign: -1 },
    ])
    .filter(({ node }) => node >= 0);
  const sweep = new Sweep(equations);
  for (const { index, inverse } of sweep.quickInverses(nodes)) fillFromInverse(matrixAt(network, index), inverse, ends);
  for (const point of sweep.points(nodes, nodes)) {
    const { index, hertz, system } = point;
    const z = matrixAt(network, index);
    if (hertz > 0 && !system.isSingular) fillFromInverse(z, system.lu.inverseOfLast(), ends);
    else fillBySolving(z, point, ports);
  }
  impedancesToScattering(network.s, ports);
  return { network, diagnostics: reporter.diagnostics };
}

function portsOf(flat: FlatCircuit, reporter: SimulationReporter): Port[] {
  if (flat.terminals.length > 0) {
    return flat.terminals.map(({ name, node }) => ({ name, plus: node, minus: 0, resistance: 50 }));
  }
  const elements = flat.elements.filter((element) => element.kind === 'port').sort((a, b) => a.port - b.port);
  if (elements.length === 0) {
    reporter.fail('simulation-no-analysis', 'there are no ports: name a subcircuit with terminals, or add P elements');
  }
  return elements.map((element, index) => {
    const { name, port, impedance, nodes, place } = element;
    if (port !== index + 1) {
      const message = `${name} is port ${port}, but the ports must be numbered from 1 to ${elements.length}, each once`;
      reporter.fail('simulation-bad-element', message, place);
    }
    return { name, ...pairOf(nodes), resistance: impedance, element };
  });
}

/** Writes the voltage at each port for a unit current into each. `z` starts as zeros. */
function fillFromInverse(z: Float64Array, inverse: Float64Array, ends: readonly PortEnd[]): void {
  const ports = Math.sqrt(z.length / 2);
  const nodes = Math.sqrt(inverse.length / 2);
  ends.forEach((read) => {
    for (let k = 0; k < ends.length; k++) {
      const driven = ends[k];
      const to = 2 * (read.port * ports + driven.port);
      const from = 2 * (read.node * nodes + driven.node);
      z[to] += read.sign * driven.sign * inverse[from];
      z[to + 1] += read.sign * driven.sign * inverse[from + 1];
    }
  });
}

/** The same where the matrix has no inverse. */
function fillBySolving(z: Float64Array, point: SweepPoint, ports: readonly Port[]): void {
  requireDetermined(point, ports);
  const sources = point.system.newVector();
  ports.forEach((driven, column) => {
    sources.re[driven.plus] += 1;
    sources.re[driven.minus] -= 1;
    const { re, im } = point.solve(sources);
    sources.re[driven.plus] = sources.re[driven.minus] = 0;
    ports.forEach(({ plus, minus }, row) => {
      z[2 * (row * ports.length + column)] = re[plus] - re[minus];
      z[2 * (row * ports.length + column) + 1] = im ? im[plus] - im[minus] : 0;
    });
  });
}

/** A unit wave into a terminated port is a current of 2/√R, and the wave that leaves is v/√R − a. */
function impedancesToScattering(matrices: Float64Array, ports: readonly Port[]): void {
  const scales = ports.flatMap((read) => ports.map((driven) => 2 / Math.sqrt(read.resistance * driven.resistance)));
  for (let at = 0; at < matrices.length; at += 2) {
    const entry = (at / 2) % scales.length;
    matrices[at] = scales[entry] * matrices[at] - (entry % (ports.length + 1) === 0 ? 1 : 0);
    matrices[at + 1] *= scales[entry];
  }
}

/** Throws if a voltage or current that the equations leave open reaches a port. */
function requireDetermined({ system, hertz }: SweepPoint, ports: readonly Port[]): void {
  if (!system.isSingular) return;
  const open = system.openVector();
  const floor = 1e-7 * largestSize(open);
  const { re, im = re } = open;
  const port = ports.find(({ plus, minus }) => Math.hypot(re[plus] - re[minus], im[plus] - im[minus]) > floor);
  if (!port) return;
  const [{ names, place }] = culpritsOf(system, [open]);
  const message = `port ${port.name} has no S-parameters at ${hertz} Hz: it depends on ${names}, which nothing decides`;
  system.equations.reporter.fail('simulation-no-solution', message, place);
}
