import type { CheckOptions, Diagnostic } from '@sigkit/core';
import { Reporter, type CommonCode } from '@sigkit/core/internal';
import { issCodes, type IssCode } from '../codes.js';
import { Problem } from '../problem.js';
import { placeOfItem, type Located } from './files.js';

/** Reports what is found at a statement, once however many instances reach it. */
export class Findings {
  readonly reporter: Reporter<typeof issCodes>;
  /** The statement that is being worked on. */
  current: Located | undefined;
  /** Counts every failure, repeated or not. */
  failures = 0;
  private readonly seen = new Map<object | undefined, Set<string>>();

  constructor(options: CheckOptions) {
    this.reporter = new Reporter(issCodes, options);
  }

  report(code: IssCode | CommonCode, message: string, item = this.current): void {
    let seen = this.seen.get(item?.statement);
    if (!seen) this.seen.set(item?.statement, (seen = new Set()));
    if (seen.has(message) || seen.size > 20) return;
    seen.add(message);
    this.reporter.report(code, message, item && placeOfItem(item));
  }

  fail({ code, message }: Problem, item = this.current): void {
    if (code !== 'iss-ignored') this.failures++;
    const statement = item?.statement;
    const isElement = statement && ('nodes' in statement || statement.kind === 'coupling') && 'name' in statement;
    this.report(code, isElement ? `${statement.name}: ${message}` : message, item);
  }

  /** For an include that failed where it may not matter. */
  warnUnlessReported({ message }: Problem, item: Located): void {
    if (!this.seen.get(item.statement)?.has(message))
      this.report('iss-ignored', `an include is ignored: ${message}`, item);
  }

  /** Works on one statement; a problem with it is reported, and gives undefined. */
  at<Item extends Located | undefined, Result>(item: Item, action: (item: Item) => Result): Result | undefined {
    const outer = this.current;
    this.current = item;
    try {
      return action(item);
    } catch (thrown) {
      if (!(thrown instanceof Problem)) throw thrown;
      this.fail(thrown, item);
      return undefined;
    } finally {
      this.current = outer;
    }
  }

  get diagnostics(): Diagnostic[] {
    return this.reporter.diagnostics;
  }
}
