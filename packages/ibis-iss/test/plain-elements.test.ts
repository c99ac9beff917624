import { textOf } from '@sigkit/core/internal';
import { parseIss } from '@sigkit/ibis-iss';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { everyStatement } from '../src/values.js';

function reading(text: string) {
  const { document, diagnostics, source } = parseIss(text);
  const spans = [...everyStatement(document.statements)].map((statement) => textOf(source).marks.find(statement));
  return { json: JSON.stringify(document), document, diagnostics, spans };
}

test('reads a run of plain elements, and a continuation after a comment', () => {
  const { document, spans } = reading('R1 a b 2.5k\r\n  cx<0> b 0 1pF\nK1 L1 L2 -.5\nL1 b c 1n\n* note\n+ IC=2\n');
  expect(document.statements.slice(0, 4)).toEqual([
    { kind: 'resistor', name: 'R1', nodes: ['a', 'b'], value: 2500 },
    { kind: 'capacitor', name: 'cx<0>', nodes: ['b', '0'], value: 1e-12 },
    { kind: 'coupling', name: 'K1', inductors: ['L1', 'L2'], value: -0.5 },
    { kind: 'inductor', name: 'L1', nodes: ['b', 'c'], value: 1e-9, options: [{ name: 'ic', value: 2 }] },
  ]);
  expect(spans.slice(1, 4)).toEqual([
    { line: 2, column: 3 },
    { line: 3, column: 1 },
    { line: 4, endLine: 6, column: 1 },
  ]);
});

test('reads the same as the general reader, to which a comment on each line hands the work', () => {
  const name = fc.stringMatching(/^[aL1_.:/<>[\]#!+-]{1,4}$/);
  const value = fc.stringMatching(/^[+-]?(0|12|1\.|\.5|3\.25)([eEd][+-]?(1|99|400))?([fpnumkKMxa]|meg|mil)?[FHh]?$/);
  const element = fc
    .tuple(fc.constantFrom('R', 'c', ' L', '\tK', 'V'), name, name, name, value)
    .map(([letter, ...fields]) => letter + fields.join(' '));
  const other = fc.constantFrom(
    '+ m=2',
    '.subckt s a',
    '.ends',
    '.control',
    '.endc',
    '.prot freelib',
    '.unprot',
    '.end',
  );
  const lines = fc.array(fc.oneof({ arbitrary: element, weight: 5 }, { arbitrary: other, weight: 1 }), {
    maxLength: 12,
  });
  fc.assert(
    fc.property(lines, fc.constantFrom('\n', '\r\n'), (list, end) => {
      const textWith = (comment: string) => `* title${end}${list.map((line) => line + comment + end).join('')}`;
      expect(reading(textWith(''))).toEqual(reading(textWith(' $')));
    }),
    { seed: 1, numRuns: 3000 },
  );
});
