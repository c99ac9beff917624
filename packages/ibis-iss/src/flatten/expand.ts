import type { IssCoupling, IssElement, IssLumped, IssStatement } from '@sigkit/types';
import { isLumped } from '../values.js';
import { flattenAnalysis, flattenOptions, flattenOutput } from './analyses.js';
import { flattenBuffer, flattenSBlock } from './blocks.js';
import { flattenCurrentControlled, flattenVoltageControlled } from './controlled.js';
import type { Located } from './files.js';
import type { FlatCircuit, FlatElement } from './flat-circuit.js';
import type { Assembly, Frame } from './frame.js';
import { flattenTLine, flattenWLine } from './lines.js';
import { flattenBareLumped, flattenCoupling, flattenLumped } from './lumped.js';
import { problemWithOther } from './other.js';
import { Site } from './site.js';
import { flattenPort, flattenSource } from './sources.js';

/** Lets a caller watch or cut short the walk through the hierarchy. */
export interface Visitor {
  /** False leaves the instance empty. */
  enter?(frame: Frame): boolean;
  comment?(item: Located, circuit: FlatCircuit): void;
}

type Later = { item: Located; action: (item: Located) => void }[];

function flattenElement(frame: Frame, item: Located<IssElement>, later: Later): FlatElement | undefined {
  const { statement, origin } = item;
  const flatten = <Statement extends IssElement, Result>(
    element: Statement,
    rule: (site: Site<Statement>) => Result,
  ): Result => {
    const site = new Site(frame, { statement: element, origin });
    const result = rule(site);
    site.reportUnreadOptions();
    return result;
  };
  switch (statement.kind) {
    case 'resistor':
    case 'capacitor':
    case 'inductor':
      return flatten(statement, flattenLumped);
    case 'voltageSource':
    case 'currentSource':
      return flatten(statement, flattenSource);
    case 'vcvs':
    case 'vccs':
      return flatten(statement, flattenVoltageControlled);
    case 'cccs':
    case 'ccvs': {
      const [source, action] = flatten(statement, flattenCurrentControlled);
      later.push({ item, action });
      return source;
    }
    case 'coupling':
      later.push({ item, action: () => flatten(statement, (site) => flattenCoupling(frame, site.item)) });
      return undefined;
    case 'tLine':
      return flatten(statement, flattenTLine);
    case 'wLine':
      return flatten(statement, flattenWLine);
    case 'sBlock':
      return flatten(statement, flattenSBlock);
    case 'port':
      return flatten(statement, flattenPort);
    case 'buffer':
      return flatten(statement, flattenBuffer);
    case 'instance':
      return undefined;
  }
}

export function isElement(statement: IssStatement): statement is IssElement {
  return statement.kind === 'coupling' || ('nodes' in statement && statement.kind !== 'global');
}

/** Adds the elements of a frame, and of all the instances in it, to the circuit. */
export function expand(frame: Frame, visitor: Visitor): void {
  if (visitor.enter?.(frame) === false) return;
  const { scope, assembly } = frame;
  const { findings } = assembly;
  for (const { problem, item } of scope.problems) findings.fail(problem, item);
  for (const item of scope.duplicates) {
    const { name } = item.statement as IssElement;
    findings.report('iss-duplicate-name', `a second element is named '${name}'; both count`, item);
  }

  const later: Later = [];
  const addBare = (item: Located): FlatElement => flattenBareLumped(item as Located<IssLumped>, frame);
  const couple = (item: Located): void => flattenCoupling(frame, item as Located<IssCoupling>);
  scope.items.forEach((item, index) => {
    const { statement } = item;
    if (findings.failures >= assembly.giveUpAt) return;
    if (isLumped(statement) && !statement.options) frame.built[index] = findings.at(item, addBare);
    else if (statement.kind === 'coupling' && !statement.options) later.push({ item, action: couple });
    else expandItem(frame, index, visitor, later);
  });
  later.forEach(({ item, action }) => findings.at(item, action));
}

function expandItem(frame: Frame, index: number, visitor: Visitor, later: Later): void {
  const { scope, assembly } = frame;
  const { findings, circuit } = assembly;
  const item = scope.items[index];
  const { statement } = item;
  if (statement.kind === 'instance') {
    const child = findings.at(item, () => frame.child(index));
    if (child) expand(child, visitor);
  } else if (isElement(statement)) {
    frame.built[index] = findings.at(item, () => flattenElement(frame, item as Located<IssElement>, later));
  } else if (statement.kind === 'comment') visitor.comment?.(item, circuit);
  else if (statement.kind === 'other') {
    const problem = assembly.data.get(statement, 'problem', () => problemWithOther(statement.text));
    if (problem) findings.fail(problem, item);
  } else if (scope.definition && /^(?:tran|ac|op|probe|print|global)$/.test(statement.kind)) {
    findings.report('iss-ignored', `.${statement.kind} inside a subcircuit is ignored`, item);
  }
}

/** Flattens the top level of a deck. Its analyses come first, since sources take their default times from `.tran`. */
export function expandDeck(top: Frame, visitor: Visitor): void {
  const { assembly, scope } = top;
  const { findings, circuit } = assembly;
  for (const item of scope.items) {
    const { statement, origin } = item;
    if (statement.kind === 'options') findings.at(item, () => flattenOptions(new Site(top, { statement, origin })));
    if (statement.kind !== 'tran' && statement.kind !== 'ac' && statement.kind !== 'op') continue;
    const analysis = findings.at(item, () => flattenAnalysis(new Site(top, { statement, origin })));
    if (analysis) circuit.analyses.push(analysis);
    if (analysis?.kind === 'tran') assembly.transient ??= analysis;
  }
  const failuresBefore = findings.failures;
  expand(top, visitor);
  // A failed element leaves its nodes out, and a probe of those is not a fault of its own.
  if (findings.failures > failuresBefore) return;
  for (const item of scope.items) {
    const { statement, origin } = item;
    if (statement.kind !== 'probe' && statement.kind !== 'print') continue;
    for (const output of statement.outputs) {
      const probe = findings.at(item, () => flattenOutput(new Site(top, { statement, origin }), output));
      if (probe) circuit.probes.push(probe);
    }
  }
}

/** Gives the ports that have no number the lowest free ones. */
export function numberPorts({ circuit, findings }: Assembly): void {
  const ports = circuit.elements.filter((element) => element.kind === 'port');
  const taken = new Set<number>();
  for (const { port, name, place } of ports) {
    if (port > 0 && taken.has(port))
      findings.reporter.report('iss-value', `${name}: another port has the number ${port}`, place);
    taken.add(port);
  }
  let next = 1;
  for (const element of ports) {
    while (taken.has(next)) next++;
    element.port ||= next++;
  }
}
