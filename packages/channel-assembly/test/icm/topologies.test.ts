import { convertIcm } from '@sigkit/icm';
import { write } from '@sigkit/writer';
import { describe, it } from 'vitest';
import { runNgspice } from '../../../../tools/testing/programs.js';
import { expectClose, icmFile, read, scattering, type Complex } from './support.js';

const HERTZ = 2.3e9;

/** A section, stated once for ICM and once for ngspice. Its name is its kind, its rows and a digit that varies it. */
function section(name: string, factor = 1): { matrices: string; isLine: boolean; spice: string } {
  const [kind, order, variant] = [name[0], Number(name[1]), Number(name[2])];
  const rows = Array.from({ length: order }, (_, row) => row);
  const henries = rows.map((row) => (1 + 0.3 * variant + 0.1 * row) * 1e-9);
  const farads = rows.map((row) => (0.5 - 0.04 * variant + 0.03 * row) * 1e-12);
  const [mutual, between] = [0.2e-9, 0.05e-12];
  const diagonal = (keyword: string, values: number[]): string =>
    `[${keyword} Matrix] Diagonal_matrix\n${values.join('\n')}\n`;
  const banded = (keyword: string, values: number[], next: number): string =>
    `[${keyword} Matrix] Banded_matrix\n[Bandwidth] 1\n${rows.map((row) => `[Row] ${row + 1}\n${values[row]} ${row < order - 1 ? next : ''}\n`).join('')}`;
  const head = `.subckt ${name}_${factor * 10} ${['a', 'b'].flatMap((end) => rows.map((row) => end + row)).join(' ')}`;
  if (kind === 'w') {
    const lines = rows.map(
      (row) =>
        `T${row} a${row} 0 b${row} 0 z0=${Math.sqrt(henries[row] / farads[row])} td=${factor * Math.sqrt(henries[row] * farads[row])}`,
    );
    return {
      isLine: true,
      matrices: diagonal('Inductance', henries) + diagonal('Capacitance', farads),
      spice: [head, ...lines, '.ends'].join('\n'),
    };
  }
  const elements = rows.flatMap((row) => [
    `R${row} a${row} m${row} ${factor * (row + 1)}`,
    `L${row} m${row} b${row} ${factor * henries[row]}`,
    `C${row} b${row} 0 ${factor * farads[row]}`,
    ...(row > 0
      ? [
          `K${row} L${row - 1} L${row} ${mutual / Math.sqrt(henries[row - 1] * henries[row])}`,
          `Cm${row} b${row - 1} b${row} ${factor * between}`,
        ]
      : []),
  ]);
  const maxwell = rows.map((row) => farads[row] + between * (Number(row > 0) + Number(row < order - 1)));
  const matrices =
    diagonal(
      'Resistance',
      rows.map((row) => row + 1),
    ) +
    banded('Inductance', henries, mutual) +
    banded('Capacitance', maxwell, -between);
  return { isLine: false, matrices, spice: [head, ...elements, '.ends'].join('\n') };
}

function sectionsFor(path: string, dialect: 'ICM' | 'Cn'): string {
  return [...new Set(path.match(/\b[wk]\d\d\b/g))]
    .map((name) => {
      const { isLine, matrices } = section(name);
      return `[Begin ${dialect} Section] ${name}\n[Derivation Method] ${isLine ? 'Distributed' : 'Lumped'}\n${matrices}[End ${dialect} Section]`;
    })
    .join('\n');
}

/** `a+` stands for the nodes a1 and a2. */
const nodesOf = (text: string): string[] => text.replace(/(\w+)\+/g, '$11 $12').split(' ');

/** Each wire is nodes, a section and perhaps `*factor`. One copy of the circuit is driven at each port. */
function ngspice(ports: string, wires: string[]): Complex[][] {
  const terminals = nodesOf(ports);
  const definitions = new Set<string>();
  const instances = wires.map((wire, index) => {
    const [, nodes, name, factor = '1'] = /^(.*) (\w+)(?:\*(.*))?$/.exec(wire)!;
    definitions.add(section(name, Number(factor)).spice);
    return `X${index} ${nodesOf(nodes).join(' ')} ${name}_${Number(factor) * 10}`;
  });
  const copies = terminals.flatMap((_, j) => [
    `X${j} ${terminals.map((__, i) => `p${i}_${j}`).join(' ')} part`,
    `V${j} s${j} 0 ac 2`,
    ...terminals.map((__, i) => `R${i}_${j} p${i}_${j} ${i === j ? `s${j}` : 0} 50`),
  ]);
  const deck = ['topology', ...definitions, `.subckt part ${terminals.join(' ')}`, ...instances, '.ends', ...copies];
  const { names, columns } = runNgspice([...deck, `.ac lin 1 ${HERTZ} ${HERTZ}`, '.end', ''].join('\n'));
  return terminals.map((_, i) =>
    terminals.map((__, j): Complex => {
      const [re, im] = columns[names.indexOf(`v(p${i}_${j})`)];
      return [re - Number(i === j), im];
    }),
  );
}

/** Steps: `@` a pin map, `(` and `)` a fork, and a section with perhaps `*count`. */
function treeFile(steps: string): string {
  let sides = 0;
  const lines = steps.split(' ').map((step) => {
    const [name, count = '1'] = step.split('*');
    if (step === '@') return `Model_pinmap pair\nSide end${sides++}`;
    return { '(': 'Fork', ')': 'Endfork' }[step] ?? `Section ${name[0] === 'w' ? 'Len' : 'Mult'}=${count} ${name}`;
  });
  const map = '[ICM Pin Map] pair\nPin_order Unordered\n1 SIG\n2 SIG';
  return icmFile(`ICM_model_type MLM\n[Tree Path Description]\n${lines.join('\n')}`, map, sectionsFor(steps, 'ICM'));
}

function nodalFile(ends: string[], wires: string[]): string {
  const sections = wires.map((wire) => {
    const [, nodes, name, count = '1'] = /^(.*) (\w+)(?:\*(.*))?$/.exec(wire)!;
    return `N_section (${nodesOf(nodes).join(' ')}) ${name[0] === 'w' ? 'Len' : 'Mult'}=${count} ${name}`;
  });
  const maps = ends.map(
    (nodes, end) =>
      `[ICM Node Map] end${end}\n${nodesOf(nodes)
        .map((node, pin) => `${pin + 1} ${node} SIG`)
        .join('\n')}`,
  );
  const path = [...sections, ...ends.map((_, end) => `Model_nodemap end${end}`)];
  return icmFile(
    `ICM_model_type MLM\n[Nodal Path Description]\n${path.join('\n')}`,
    maps.join('\n'),
    sectionsFor(wires.join(' '), 'ICM'),
  );
}

const trees: [topology: string, steps: string, ends: string[], wires: string[]][] = [
  ['one section', '@ k21 @', ['a+', 'b+'], ['a+ b+ k21']],
  [
    'five sections in a row',
    '@ k21 w22*0.5 k23 w24 k25 @',
    ['a+', 'b+'],
    ['a+ c+ k21', 'c+ d+ w22*0.5', 'd+ e+ k23', 'e+ f+ w24', 'f+ b+ k25'],
  ],
  ['a stub', '@ k21 ( w22*1.5 ) k23 @', ['a+', 'b+'], ['a+ c+ k21', 'c+ s+ w22*1.5', 'c+ b+ k23']],
  [
    'stubs that reuse and repeat sections',
    '@ k21 ( k24 w25 k24 ) k22 ( k26*2 ) k23 @',
    ['a+', 'b+'],
    ['a+ c+ k21', 'c+ s+ k24', 's+ t+ w25', 't+ u+ k24', 'c+ d+ k22', 'd+ v+ k26', 'v+ x+ k26', 'd+ b+ k23'],
  ],
  [
    'three stubs',
    '@ k21 ( k25 ) k22 ( k26 w27 k28 ) k23 ( k25 ) k24 @',
    ['a+', 'b+'],
    [
      'a+ c+ k21',
      'c+ s+ k25',
      'c+ d+ k22',
      'd+ t+ k26',
      't+ u+ w27',
      'u+ v+ k28',
      'd+ e+ k23',
      'e+ x+ k25',
      'e+ b+ k24',
    ],
  ],
  [
    'two stubs and a third port',
    '@ k21 ( k25 ) k22 ( k26 w27 k28 @ ) k23 ( k25 ) k24 @',
    ['a+', 'v+', 'b+'],
    [
      'a+ c+ k21',
      'c+ s+ k25',
      'c+ d+ k22',
      'd+ t+ k26',
      't+ u+ w27',
      'u+ v+ k28',
      'd+ e+ k23',
      'e+ x+ k25',
      'e+ b+ k24',
    ],
  ],
  [
    'a tee near the far end',
    '@ k21 k22 k23 k24 ( k26 @ ) k25 @',
    ['a+', 't+', 'b+'],
    ['a+ c+ k21', 'c+ d+ k22', 'd+ e+ k23', 'e+ f+ k24', 'f+ t+ k26', 'f+ b+ k25'],
  ],
  [
    'nested forks with ports',
    '@ ( w21 ( k22 ( k23 ) w24 @ ) k25 @ ) k26 @',
    ['a+', 'f+', 'g+', 'b+'],
    ['a+ c+ w21', 'c+ d+ k22', 'd+ e+ k23', 'd+ f+ w24', 'c+ g+ k25', 'a+ b+ k26'],
  ],
];

describe.each(trees)('a tree path of %s', (_, steps, ends, wires) => {
  it('agrees with ngspice', () => {
    expectClose(scattering(read(treeFile(steps)), HERTZ), ngspice(ends.join(' '), wires), 1e-9);
  });

  it('equals the same path stated by nodes', () => {
    expectClose(scattering(read(treeFile(steps)), HERTZ), scattering(read(nodalFile(ends, wires)), HERTZ), 1e-12);
  });
});

describe('a nodal path agrees with ngspice', () => {
  it.each<[string, string[], string[], string[]?]>([
    ['straight through', ['a+ a3', 'b+ b3'], ['a+ a3 b+ b3 k31']],
    ['with crossed pins', ['a+ a3', 'b+ b3'], ['a+ a3 b3 b2 b1 k31']],
    [
      'with sections of three sizes and loose ends',
      ['a+ a3 a4', 'b+ b3'],
      ['a+ a3 a4 c+ c3 c4 k41', 'c1 c4 d1 d4 w22', 'd1 d2 d4 b2 b3 b1 k33'],
    ],
    ['as a splitter that repeats nodes', ['a+ a3', 'b+', 'c+'], ['a1 a3 a2 a3 b+ c+ k41']],
    ['as five lines in a row', ['a+', 'b+'], ['a+ c+ w21', 'c+ d+ w22*2', 'd+ e+ w23', 'e+ f+ w24', 'f+ b+ w25']],
    [
      'with a stub on two of five lines',
      ['a+ a3 a4 a5', 'b+ b3 b4 b5'],
      ['a+ a3 a4 a5 c+ c3 c4 c5 k51', 'c2 c4 s+ w22', 'c+ c3 c4 c5 b+ b3 b4 b5 w53'],
    ],
    [
      'with a third port and a repeated stub',
      ['a+', 'b+', 'u+'],
      ['a+ c+ w21', 'c+ s+ w24', 's+ t+ w25', 't+ u+ w24', 'c+ d+ w22', 'd+ x+ k26*2', 'd+ b+ w23'],
      ['a+ c+ w21', 'c+ s+ w24', 's+ t+ w25', 't+ u+ w24', 'c+ d+ w22', 'd+ v+ k26', 'v+ x+ k26', 'd+ b+ w23'],
    ],
  ])('%s', (_, ends, wires, spiceWires = wires) => {
    expectClose(scattering(read(nodalFile(ends, wires)), HERTZ), ngspice(ends.join(' '), spiceWires), 1e-9);
  });
});

describe('a connector, and the ICM file made from it, agree with ngspice', () => {
  const row = ['a+ c+ k21', 'c+ d+ w22*0.5', 'd+ e+ k23*1.5', 'e+ f+ w24*2', 'f+ b+ k25'];
  it.each<[string, string, string[]]>([
    ['one section', 'Cn_Section 2.5 k21', ['a+ b+ k21*2.5']],
    [
      'five sections',
      'Cn_Section 1 k21\nCn_Section 0.5 w22\nCn_Section 1.5 k23\nCn_Section 2 w24\nCn_Section 1 k25',
      row,
    ],
    ['five sections on a continued line', 'Cn_Section 1 k21 0.5 w22 1.5 k23 /\n2 w24 \\\nCn_Section 1 k25', row],
    ['a stub', 'Cn_Section 1 k21\nCn_Stub 0.5 w22\nCn_Section 1 k23', ['a+ c+ k21', 'c+ s+ w22*0.5', 'c+ b+ k23']],
    [
      'two stubs that share a section',
      'Cn_Section 1 k21\nCn_Stub 1 k24 1 w25 1 k26\nCn_Section 1 k22\nCn_Stub 0.5 k24\nCn_Section 1 k23',
      ['a+ c+ k21', 'c+ s+ k24', 's+ t+ w25', 't+ u+ k26', 'c+ d+ k22', 'd+ v+ k24*0.5', 'd+ b+ k23'],
    ],
    [
      'three stubs, at the pins too',
      'Cn_Stub 1 k25\nCn_Section 1 k21\nCn_Stub 1 k26 1 w27 /\n1 k28\nCn_Section 1 k22\nCn_Stub 1 k25',
      ['a+ s+ k25', 'a+ c+ k21', 'c+ t+ k26', 't+ u+ w27', 'u+ v+ k28', 'c+ b+ k22', 'b+ x+ k25'],
    ],
  ])('%s', (_, runs, wires) => {
    const document = read(`[Begin Header]\n[IBIS Cn Model Ver] 1.0\n[End Header]\n[Begin Cn Model Family] parts
[Begin Cn Model] part pair pair MLM\n${runs}\n[End Cn Model]\n[Cn Pin Map] pair\n1\n2\n${sectionsFor(runs, 'Cn')}\n[End Cn Model Family]\n[End]`);
    const expected = ngspice('a+ b+', wires);
    expectClose(scattering(document, HERTZ), expected, 1e-9);
    expectClose(scattering(read(write(convertIcm(document, { dialect: 'icm' }).document)), HERTZ), expected, 1e-9);
  });
});
