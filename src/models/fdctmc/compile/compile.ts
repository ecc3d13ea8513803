import { formatCount } from "../../../core/format.ts";
import type { GivenConstants } from "../../../core/given-constants.ts";
import { delayLaw } from "../../../core/markov/fixed-delay/delay-law.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError, LimitError, throwIfErrors } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { didYouMean } from "../../../core/text/suggest.ts";
import { MAX_DIAGNOSTICS } from "../../../core/text/token-cursor.ts";
import {
  type Instance,
  isClock,
  type Model,
  type ModelEvent,
  NONE,
  type RewardItem,
  type Rewards,
  type Variable,
} from "../model.ts";
import { builtInLabels, initialStates } from "../states/initial-states.ts";
import { parseFile } from "../syntax/parse.ts";
import {
  DISCRETE_TYPES,
  type EventSyntax,
  type FileSyntax,
  junctsOf,
  type Name,
  PLAIN_TYPES,
  type RewardsSyntax,
  type VariableSyntax,
} from "../syntax/tree.ts";
import { alreadyDeclared, NO_RENAMING, type Renaming, Scope } from "../terms/scope.ts";
import type { Term } from "../terms/term.ts";
import { CommandCompiler } from "./compile-command.ts";
import { givenValues } from "./given-constants.ts";
import { declaredName, instantiate } from "./instances.ts";

/** Renaming multiplies commands, so the size of the file does not bound them. */
const MAX_COMMANDS = 200_000;
const MAX_BOUND = 2 ** 30;

interface DeclaredVariable {
  readonly name: string;
  readonly module: number;
  readonly syntax: VariableSyntax;
  readonly renaming: Renaming;
}

/** Throws an InputError with every fault of the first pass that finds any. */
export function readModel(text: string, constants: GivenConstants = {}, context?: Context): Model {
  const syntax = parseFile(text, context);
  throwIfErrors(syntax.diagnostics);
  return new ModelCompiler(syntax, context).compile(constants);
}

class ModelCompiler {
  private readonly syntax: FileSyntax;
  private readonly scope: Scope;
  private readonly context?: Context;
  /** By place and message: the copies of a module and the uses of a definition repeat its faults. */
  private readonly faults = new Map<string, Diagnostic>();
  private readonly warnings: Diagnostic[];

  constructor(syntax: FileSyntax, context?: Context) {
    this.syntax = syntax;
    this.context = context;
    this.scope = new Scope(context);
    this.warnings = [...syntax.warnings];
  }

  compile(constants: GivenConstants): Model {
    const { syntax, scope, warnings } = this;
    const instances = this.instantiateModules();
    const declared = this.declareNames(instances, constants);
    this.endPass();
    this.each([...syntax.constants, ...syntax.formulas], ({ name }) => scope.checkDefinition(name));
    const ranges = this.each(declared, (variable) => this.compileVariable(variable));
    const events = this.compileEvents(instances);
    this.endPass();
    const start = this.compileStart(ranges, events);
    const variables = start ? this.startingAt(start, ranges) : ranges;
    const compiler = new CommandCompiler(scope, variables, events);
    const modules = instances.map((instance, module) => ({
      ...instance,
      name: instance.syntax.name.text,
      commands: this.each(instance.body.commands, (command) => compiler.compile(command, instance, module)),
    }));
    const labels = new Map(
      this.each(syntax.labels, ({ name, value }) => [name.text, scope.compileAs(value, "bool", "a label")] as const),
    );
    const rewards = syntax.rewards.map((structure) => this.compileRewards(structure, compiler.actions));
    this.endPass();
    const actions = [...compiler.actions.keys()];
    const isDiscrete = DISCRETE_TYPES.includes(syntax.types[0].text);
    const model = { syntax, scope, isDiscrete, start, variables, events, actions, modules, labels, rewards, warnings };
    scope.labels = new Map([...builtInLabels(model), ...labels]);
    return model;
  }

  private compileStart(variables: readonly Variable[], events: readonly ModelEvent[]): Term[] | undefined {
    const [condition, second] = this.syntax.starts;
    if (!condition) return undefined;
    if (second) throw new InputError("init is given twice: keep one init…endinit", second.range);
    const own = variables.find(({ syntax }) => syntax.initial);
    if (own) throw new InputError(`init is given twice: by init…endinit, and for ${own.name}`, own.syntax.range);
    if (events.some(isClock)) {
      throw new InputError(
        "init…endinit is not supported with clocks; give each variable its own init",
        condition.range,
      );
    }
    return junctsOf(condition, "&").map((part) => this.scope.compileAs(part, "bool", "the condition of init"));
  }

  private startingAt(start: readonly Term[], variables: readonly Variable[]): Variable[] {
    const [first] = initialStates({ start, variables }, this.context);
    if (first) return variables.map((variable, i) => ({ ...variable, initial: first[i] }));
    throw new InputError(
      "no initial state: no values of the variables meet this condition",
      this.syntax.starts[0].range,
    );
  }

  /** Maps the items, and records the faults of those that it leaves out. */
  private each<Item, Output>(items: readonly Item[], work: (item: Item) => Output): Output[] {
    return items.flatMap((item) => {
      this.context?.checkpoint();
      if (this.faults.size >= MAX_DIAGNOSTICS) return [];
      try {
        return [work(item)];
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        for (const fault of error.diagnostics) this.faults.set(`${fault.range?.start} ${fault.message}`, fault);
        return [];
      }
    });
  }

  private endPass(): void {
    throwIfErrors([...this.faults.values()].sort((a, b) => (a.range?.start ?? 0) - (b.range?.start ?? 0)));
  }

  private checkDistinct(what: string, names: readonly (Name | undefined)[]): void {
    const seen = new Set<string>();
    this.each(names, (name) => {
      if (name && seen.has(name.text)) throw alreadyDeclared(`${what} ${name.text}`, name.range);
      if (name) seen.add(name.text);
    });
  }

  private instantiateModules(): Instance[] {
    const { modules } = this.syntax;
    const byName = new Map(modules.toReversed().map((module) => [module.name.text, module]));
    let size = 0;
    return this.each(modules, (module) => {
      const instance = instantiate(module, byName);
      size += instance.body.commands.length + instance.renaming.size;
      if (size <= MAX_COMMANDS) return instance;
      throw new LimitError("size", `size limit: more than ${formatCount(MAX_COMMANDS)} commands; try a smaller model`);
    });
  }

  private declareNames(instances: readonly Instance[], given: GivenConstants): DeclaredVariable[] {
    const { syntax, scope } = this;
    this.each(syntax.types.slice(1), ({ range }) => {
      throw alreadyDeclared("the model type", range);
    });
    const namesOf = (items: readonly { name?: Name }[]): (Name | undefined)[] => items.map(({ name }) => name);
    this.checkDistinct("module", namesOf(syntax.modules));
    this.checkDistinct("label", namesOf(syntax.labels));
    this.checkDistinct("reward structure", namesOf(syntax.rewards));
    const values = givenValues(syntax.constants, given);
    this.each(syntax.constants, (constant) => {
      const { text, range } = constant.name;
      scope.declare(text, range, { kind: "constant", syntax: constant, value: values.get(text) ?? constant.value });
    });
    this.each(syntax.formulas, ({ name, value }) => scope.declare(name.text, name.range, { kind: "formula", value }));
    const declared: DeclaredVariable[] = [];
    const declare = (variable: VariableSyntax, module: number, instance?: Instance): void => {
      const [name, range] = instance
        ? declaredName(instance, variable.name)
        : [variable.name.text, variable.name.range];
      scope.declare(name, range, { kind: "variable", index: declared.length, type: variable.type });
      declared.push({ name, module, syntax: variable, renaming: instance?.renaming ?? NO_RENAMING });
    };
    this.each(syntax.globals, (variable) => declare(variable, NONE));
    for (const [module, instance] of instances.entries()) {
      this.each(instance.body.variables, (variable) => declare(variable, module, instance));
    }
    return declared;
  }

  private compileVariable({ name, module, syntax, renaming }: DeclaredVariable): Variable {
    const { scope } = this;
    const bounds = syntax.bounds?.map((bound) => scope.constantValue(bound, "int", `a bound of ${name}`, renaming));
    const [low, high] = bounds ?? (syntax.type === "bool" ? [0, 1] : [1 - MAX_BOUND, MAX_BOUND - 1]);
    if (low > high) throw new InputError(`${name} is out of range: its range ${low}..${high} is empty`, syntax.range);
    if (Math.max(-low, high) >= MAX_BOUND) {
      throw new InputError(
        `${name} is out of range: its bounds must lie within ±${formatCount(MAX_BOUND - 1)}`,
        syntax.range,
      );
    }
    const role = `the initial value of ${name}`;
    const initial = syntax.initial
      ? scope.constantValue(syntax.initial, syntax.type, role, renaming)
      : (bounds?.[0] ?? 0);
    if (initial < low || initial > high) {
      throw new InputError(`${name} is out of range: it starts at ${initial}, outside ${low}..${high}`, syntax.range);
    }
    return { name, isBoolean: syntax.type === "bool", low, high, initial, module, syntax };
  }

  private compileEvents(instances: readonly Instance[]): ModelEvent[] {
    const [type] = this.syntax.types;
    const seen = new Set<string>();
    const compileEvent = (syntax: EventSyntax, instance: Instance, module: number): ModelEvent => {
      const [name, range] = declaredName(instance, syntax.name);
      if (PLAIN_TYPES.includes(type.text)) {
        const message = `event ${name} is not supported in a ${type.text} model; change the model type to fdctmc`;
        const edits = [{ range: type.range, text: "fdctmc" }];
        // The weights of a dtmc would turn into rates.
        const fix = DISCRETE_TYPES.includes(type.text) ? undefined : { title: "Change the type to fdctmc", edits };
        throw new InputError([{ severity: "error", message: `syntax error: ${message}`, range, fix }]);
      }
      if (seen.has(name)) throw alreadyDeclared(`event ${name}`, range);
      seen.add(name);
      if (syntax.law) {
        const parameters = syntax.law.parameters.map((parameter) =>
          this.scope.constantValue(parameter, "double", `a parameter of ${name}`, instance.renaming),
        );
        const law = delayLaw(syntax.law.name, parameters);
        if (typeof law === "string") throw new InputError(`invalid parameters of ${name}: ${law}`, syntax.law.range);
        return { name, isFixed: false, law, module, syntax };
      }
      const role = `the ${syntax.isFixed ? "delay" : "rate"} of ${name}`;
      const value = syntax.value && this.scope.constantValue(syntax.value, "double", role, instance.renaming);
      return { name, isFixed: syntax.isFixed, value, module, syntax };
    };
    return instances.flatMap((instance, module) =>
      this.each(instance.body.events, (event) => compileEvent(event, instance, module)),
    );
  }

  private compileRewards(structure: RewardsSyntax, actions: ReadonlyMap<string, number>): Rewards {
    const rates: RewardItem[] = [];
    const impulses = new Map<number, RewardItem[]>();
    this.each(structure.items, (syntax) => {
      const { isImpulse, action, guard, value } = syntax;
      const item = {
        guard: this.scope.compileAs(guard, "bool", "a guard"),
        value: this.scope.compileAs(value, "double", "a cost"),
        syntax,
      };
      const index = actions.get(action?.text ?? "");
      if (!isImpulse) rates.push(item);
      else if (index !== undefined) {
        if (!impulses.has(index)) impulses.set(index, []);
        impulses.get(index)?.push(item);
      } else if (action && this.warnings.length < MAX_DIAGNOSTICS) {
        const message = `no command has the action ${action.text}, so this cost is never paid${didYouMean(action.text, actions.keys())}`;
        this.warnings.push({ severity: "warning", message, range: action.range });
      }
    });
    return { name: structure.name?.text, syntax: structure, rates, impulses };
  }
}
