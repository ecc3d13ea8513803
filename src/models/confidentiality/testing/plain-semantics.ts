import { LineIndex } from "../../../core/source/range.ts";
import type { Scheduling } from "../machine/create-system.ts";
import type { Step, Store } from "../machine/system.ts";
import { parseFile } from "../syntax/parse.ts";
import type { Assignment, FileSyntax, Statement, VariableDeclaration } from "../syntax/tree.ts";
import { cellOf, evaluate, type PlainGraph, unfold } from "./plain-graph.ts";

/** What a thread still has to do: a stack of statements, under either a sleep's count or its running children. */
interface Task {
  readonly id: number;
  readonly indexes: Store;
  /** By offset and kind, which is shorter to compare than the tree. */
  readonly todo: readonly string[];
  readonly left?: number;
  readonly children?: readonly Task[];
}

interface Configuration {
  readonly store: Store;
  readonly memory: Store;
  readonly main: Task;
}

/** The semantics of docs/confidentiality/reference.md by rewriting, for models without constants and errors. */
export function plainGraph(text: string, scheduling: Scheduling): PlainGraph {
  const interpreter = new Interpreter(text, scheduling);
  return interpreter.syntax.program ? interpreter.program(interpreter.syntax.program) : interpreter.structure();
}

class Interpreter {
  readonly syntax: FileSyntax;
  private readonly lines: LineIndex;
  private readonly scheduling: Scheduling;
  private readonly ranges = new Map<string, number[]>();
  private readonly statements = new Map<string, Statement>();
  private readonly numbers = new Map<string, number>();
  private readonly stores: Store[];
  private readonly low: string[];

  constructor(text: string, scheduling: Scheduling) {
    this.syntax = parseFile(text).syntax;
    this.lines = new LineIndex(text);
    this.scheduling = scheduling;
    const declarations = this.syntax.declarations as VariableDeclaration[];
    this.stores = this.declare(declarations);
    this.low = Object.keys(this.declare(declarations.filter(({ kind }) => kind === "low"))[0]);
  }

  structure(): PlainGraph {
    const states = this.syntax.states.map(({ name, values, init, successors, range }) => ({
      name: name.text,
      store: { ...this.stores[0], ...Object.fromEntries(values.map((v) => [v.name.text, evaluate(v.value, {})])) },
      line: this.lines.position(range.start).line,
      isInitial: init !== undefined,
      names: successors.slice(0, this.scheduling.scheduler === "leftmost" ? 1 : undefined).map(({ text }) => text),
    }));
    const initial = states.filter(({ isInitial }) => isInitial);
    return unfold(this.low, initial, ({ names }) =>
      states
        .filter(({ name }) => names.includes(name))
        .map((to) => ({ to, step: { thread: null, line: to.line, store: to.store, state: to.name } })),
    );
  }

  program(body: Statement): PlainGraph {
    this.number(body, {});
    const written = this.syntax.schedulers.find(({ name }) => name.text === this.scheduling.scheduler);
    const memory = written ? this.declare(written.memory)[0] : { current: -1, left: 0 };
    const main = this.settle({ id: 0, indexes: {}, todo: [this.keyOf(body)] });
    const starts = this.stores.map((store) => ({ store, memory, main }));
    return unfold(this.low, starts, (from) => this.successors(from));
  }

  private declare(declarations: readonly VariableDeclaration[]): Store[] {
    let stores: Store[] = [{}];
    for (const { items, bounds, initial } of declarations) {
      const range = bounds ? between(evaluate(bounds.low, {}), evaluate(bounds.high, {})) : [0, 1];
      for (const { name, index } of items) {
        for (const cell of index ? between(0, evaluate(index, {}) - 1).map((i) => `${name.text}[${i}]`) : [name.text]) {
          this.ranges.set(cell, range);
          const values = initial ? [evaluate(initial, {})] : range;
          stores = stores.flatMap((store) => values.map((value) => ({ ...store, [cell]: value })));
        }
      }
    }
    return stores;
  }

  private keyOf(statement: Statement): string {
    const key = `${statement.range.start}-${statement.range.end}${statement.kind}`;
    this.statements.set(key, statement);
    return key;
  }

  private operands(statement: Statement, indexes: Store): { body: Statement; indexes: Store; key: string }[] {
    const operand = (body: Statement, bound: Store) => ({
      body,
      indexes: bound,
      key: JSON.stringify([body.range, bound]),
    });
    if (statement.kind === "parallel") return statement.operands.map((body) => operand(body, indexes));
    if (statement.kind !== "par") return [];
    const values = between(evaluate(statement.bounds.low, indexes), evaluate(statement.bounds.high, indexes));
    return values.map((value) => operand(statement.body, { ...indexes, [statement.index.text]: value }));
  }

  private number(statement: Statement, indexes: Store): void {
    for (const operand of this.operands(statement, indexes)) {
      this.numbers.set(operand.key, this.numbers.size + 1);
      this.number(operand.body, operand.indexes);
    }
    if (statement.kind === "sequence") for (const item of statement.items) this.number(item, indexes);
    if (statement.kind === "if" || statement.kind === "while") this.number(statement.body, indexes);
    if (statement.kind === "if" && statement.otherwise) this.number(statement.otherwise, indexes);
  }

  /** Does all that takes no step: it opens blocks, and starts and joins threads. */
  private settle(task: Task): Task {
    const { id, indexes, todo, children } = task;
    if (children)
      return children.some((child) => child.todo.length > 0) ? task : this.settle({ id, indexes, todo: todo.slice(1) });
    const statement = this.statements.get(todo[0]);
    if (statement?.kind === "sequence") {
      return this.settle({ id, indexes, todo: [...statement.items.map((item) => this.keyOf(item)), ...todo.slice(1)] });
    }
    const started = (statement ? this.operands(statement, indexes) : []).map((operand) =>
      this.settle({
        id: this.numbers.get(operand.key) as number,
        indexes: operand.indexes,
        todo: [this.keyOf(operand.body)],
      }),
    );
    return started.length > 0 ? { id, indexes, todo, children: started } : task;
  }

  private assign(store: Store, { target, value }: Assignment, others: Store): Store {
    const values = { ...others, ...store };
    const cell = cellOf(target, values);
    const range = this.ranges.get(cell) as number[];
    return { ...store, [cell]: range.at((evaluate(value, values) - range[0]) % range.length) as number };
  }

  private perform(statement: Statement | undefined, store: Store, indexes: Store): Store {
    const values = { ...store, ...indexes };
    switch (statement?.kind) {
      case "assign":
        return this.assign(store, statement, indexes);
      case "lock":
      case "unlock":
        return { ...store, [cellOf(statement.target, values)]: Number(statement.kind === "lock") };
      case "atomic":
      case "await":
        return this.perform(statement.body, store, indexes);
      case "sequence":
        return statement.items.reduce((current, item) => this.perform(item, current, indexes), store);
      case "if":
        return this.perform(
          evaluate(statement.condition, values) ? statement.body : statement.otherwise,
          store,
          indexes,
        );
      default:
        return store;
    }
  }

  private moves(task: Task, store: Store): { step: Step; task: Task }[] {
    const { id, indexes, todo, children } = task;
    if (children) {
      return children.flatMap((child, i) =>
        this.moves(child, store).map((move) => ({
          ...move,
          task: this.settle({ ...task, children: children.with(i, move.task) }),
        })),
      );
    }
    const statement = this.statements.get(todo[0]);
    const values = { ...store, ...indexes };
    if (!statement || (statement.kind === "await" && !evaluate(statement.condition, values))) return [];
    if (statement.kind === "lock" && evaluate(statement.target, values)) return [];
    const move = (first: (Statement | undefined)[], after = store, left?: number) => ({
      step: { thread: id, line: this.lines.position(statement.range.start).line, store: after },
      task: this.settle({
        id,
        indexes,
        todo: [...first.flatMap((s) => (s ? this.keyOf(s) : [])), ...todo.slice(1)],
        left,
      }),
    });
    if (statement.kind === "if")
      return [move([evaluate(statement.condition, values) ? statement.body : statement.otherwise])];
    if (statement.kind === "while")
      return [move(evaluate(statement.condition, values) ? [statement.body, statement] : [])];
    const left = statement.kind === "sleep" ? (task.left ?? evaluate(statement.duration, values)) - 1 : 0;
    return [left > 0 ? move([statement], store, left) : move([], this.perform(statement, store, indexes))];
  }

  private successors({ store, memory, main }: Configuration): { step: Step; to: Configuration }[] {
    const moves = this.moves(main, store);
    const enabled = moves.map(({ step }) => step.thread as number).sort((a, b) => a - b);
    const offers = enabled.length > 0 ? this.offers(enabled, store, memory) : new Map<number, Store>();
    return moves.flatMap(({ step, task }) => {
      const remembered = offers.get(step.thread as number);
      return remembered ? [{ step, to: { store: step.store, memory: remembered, main: task } }] : [];
    });
  }

  /** The threads offered, each with the memory after its step. */
  private offers(enabled: number[], store: Store, memory: Store): Map<number, Store> {
    const { scheduler, quantum = 1 } = this.scheduling;
    if (scheduler === "leftmost") return new Map([[enabled[0], memory]]);
    if (scheduler === "round-robin") {
      const { current, left } = memory;
      if (left > 0 && enabled.includes(current)) return new Map([[current, { current, left: left - 1 }]]);
      const next = enabled.find((thread) => thread > current) ?? enabled[0];
      return new Map([[next, { current: next, left: quantum - 1 }]]);
    }
    const values = { ...store, ...memory, ...Object.fromEntries(enabled.map((thread) => [`enabled(${thread})`, 1])) };
    for (const { condition, threads, updates } of this.syntax.schedulers.find(({ name }) => name.text === scheduler)
      ?.rules ?? []) {
      const named = enabled.filter(
        (id) => threads === "any" || threads.some((thread) => evaluate(thread, values) === id),
      );
      if (named.length === 0 || (condition && !evaluate(condition, values))) continue;
      const after = (chosen: number): Store =>
        updates.reduce((m, update) => this.assign(m, update, { ...values, chosen }), memory);
      return new Map(named.map((thread) => [thread, after(thread)]));
    }
    return new Map(enabled.map((thread) => [thread, memory]));
  }
}

function between(low: number, high: number): number[] {
  return Array.from({ length: high - low + 1 }, (_, i) => low + i);
}
