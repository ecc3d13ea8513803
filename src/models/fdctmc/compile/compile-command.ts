import { InputError } from "../../../core/runtime/errors.ts";
import {
  type Assignment,
  type Branch,
  type Command,
  type Instance,
  type ModelEvent,
  NO_ACTION,
  NONE,
  type Variable,
} from "../model.ts";
import { type AssignmentSyntax, type BranchSyntax, type CommandSyntax, type Name, SLAVE } from "../syntax/tree.ts";
import { type Scope, unknownName } from "../terms/scope.ts";
import { constantTerm } from "../terms/term.ts";
import { renamed } from "./instances.ts";

const UNIT_WEIGHT = constantTerm("double", 1);

export class CommandCompiler {
  /** Numbered as they are met. */
  readonly actions = new Map([["", NO_ACTION]]);
  private readonly scope: Scope;
  private readonly variables: readonly Variable[];
  private readonly events: readonly ModelEvent[];
  private readonly eventIndex: ReadonlyMap<string, number>;

  constructor(scope: Scope, variables: readonly Variable[], events: readonly ModelEvent[]) {
    this.scope = scope;
    this.variables = variables;
    this.events = events;
    this.eventIndex = new Map(events.map(({ name }, index) => [name, index]));
  }

  compile(syntax: CommandSyntax, instance: Instance, module: number): Command {
    const actionName = syntax.action ? renamed(instance, syntax.action) : "";
    const action = this.actions.get(actionName) ?? this.actions.size;
    this.actions.set(actionName, action);
    const guard = this.scope.compileAs(syntax.guard, "bool", "a guard", instance.renaming);
    const isSlave = syntax.event?.text === SLAVE;
    const event = syntax.event && !isSlave ? this.ownEvent(syntax.event, instance, module) : NONE;
    const branches = syntax.branches.map((branch) => this.compileBranch(branch, instance, module));
    return { module, action, event, isSlave, guard, branches, syntax };
  }

  private ownEvent(written: Name, instance: Instance, module: number): number {
    const name = renamed(instance, written);
    const index = this.eventIndex.get(name);
    if (index === undefined) throw unknownName("event", name, this.eventIndex.keys(), written.range);
    if (this.events[index].module === module) return index;
    const message = `unknown event ${name} in this module: ${name} belongs to another module; share an action with it`;
    throw new InputError(message, written.range);
  }

  private compileBranch(syntax: BranchSyntax, instance: Instance, module: number): Branch {
    const role = "a rate or probability";
    const weight = syntax.weight ? this.scope.compileAs(syntax.weight, "double", role, instance.renaming) : UNIT_WEIGHT;
    const assignments = syntax.assignments.map((assignment) => this.compileAssignment(assignment, instance, module));
    const written = new Set<number>();
    for (const { variable, range } of assignments) {
      if (written.has(variable)) throw new InputError(`${this.variables[variable].name} is updated twice`, range);
      written.add(variable);
    }
    return { weight, assignments };
  }

  private compileAssignment(syntax: AssignmentSyntax, instance: Instance, module: number): Assignment {
    const { range } = syntax.variable;
    const name = renamed(instance, syntax.variable);
    const meaning = this.scope.meanings.get(name);
    if (!meaning) throw unknownName("identifier", name, this.scope.meanings.keys(), range);
    if (meaning.kind !== "variable")
      throw new InputError(`type error: ${name} is a ${meaning.kind}, not a variable`, range);
    const owner = this.variables[meaning.index].module;
    if (owner !== NONE && owner !== module) {
      throw new InputError(
        `${name} belongs to another module; a module writes only its own variables and globals`,
        range,
      );
    }
    const value = this.scope.compileAs(syntax.value, meaning.type, `the new value of ${name}`, instance.renaming);
    return { variable: meaning.index, value, range: syntax.range };
  }
}
