import { limits, type Input, type ParseOptions, type ParseResult } from '@sigkit/core';
import { Reporter, SourceText, type Span } from '@sigkit/core/internal';
import type { IssDocument, IssLibrarySection, IssStatement, IssSubcircuit } from '@sigkit/types';
import { issCodes } from '../codes.js';
import { ExpressionCache } from '../expression/syntax.js';
import { Problem, quoted } from '../problem.js';
import { ciphertextAfter, endsCiphertext } from './ciphertext.js';
import { positionIn, splitLines, type LogicalLine } from './lines.js';
import { readPlainElements } from './plain-elements.js';
import { readStatement } from './read-statement.js';
import { hasParasitics, separateNodes } from './separate-nodes.js';

type Block = IssSubcircuit | IssLibrarySection;

/** A statement that makes a netlist a deck, whose first line is its title. */
export const DECK_STATEMENT = /^[ \t]*\.(?:end|tran|ac|op|dc)(?!\w)/im;

/** Blocks whose lines are in some other language, with the keyword that ends each. */
export const FOREIGN_BLOCKS = new Map([
  ['.control', '.endc'],
  ['.data', '.enddata'],
]);

export const keywordOf = (text: string): string => /^\.[a-z_]*/i.exec(text)?.[0].toLowerCase() ?? '';

const spanOf = ({ line, endLine, column }: LogicalLine): Span =>
  endLine > line ? { line, endLine, column } : { line, column };

class NetlistReader {
  readonly document: IssDocument = { format: 'iss', statements: [] };
  private readonly expressions = new ExpressionCache();
  private readonly open: Block[] = [];
  private foreignEnd: string | undefined;
  private inCiphertext = false;
  private ended = false;
  private tooDeep = false;
  /** Whether the text shows that it was written for PSpice, LTspice or ngspice. */
  private isForeign = false;
  /** A first line that is no element of ours. It is a title if all the rest is a library. */
  private doubtful: { line: LogicalLine; problem?: Problem } | undefined;

  constructor(
    private readonly source: SourceText,
    private readonly reporter: Reporter<typeof issCodes>,
  ) {}

  read(included: boolean): void {
    const text = this.source.slice();
    const firstLine = (/^[^\r\n]*/.exec(text)?.[0] ?? '').trim();
    if (/^\*\s*LTspice Encrypted File/i.test(firstLine)) {
      return this.reporter.report(
        'binary-input',
        'this library is encrypted for LTspice; ask its vendor for a plain one',
        { line: 1 },
      );
    }
    const explicit = /^\.title(?:\s|$)/i.test(firstLine);
    const implicit = !included && /^[^.*$;]/.test(firstLine) && DECK_STATEMENT.test(text);
    if (explicit || implicit) this.setTitle(explicit ? firstLine.slice('.title'.length).trim() : firstLine);
    if (implicit && this.isElement(firstLine)) {
      const message = `the first line of a deck is its title, so ${quoted(firstLine)} is not part of the circuit`;
      this.reporter.report('iss-title', message, { line: 1 });
    }

    splitLines(
      this.source,
      {
        statement: (line) => this.statement(line),
        readAhead: (from) =>
          this.tooDeep || this.inCiphertext || this.foreignEnd !== undefined
            ? from
            : readPlainElements(text, from, (this.open.at(-1) ?? this.document).statements, this.source.marks),
        trailingComment: (comment, line, index) => {
          if (comment[0] === '$' || this.foreignEnd || this.inCiphertext) return;
          this.isForeign ||= comment[0] === ';';
          const operand = /^\*\s*[\w.]+$/.test(comment) ? `, so ${quoted(comment)} is no factor` : '';
          const message = `'${comment[0]}' starts a comment here${operand}; IBIS-ISS has '$'`;
          this.reporter.report('iss-dialect', message, { line, column: index + 1 });
        },
      },
      explicit || implicit,
    );
    this.closeDownTo(0);
    this.settleFirstLine(firstLine);
    if (this.isForeign) this.keepNodesApart();
  }

  private keepNodesApart(): void {
    for (const { statement, name, other, newName } of separateNodes(this.document.statements)) {
      const message = `${quoted(name)} and ${quoted(other)} would be one node in IBIS-ISS, but this file is in the dialect of PSpice or LTspice, where they are two; ${quoted(name)} is read as ${quoted(newName)}`;
      this.reporter.report('iss-renamed-node', message, this.source.marks.find(statement));
    }
  }

  private isElement(line: string): boolean {
    const reading = readStatement(line.replace(/\s[$;].*/, ''), this.expressions);
    if (reading instanceof Problem || reading.statement.kind === 'other') return false;
    // A few words may pass for a source or a call, but those of a title are seldom numbers or nodes of the circuit.
    const nodes = 'nodes' in reading.statement ? reading.statement.nodes.slice(0, 2) : [];
    const rest = this.source.slice(line.length).toLowerCase();
    return /\d/.test(line) || nodes.some((node) => rest.includes(` ${node.toLowerCase()} `));
  }

  private setTitle(title: string): void {
    if (title !== '') this.document.title = title;
    this.source.marks.markField(this.document, 'title', { line: 1 });
  }

  private settleFirstLine(firstLine: string): void {
    if (!this.doubtful) return;
    const { line, problem } = this.doubtful;
    const rest = this.document.statements.slice(1);
    const isLibrary =
      rest.some(({ kind }) => kind === 'subcircuit') && !rest.some((other) => 'nodes' in other && 'name' in other);
    if (isLibrary && line.endLine === 1) {
      this.document.statements = rest;
      this.setTitle(firstLine);
      this.reporter.report('iss-dialect', 'the first line is taken as a title; IBIS-ISS has none', { line: 1 });
    } else if (problem) this.reporter.report(problem.code, problem.message, positionIn(line, problem.offset));
  }

  private add(statement: IssStatement, line: LogicalLine): void {
    (this.open.at(-1) ?? this.document).statements.push(statement);
    this.source.marks.mark(statement, spanOf(line));
    const problem = ciphertextAfter(statement);
    if (!problem) return;
    this.inCiphertext = true;
    this.reporter.report(problem.code, problem.message, spanOf(line));
  }

  private statement(line: LogicalLine): void {
    const { text } = line;
    if (this.tooDeep || (text === '' && !line.isComment)) return;
    this.inCiphertext &&= !endsCiphertext(text);
    if (line.isComment) return this.add({ kind: 'comment', text }, line);
    if (this.inCiphertext) return this.add({ kind: 'other', text }, line);
    const keyword = text[0] === '.' ? keywordOf(text) : '';
    if (this.foreignEnd !== undefined || FOREIGN_BLOCKS.has(keyword)) {
      this.foreignEnd = keyword === this.foreignEnd ? undefined : (this.foreignEnd ?? FOREIGN_BLOCKS.get(keyword));
      return this.add({ kind: 'other', text }, line);
    }
    if (keyword === '.ends' || keyword === '.eom') return this.close('subcircuit', line);
    if (keyword === '.endl') return this.close('librarySection', line);

    if (line.hasPspiceNodes) {
      this.isForeign = true;
      this.reporter.report(
        'iss-dialect',
        "a node such as '$N_0001' is read as '_N_0001'; in IBIS-ISS '$' starts a comment",
        spanOf(line),
      );
    }
    const reading = readStatement(text, this.expressions);
    const problem = reading instanceof Problem ? reading : undefined;
    const statement: IssStatement = reading instanceof Problem ? { kind: 'other', text } : reading.statement;
    if (line.line === 1 && keyword === '' && statement.kind === 'other') this.doubtful = { line, problem };
    else if (problem && !(this.ended && this.open.length === 0)) {
      this.reporter.report(problem.code, problem.message, positionIn(line, problem.offset));
    }
    if (!(reading instanceof Problem)) {
      for (const { code, message } of reading.remarks) this.reporter.report(code, message, spanOf(line));
      this.isForeign ||= reading.remarks.some(({ isForeign }) => isForeign) || hasParasitics(statement);
    }
    if (problem && (keyword === '.subckt' || keyword === '.macro')) {
      // The body must not spill into the surroundings, and the unreadable line inside it blocks its use.
      const name = /^\S+[\s(]+([^\s,=()'"]+)/.exec(text)?.[1] ?? 'unnamed';
      this.enter({ kind: 'subcircuit', name, terminals: [], statements: [] }, line);
    }
    if (statement.kind === 'subcircuit' || statement.kind === 'librarySection') return this.enter(statement, line);
    if (statement.kind === 'end') {
      this.closeDownTo(0);
      this.ended = true;
    }
    this.add(statement, line);
  }

  private enter(block: Block, line: LogicalLine): void {
    this.tooDeep = this.open.length >= limits.nesting;
    if (!this.reporter.withinLimit('nesting', this.open.length + 1, 'the depth of definitions', spanOf(line))) return;
    this.add(block, line);
    this.open.push(block);
  }

  private close(kind: Block['kind'], line: LogicalLine): void {
    const name = /^\.[a-z]+[\s(]+([^\s,()]+)/i.exec(line.text)?.[1].toLowerCase();
    const candidates = this.open.filter((block) => block.kind === kind).reverse();
    const block = candidates.find((candidate) => candidate.name.toLowerCase() === name) ?? candidates.at(0);
    if (!block) {
      this.reporter.report('iss-syntax', `${quoted(line.text)} has nothing to end`, spanOf(line));
      return this.add({ kind: 'other', text: line.text }, line);
    }
    if (name !== undefined && name !== block.name.toLowerCase()) {
      this.reporter.report('iss-dialect', `${quoted(line.text)} ends ${quoted(block.name)}`, spanOf(line));
    }
    this.closeDownTo(this.open.indexOf(block) + 1);
    this.open.pop();
    this.source.marks.markField(block, 'end', spanOf(line));
  }

  private closeDownTo(depth: number): void {
    for (const block of this.open.splice(depth)) {
      if (!this.tooDeep) this.reporter.report('iss-unclosed', unclosedMessage(block), this.source.marks.find(block));
    }
  }
}

export function unclosedMessage({ kind, name }: Block): string {
  return kind === 'subcircuit' ? `the subcircuit '${name}' has no .ends` : `the library section '${name}' has no .endl`;
}

/** A file that another includes is no deck, whatever it holds, so an element on its first line counts. */
export function parseNetlist<Given extends Input>(
  input: Given,
  options: ParseOptions,
  included: boolean,
): ParseResult<IssDocument, Given> {
  const source = new SourceText(input, options.fileName);
  const reporter = new Reporter(issCodes, { source, strict: options.strict });
  const reader = new NetlistReader(source, reporter);
  if (source.isReadable(reporter)) reader.read(included);
  const diagnostics = reporter.diagnostics.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  return { document: reader.document, diagnostics, source };
}

/**
 * Reads IBIS-ISS subcircuits, a vendor's SPICE library or a deck. A statement that cannot be read is reported and
 * kept as text, so that it blocks only the subcircuit that holds it.
 *
 * @example
 * const { document, diagnostics, source } = parseIss(text, { fileName: 'package.iss' });
 */
export function parseIss<Given extends Input>(
  input: Given,
  options: ParseOptions = {},
): ParseResult<IssDocument, Given> {
  return parseNetlist(input, options, false);
}

/** Whether the start of a file that has no telling extension is that of a netlist. */
export function looksLikeNetlist(head: string): boolean {
  return /^[ \t]*\.(?:subckt|macro|model|param|inc|include|lib|tran|ac|op|end|probe|print|options?|title)(?!\w)/im.test(
    head,
  );
}
