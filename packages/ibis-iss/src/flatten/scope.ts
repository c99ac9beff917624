import { limits } from '@sigkit/core';
import { didYouMean, textOf } from '@sigkit/core/internal';
import type {
  IssInclude,
  IssLibraryCall,
  IssLibrarySection,
  IssModel,
  IssStatement,
  IssSubcircuit,
} from '@sigkit/types';
import { definitionKey, type Definition } from '../expression/environment.js';
import { ciphertextAfter, endsCiphertext } from '../parse/ciphertext.js';
import { FOREIGN_BLOCKS, keywordOf, unclosedMessage } from '../parse/parse-iss.js';
import { attempt, Problem, refuse } from '../problem.js';
import { placeOfItem, type Files, type Located, type Origin } from './files.js';
import { shortByMerging } from './merged-nodes.js';

/** A subcircuit or model, with the scope that it is local to. */
export interface Defined<Statement extends IssStatement> extends Located<Statement> {
  scope: Scope;
  /** Why it cannot be used. */
  problem?: Problem;
  /** The scope of a subcircuit's body, once that is needed. */
  body?: Scope;
}

export type Subcircuit = Defined<IssSubcircuit>;

/** What all scopes of one netlist share. */
export interface ScopeContext {
  files: Files;
  /** How many more statements includes may bring in. */
  room: number;
}

/** Marks a name that two elements share. */
export const AMBIGUOUS = -1;
/** An include costs as much as this many statements, which stops a tree of empty files early. */
const COST_OF_INCLUDE = 10;

const conditional = (what: string): Problem =>
  new Problem('iss-unsupported', `${what} is defined under .if, which is not supported`);

/** The top level or one subcircuit's body, with its includes in place and its definitions by lower-case name. */
export class Scope {
  /** Every statement that counts, in order. */
  readonly items: Located[] = [];
  readonly subcircuits = new Map<string, Subcircuit>();
  readonly models = new Map<string, Defined<IssModel> | Defined<IssStatement>>();
  readonly parameters = new Map<string, Definition>();
  /** Where each element is among the items. */
  readonly elements = new Map<string, number>();
  /** Faults of the scope's structure, such as an include that failed. */
  readonly problems: { problem: Problem; item: Located }[] = [];
  readonly duplicates: Located[] = [];
  private conditions = 0;
  private foreignEnd: string | undefined;
  private altered = false;

  constructor(
    private readonly context: ScopeContext,
    statements: readonly IssStatement[],
    origin: Origin,
    readonly definition?: Subcircuit,
  ) {
    for (const parameter of definition?.statement.parameters ?? []) {
      this.parameters.set(definitionKey(parameter), parameter);
    }
    this.collect(statements, origin);
  }

  get parent(): Scope | undefined {
    return this.definition?.scope;
  }

  bodyOf(subcircuit: Subcircuit): Scope {
    return (subcircuit.body ??= new Scope(
      this.context,
      subcircuit.statement.statements,
      subcircuit.origin,
      subcircuit,
    ));
  }

  /** The scope as it would be if it called one of its own library sections. */
  withSection({ statements }: IssLibrarySection, origin: Origin): Scope {
    return new Scope(this.context, [...statements, ...origin.file.document.statements], origin);
  }

  /** The subcircuit that a call in this scope means, usable or not. */
  findSubcircuit(name: string): Subcircuit | undefined {
    return this.subcircuits.get(name.toLowerCase()) ?? this.parent?.findSubcircuit(name);
  }

  findModel(name: string): Defined<IssStatement> | undefined {
    return this.models.get(name.toLowerCase()) ?? this.parent?.findModel(name);
  }

  /** The end of a message about a name that is missing here. */
  hint(name: string, table: 'subcircuits' | 'models'): string {
    const failed = this.problems.find(({ problem }) => problem.code.startsWith('file-'));
    if (failed) return `, and an include failed: ${failed.problem.message}`;
    if (this.problems.some(({ problem }) => problem.code === 'iss-encrypted')) return ', unless in the encrypted lines';
    const names = this[table].size < 500 ? [...this[table].values()].map(({ statement }) => nameOf(statement)) : [];
    return didYouMean(name, names) || (this.parent?.hint(name, table) ?? '');
  }

  private collect(statements: readonly IssStatement[], origin: Origin): void {
    let ended = false;
    let inCiphertext = false;
    for (let index = 0; index < statements.length; index++) {
      const statement = statements[index];
      if (this.altered || this.context.room < 0) return;
      const item = { statement, origin };
      inCiphertext &&= 'text' in statement && !endsCiphertext(statement.text);
      if (inCiphertext) continue;
      const encrypted = ciphertextAfter(statement);
      if (encrypted) {
        this.problems.push({ problem: encrypted, item });
        inCiphertext = true;
      } else if (statement.kind === 'end') ended = origin.depth === 0;
      else if (ended && statement.kind !== 'comment' && statement.kind !== 'subcircuit') {
        if (!this.problems.some(({ problem }) => problem === AFTER_END))
          this.problems.push({ problem: AFTER_END, item });
      } else if (statement.kind === 'include' || statement.kind === 'libraryCall') {
        this.tryInclude(statement, item);
      } else if (statement.kind !== 'other' || this.admitOther(statement.text, item)) this.admit(item);
    }
  }

  private admit(item: Located): void {
    const { statement, origin } = item;
    const short = shortByMerging(statement);
    if (short && statement.kind !== 'subcircuit') this.problems.push({ problem: short, item });
    switch (statement.kind) {
      case 'subcircuit':
        this.define(this.subcircuits, {
          statement,
          origin,
          scope: this,
          problem: unclosed(statement, origin) ?? short,
        });
        break;
      case 'rlgcModel':
      case 'tableModel':
      case 'sModel':
      case 'spModel':
        this.define(this.models, { statement, origin, scope: this });
        break;
      case 'param':
        for (const parameter of statement.parameters) {
          const definition = this.conditions > 0 ? conditional(`the parameter '${parameter.name}'`) : parameter;
          this.parameters.set(definitionKey(parameter), definition);
        }
        break;
      case 'options':
        for (const { name, value, more = [] } of statement.options) {
          if (value === undefined || (name !== 'search' && name !== 'd_ibis')) continue;
          for (const folder of [value, ...more]) {
            this.context.files.folders.push({ option: name, folder: String(folder), resolver: origin.file.resolver });
          }
        }
        break;
      case 'librarySection':
        return;
      default:
        if ('name' in statement) {
          const key = statement.name.toLowerCase();
          const known = this.elements.has(key);
          if (known) this.duplicates.push(item);
          this.elements.set(key, known ? AMBIGUOUS : this.items.length);
        }
    }
    this.items.push(item);
  }

  /** Sees to it that a statement that was not understood cannot leave a wrong definition in force. */
  private admitOther(text: string, item: Located): boolean {
    const keyword = keywordOf(text);
    if (this.foreignEnd !== undefined) {
      if (keyword === this.foreignEnd) this.foreignEnd = undefined;
      return false;
    }
    this.foreignEnd = FOREIGN_BLOCKS.get(keyword);
    if (keyword === '.if') this.conditions++;
    else if (keyword === '.endif') this.conditions--;
    else if (keyword === '.alter') this.altered = true;
    else if (keyword === '.model') this.define(this.models, { ...item, scope: this });
    else if (keyword.startsWith('.param') || keyword === '.func') {
      const where = placeOfItem(item).line;
      for (const [, name, bracket] of text.matchAll(/\b([a-z_]\w*)\s*(?:=|(\())/gi)) {
        if (bracket && !text.slice(keyword.length).trimStart().startsWith(name)) continue;
        const message = `the definition of '${name}'${where ? ` on line ${where}` : ''} cannot be read`;
        this.parameters.set(name.toLowerCase() + (bracket ?? ''), new Problem('iss-syntax', message));
      }
    }
    return true;
  }

  private define<Entry extends Defined<IssStatement>>(table: Map<string, Entry>, entry: Entry): void {
    const name = nameOf(entry.statement);
    if (this.conditions > 0) entry.problem = conditional(`'${name}'`);
    const earlier = table.get(name.toLowerCase());
    if (!earlier) table.set(name.toLowerCase(), entry);
    else if (!earlier.problem && earlier.statement !== entry.statement && meaning(earlier) !== meaning(entry)) {
      const lines = [earlier, entry].map(placeOfItem).map(({ file, line }) => [file, line].filter(Boolean).join(':'));
      const where = lines[0] === '' ? '' : `, at ${lines.join(' and ')}`;
      earlier.problem = new Problem('iss-ambiguous-name', `'${name}' has two different definitions${where}`);
    }
  }

  private tryInclude(statement: IssInclude | IssLibraryCall, item: Located): void {
    const problem = attempt(() => this.include(statement, item.origin));
    if (problem) this.problems.push({ problem, item });
  }

  private include(statement: IssInclude | IssLibraryCall, from: Origin): undefined {
    const file = this.context.files.include(from.file, statement.file);
    const section = statement.kind === 'libraryCall' ? statement.section.toLowerCase() : undefined;
    const fileName = file.source?.fileName;
    for (let outer: Origin | undefined = from; outer; outer = outer.includer) {
      if (outer.file.source?.fileName === fileName && outer.section === section) {
        refuse('iss-recursion', `'${statement.file}' includes itself`);
      }
    }
    if (from.depth >= limits.nesting) refuse('limit-exceeded', `includes are nested deeper than ${limits.nesting}`);

    let { statements } = file.document;
    if (section !== undefined) {
      const sections = statements.filter((other) => other.kind === 'librarySection');
      const found = sections.find(({ name }) => name.toLowerCase() === section);
      const hint = didYouMean(section, sections.map(nameOf));
      statements = (found ?? refuse('iss-unknown-name', `'${statement.file}' has no section '${section}'${hint}`))
        .statements;
    }
    this.context.room -= statements.length + COST_OF_INCLUDE;
    if (this.context.room < 0) refuse('limit-exceeded', `includes expand to more than ${limits.expansion} statements`);
    this.collect(statements, { file, section, includer: from, depth: from.depth + 1 });
    return undefined;
  }
}

const AFTER_END = new Problem('iss-ignored', 'the statements after .end are ignored');

function nameOf(statement: IssStatement): string {
  if (statement.kind === 'other') return /^\S+[\s(]+([^\s,()]+)/.exec(statement.text)?.[1] ?? '';
  return 'name' in statement ? statement.name : '';
}

/** Equal for definitions that differ only in comments and case. */
function meaning({ statement }: Located): string {
  const withoutComments = (key: string, value: unknown): unknown =>
    key === 'statements' ? (value as IssStatement[]).filter(({ kind }) => kind !== 'comment') : value;
  return JSON.stringify(statement, withoutComments).toLowerCase();
}

/** A file that was cut short must not pass for a smaller circuit. */
function unclosed(subcircuit: IssSubcircuit, { file }: Origin): Problem | undefined {
  const marks = file.source && textOf(file.source).marks;
  const isOpen = marks?.find(subcircuit) && !marks.find(subcircuit, 'end');
  return isOpen ? new Problem('iss-unclosed', unclosedMessage(subcircuit)) : undefined;
}
