import {
  bufferCodes,
  conductingRails,
  railNames,
  type BufferInstance,
  type CircuitNode,
  type Passive,
  type Rail,
} from '@sigkit/buffer-model/internal';
import { formatQuantity, Reporter } from '@sigkit/core/internal';
import type { FlatBuffer } from '@sigkit/ibis-iss';
import { GROUND, type Circuit, type Term, type Unknown } from '../circuit/circuit.js';
import {
  across,
  addCapacitor,
  addResistor,
  addSeriesBranch,
  addVoltageSource,
  resistorCurrent,
  scaled,
} from '../circuit/stamps.js';

/** The current that a node gives to the buffer's linear elements: the sum `terms`, plus the rate of `charge`. */
export interface LinearCurrent {
  terms: Term[];
  charge: Term[];
}

/** Where the nodes of one buffer lie in the circuit. */
export class Wiring {
  private readonly unknowns = new Map<CircuitNode, Unknown>([['ground', GROUND]]);
  private readonly currents = new Map<CircuitNode, LinearCurrent>();

  constructor(
    readonly element: FlatBuffer,
    readonly instance: BufferInstance,
    readonly circuit: Circuit,
  ) {
    const { nodes, supplies } = instance;
    this.unknowns.set(instance.package ? 'pin' : 'pad', nodes.pad ?? GROUND).set('pad2', nodes.pad2 ?? GROUND);
    // An ideal rail is ground to a capacitor; the curves add its voltage themselves.
    for (const rail of railNames) this.unknowns.set(rail, (supplies[rail] && nodes[supplies[rail]]) ?? GROUND);
  }

  unknownOf(node: CircuitNode): Unknown {
    let unknown = this.unknowns.get(node);
    if (unknown === undefined) {
      unknown = this.circuit.addNode(this.element, node === 'pad' ? 'die' : node);
      this.unknowns.set(node, unknown);
    }
    return unknown;
  }

  /** What is to be added to the rail's unknown to give its voltage. */
  offsetOf(rail: Rail): number {
    return this.instance.supplies[rail] ? 0 : this.instance.buffer.rails[rail];
  }

  currentFrom(node: CircuitNode): LinearCurrent {
    const current = this.currents.get(node) ?? { terms: [], charge: [] };
    this.currents.set(node, current);
    return current;
  }

  addPassive({ kind, from, to, value }: Passive): void {
    const { circuit, element } = this;
    const nodes = { plus: this.unknownOf(from), minus: this.unknownOf(to) };
    if (kind === 'capacitor') {
      addCapacitor(circuit, element, nodes, value);
      this.record(from, to, 'charge', across(nodes, value));
    } else if (kind === 'resistor') {
      this.record(from, to, 'terms', resistorCurrent(nodes, value, addResistor(circuit, element, nodes, value)));
    } else this.record(from, to, 'terms', [[addSeriesBranch(circuit, element, nodes, 0, value), 1]]);
  }

  record(from: CircuitNode, to: CircuitNode, part: keyof LinearCurrent, terms: Term[]): void {
    this.currentFrom(from)[part].push(...terms);
    this.currentFrom(to)[part].push(...scaled(terms, -1));
  }

  /** With power=on, holds each rail terminal at its voltage. `held` is shared by all the buffers of the circuit. */
  connectRails(held: Map<Unknown, number>): void {
    const { circuit, element, instance } = this;
    const reporter = new Reporter(bufferCodes);
    const fed = new Set([...conductingRails(instance.buffer)].map((rail) => instance.supplies[rail]));
    for (const rail of railNames) {
      const node = instance.nodes[rail];
      if (node === undefined) continue;
      const volts = instance.buffer.rails[rail];
      const earlier = node === GROUND ? 0 : held.get(node);
      if (!instance.power) {
        if (node === GROUND || !fed.has(rail) || circuit.isShared(node)) continue;
        reporter.report(
          'buffer-rail-open',
          `${element.name} has power=off, and nothing feeds its ${rail} terminal`,
          element.place,
        );
      } else if (earlier === undefined) {
        held.set(node, volts);
        if (circuit.isShared(node)) addVoltageSource(circuit, element, { plus: node, minus: GROUND }, { dc: volts });
      } else if (earlier !== volts && (node !== GROUND || conductingRails(instance.buffer).has(rail))) {
        const [own, other] = [volts, earlier].map((value) => formatQuantity(value, 'V'));
        const message = `${element.name} holds its ${rail} terminal at ${own}, but that node is at ${other}; use another node, or power=off`;
        reporter.report('buffer-rail-conflict', message, element.place);
      }
    }
    circuit.reporter.add(reporter.diagnostics);
  }
}
