import { type LineIndex, type Range, span } from "../../../core/source/range.ts";
import type { Layout } from "../fields.ts";
import { ENTRY, type Evaluate, IDLE, type Instruction, type Thread } from "../model.ts";
import type { Expression, Statement, StatementOf } from "../syntax/tree.ts";
import { evaluateBounds } from "./declarations.ts";
import { compileEffect, setLock } from "./effects.ts";
import { type Code, compileExpression } from "./expressions.ts";
import type { Scope } from "./scope.ts";

/** What the threads of a program share while they are compiled. */
interface Program {
  readonly threads: Thread[];
  readonly layout: Layout;
  readonly lines: LineIndex;
}

/** The threads by number. They are numbered in the order in which they begin in the expanded source. */
export function compileThreads(body: Statement, scope: Scope, layout: Layout, lines: LineIndex): Thread[] {
  const program: Program = { threads: [], layout, lines };
  new ThreadCompiler(program, scope).compile(body);
  return program.threads;
}

class ThreadCompiler {
  private readonly program: Program;
  private readonly scope: Scope;
  private readonly id: number;
  private readonly code: (Instruction | undefined)[] = [undefined, undefined];
  private longestSleep = 1;

  constructor(program: Program, scope: Scope) {
    scope.findings.count("threads");
    this.program = program;
    this.scope = scope;
    this.id = program.threads.length++;
  }

  compile(body: Statement, parent?: number): Thread {
    const { id, code, program } = this;
    this.emit(body, ENTRY, IDLE);
    const counter = program.layout.allocate(0, code.length - 1);
    const sleep = program.layout.allocate(0, this.longestSleep - 1);
    program.threads[id] = { id, parent, range: body.range, code, counter, sleep };
    return program.threads[id];
  }

  private reserve(): number {
    return this.code.push(undefined) - 1;
  }

  /** Puts the statement's first instruction at `at`. When the statement is done, control goes to `next`. */
  private emit(statement: Statement, at: number, next: number): void {
    if (statement.kind === "sequence") {
      const starts = statement.items.map((_, i) => (i === 0 ? at : this.reserve()));
      for (const [i, item] of statement.items.entries()) this.emit(item, starts[i], starts[i + 1] ?? next);
      return;
    }
    this.scope.findings.count("statements and operands");
    this.code[at] = {
      range: statement.range,
      line: this.program.lines.position(statement.range.start).line,
      guard: undefined,
      effect: undefined,
      test: undefined,
      duration: undefined,
      children: undefined,
      next,
      otherwise: next,
      ...this.behaviour(statement, at, next),
    };
  }

  private behaviour(statement: Statement, at: number, next: number): Partial<Instruction> {
    const { scope } = this;
    switch (statement.kind) {
      case "if": {
        const body = this.branch(statement.body, next);
        const otherwise = statement.otherwise ? this.branch(statement.otherwise, next) : next;
        return { ...this.head(statement), next: body, otherwise };
      }
      case "while":
        return { ...this.head(statement), next: this.branch(statement.body, at) };
      case "sleep": {
        const duration = this.expression(statement.duration);
        this.longestSleep = Math.max(this.longestSleep, duration?.magnitude ?? 1);
        return { duration: duration?.evaluate };
      }
      case "await":
        return { guard: this.expression(statement.condition)?.evaluate, effect: compileEffect(statement.body, scope) };
      case "lock": {
        const effect = scope.findings.attempt(() => setLock(statement.target, 1, scope));
        const held = effect && this.expression(statement.target)?.evaluate;
        return { guard: held && ((state) => (held(state) === 0 ? 1 : 0)), effect };
      }
      case "parallel":
        return { children: statement.operands.map((operand) => this.child(operand, scope)) };
      case "par":
        return { children: this.expand(statement) };
      default:
        return { effect: compileEffect(statement, scope) };
    }
  }

  private head({ range, condition }: StatementOf<"if" | "while">): { range: Range; test?: Evaluate } {
    return { range: span(range, condition.range), test: this.expression(condition)?.evaluate };
  }

  private branch(body: Statement, next: number): number {
    const start = this.reserve();
    this.emit(body, start, next);
    return start;
  }

  private expand({ index, bounds, body }: StatementOf<"par">): Thread[] {
    const { low, high } = this.scope.findings.attempt(() => evaluateBounds(bounds, this.scope)) ?? { low: 0, high: 0 };
    const children: Thread[] = [];
    for (let value = low; value <= high; value++) {
      const scope = this.scope.child();
      scope.declare(index, { kind: "constant", value }, "constant", `One thread for each of ${low}..${high}.`);
      children.push(this.child(body, scope));
    }
    return children;
  }

  private child(body: Statement, scope: Scope): Thread {
    return new ThreadCompiler(this.program, scope).compile(body, this.id);
  }

  private expression(expression: Expression): Code | undefined {
    return this.scope.findings.attempt(() => compileExpression(expression, this.scope));
  }
}
