import type { IssCoupling, IssLumped } from '@sigkit/types';
import { refuse } from '../problem.js';
import { placeOfItem, type Located } from './files.js';
import type { FlatLumped } from './flat-circuit.js';
import type { Frame } from './frame.js';
import { modelFactor } from './lumped-model.js';
import type { Site } from './site.js';

/** The parasitics that vendors write as options, with the kind of element that each adds. */
const IN_SERIES = [
  ['rser', 'resistor'],
  ['lser', 'inductor'],
] as const;
const IN_PARALLEL = [
  ['rpar', 'resistor'],
  ['cpar', 'capacitor'],
] as const;

const MOST_WINDINGS = 100;

const inParallel = (kind: FlatLumped['kind'], value: number, copies: number): number =>
  kind === 'capacitor' ? value * copies : value / copies;

/** To ignore these would give wrong S-parameters. */
function refuseOtherResistance(site: Site<IssLumped>, resistance: number): void {
  if ((site.numberOption('ac') ?? resistance) !== resistance)
    refuse('iss-unsupported', 'AC=, a resistance for AC analysis alone, is not supported');
  if (site.numberOption('rs')) refuse('iss-unsupported', 'Rs=, the skin effect, is supported only in a W element');
}

/** Takes no notice of options. Extracted netlists hold little else, so this does without a `Site`. */
export function flattenBareLumped(
  item: Located<IssLumped>,
  frame: Frame,
  written = item.statement.value,
  copies = frame.multiplier,
): FlatLumped {
  const { kind, name, nodes } = item.statement;
  const value = frame.assembly.interpreter.number(written, frame.environment);
  if (nodes.length !== 2) refuse('iss-node-count', `it needs 2 nodes, not ${nodes.length}`);
  const element = {
    kind,
    name: frame.path + name,
    place: placeOfItem(item),
    nodes: [frame.node(nodes[0]), frame.node(nodes[1])],
    value: inParallel(kind, value, copies),
  };
  frame.assembly.circuit.elements.push(element);
  return element;
}

export function flattenLumped(site: Site<IssLumped>): FlatLumped {
  const { kind, value } = site.statement;
  const copies = site.copies();
  const scaled = site.number(value) * (site.numberOption('scale') ?? 1) * modelFactor(site);
  if (kind === 'resistor') refuseOtherResistance(site, site.number(value));
  const element = flattenBareLumped(site.item, site.frame, scaled, copies);
  if (kind === 'resistor') return element;

  const { name, place } = element;
  const initial = site.numberOption('ic');
  if (initial !== undefined) element.initial = kind === 'inductor' ? initial * copies : initial;
  const add = (option: string, added: FlatLumped['kind'], ends: number[], amount: number): void => {
    site.emit({ kind: added, name: `${name}_${option}`, place, nodes: ends, value: inParallel(added, amount, copies) });
  };
  for (const [option, added] of IN_PARALLEL) {
    const amount = site.numberOption(option);
    if (amount) add(option, added, [...element.nodes], amount);
  }
  for (const [option, added] of IN_SERIES) {
    const amount =
      option === 'rser' && kind === 'inductor' ? site.numberOption(option, 'r') : site.numberOption(option);
    if (!amount) continue;
    const between = site.frame.privateNode(`${name}_${option}`);
    add(option, added, [between, element.nodes[1]], amount);
    element.nodes[1] = between;
  }
  return element;
}

export function flattenCoupling(frame: Frame, item: Located<IssCoupling>): void {
  const { inductors: names, name, value } = item.statement;
  const { interpreter, findings, circuit } = frame.assembly;
  if (names.length < 2) refuse('iss-node-count', `it must couple 2 inductors, not ${names.length}`);
  if (names.length > MOST_WINDINGS) refuse('limit-exceeded', `it couples more than ${MOST_WINDINGS} inductors`);
  const inductors: FlatLumped[] = [];
  for (let k = 0; k < names.length; k++) {
    const element = frame.findElement(names[k])?.element;
    if (element?.kind === 'inductor') inductors.push(element);
    else if (element) refuse('iss-unknown-name', `'${names[k]}' is not an inductor`);
  }
  const coefficient = interpreter.number(value, frame.environment);
  if (Math.abs(coefficient) > 1) {
    findings.report('iss-unphysical', `${name}: the coupling coefficient ${coefficient} is beyond ±1`, item);
  }
  const place = placeOfItem(item);
  for (let j = 1; j < inductors.length; j++) {
    for (let i = 0; i < j; i++) {
      const first = inductors[i];
      const second = inductors[j];
      if (first === second) refuse('iss-value', `it couples '${first.name}' with itself`);
      const mutual = coefficient * Math.sqrt(Math.abs(first.value * second.value));
      const path = frame.path + (j > 1 ? `${name}_${i + 1}_${j + 1}` : name);
      circuit.elements.push({ kind: 'coupling', name: path, place, inductors: [first, second], coefficient, mutual });
    }
  }
}
