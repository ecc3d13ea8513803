// Spells out the instances of subsystems. A name that a subsystem does not define means what it does where the instance stands.
import { InputError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { didYouMean } from "../../../core/text/suggest.ts";
import { MAX_DIAGNOSTICS } from "../../../core/text/token-cursor.ts";
import { errorAt } from "../model/culprit.ts";
import type { Argument, Body, DraftElement, Instance, Subsystem, TreeDraft, Value } from "../model/tree.ts";
import { defaultOf, parametersOf, parseValue } from "../model/values/index.ts";
import { mapElementValues } from "../model/values/map-values.ts";
import { substitute } from "../model/values/substitute.ts";
import { dottedHeads, isInstance, type Outline, outlineSubsystems } from "./subsystem-outlines.ts";

export interface SpeltOut {
  /** It has no instances left. One that cannot be made is a gate without inputs. */
  readonly draft: TreeDraft;
  readonly errors: readonly Diagnostic[];
}

/** The model itself, or one instance. */
interface Scope {
  readonly outer?: Scope;
  /** What the names of its elements begin with: "Left.". */
  readonly prefix: string;
  /** The name that its first element takes. */
  readonly output?: string;
  readonly path: readonly string[];
  readonly subsystems: readonly string[];
  readonly defined: ReadonlyMap<string, DraftElement>;
  readonly bound: ReadonlyMap<string, string>;
  readonly values: ReadonlyMap<string, Value>;
}

/** It is a LimitError, before any copy is made, if there would be too many. */
export function spellOut(written: TreeDraft): SpeltOut {
  if (!written.subsystems && !written.elements.some(isInstance)) return { draft: written, errors: [] };
  return new Copier(written).run();
}

class Copier {
  private readonly written: TreeDraft;
  private readonly outlines: ReadonlyMap<string, Outline>;
  private readonly elements = new Map<string, DraftElement>();
  /** From `Left.Lost` to `Left`. */
  private readonly aliases = new Map<string, string>();
  /** By message, as each copy of a definition has its faults. */
  private readonly errors = new Map<string, Diagnostic>();

  constructor(written: TreeDraft) {
    this.written = written;
    this.outlines = outlineSubsystems(written, (error) => this.report(error));
  }

  run(): SpeltOut {
    const { subsystems: _, ...model } = this.written;
    const nothing = new Map<string, never>();
    this.copy(model, { prefix: "", path: [], subsystems: [], defined: nothing, bound: nothing, values: nothing });
    const meaning = (name: string): string => (this.elements.has(name) ? name : (this.aliases.get(name) ?? name));
    const elements = [...this.elements.values()].map((element) =>
      element.role === "event" ? element : { ...element, inputs: element.inputs.map(meaning) },
    );
    const top = model.top === undefined ? undefined : meaning(model.top);
    return { draft: { ...model, top, elements, written: this.written }, errors: [...this.errors.values()] };
  }

  private report(error: Diagnostic): void {
    if (this.errors.size < MAX_DIAGNOSTICS) this.errors.set(error.message, error);
  }

  private copy(body: Body, scope: Scope): void {
    for (const [index, statement] of body.elements.entries()) {
      const own = scope.prefix + statement.name;
      const name = (index === 0 ? scope.output : undefined) ?? own;
      if (name !== own) this.aliases.set(own, name);
      try {
        if (isInstance(statement)) this.copyInstance(statement, name, scope);
        else this.add(scope.outer ? copyOf(statement, scope) : statement, name, scope);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        for (const { message, range = statement.range } of error.diagnostics) {
          this.report(errorAt({ name, range }, `in "${statement.name}", ${message}`));
        }
        const stub = { role: "gate", kind: "or", name: statement.name, range: statement.range, inputs: [] } as const;
        if (!this.elements.has(name)) this.add(stub, name, scope);
      }
    }
  }

  private add(element: DraftElement, name: string, { outer, path, subsystems }: Scope): void {
    if (this.elements.has(name)) {
      this.report(
        errorAt({ name, range: element.range }, `"${name}" is defined twice: an instance has that name for a copy`),
      );
    } else if (outer) {
      this.elements.set(name, { ...element, name, copy: { path: [...path, element.name], subsystems } });
    } else this.elements.set(name, element);
  }

  private copyInstance(instance: Instance, name: string, outer: Scope): void {
    const { subsystem: title, arguments: given } = instance.use;
    const outline = this.outlines.get(title);
    if (!outline) {
      const known = this.written.subsystems?.map((one) => one.name) ?? [];
      const flaw = known.includes(title) ? "cannot be copied" : `is not defined${didYouMean(title, known)}`;
      throw new InputError(`the subsystem "${title}" ${flaw}`);
    }
    const { subsystem, defined } = outline;
    this.copy(subsystem, {
      outer,
      prefix: `${outer.prefix}${instance.name}.`,
      output: name,
      path: [...outer.path, instance.name],
      subsystems: [...outer.subsystems, title],
      defined,
      ...bindArguments(given, outline, outer),
    });
    // What is said of an instance goes before what is said of every output.
    const output = this.elements.get(name) as DraftElement;
    const { description = output.description ?? subsystem.description, attributes, range } = instance;
    this.elements.set(name, {
      ...output,
      range,
      ...(description && { description }),
      ...(attributes && { attributes }),
    });
  }
}

function bindArguments(given: readonly Argument[], outline: Outline, outer: Scope): Pick<Scope, "bound" | "values"> {
  const { subsystem, freeNames, freeParameters } = outline;
  const [bound, values] = [new Map<string, string>(), new Map<string, Value>()];
  for (const { name, text, range } of given) {
    if (subsystem.parameters.includes(name) || freeParameters.has(name)) {
      try {
        values.set(name, valueIn(outer, parseValue(text)));
      } catch (error) {
        throw error instanceof InputError ? new InputError(`${name}=${text}: ${error.message}`, range) : error;
      }
    } else if (freeNames.has(name)) bound.set(name, text);
    else throw new InputError(unknownArgument(name, outline), range);
  }
  for (const name of subsystem.parameters) values.set(name, values.get(name) ?? requiredDefault(subsystem, name));
  return { bound, values };
}

function unknownArgument(name: string, { subsystem, defined, freeNames, freeParameters }: Outline): string {
  if (defined.has(name)) return `"${name}" cannot be bound, as the subsystem "${subsystem.name}" defines it`;
  const hint = didYouMean(name, [...subsystem.parameters, ...freeParameters, ...freeNames]);
  return `the subsystem "${subsystem.name}" has no parameter "${name}", and uses no such name${hint}`;
}

function requiredDefault(subsystem: Subsystem, name: string): Value {
  const value = defaultOf(subsystem, name);
  if (value) return value;
  throw new InputError(`the parameter "${name}" of the subsystem "${subsystem.name}" has no value; add ${name}=VALUE`);
}

function copyOf(statement: DraftElement, scope: Scope): DraftElement {
  const element = mapElementValues(statement, (value) => valueIn(scope, value));
  return element.role === "event" ? element : { ...element, inputs: element.inputs.map((name) => nameIn(scope, name)) };
}

function valueIn(scope: Scope, value: Value): Value {
  const lookUp = (name: string, within: Scope | undefined = scope): Value | undefined =>
    within.values.get(name) ?? (within.outer && lookUp(name, within.outer));
  return parametersOf(value.expression).length === 0 ? value : substitute(value, (name) => lookUp(name));
}

function nameIn(scope: Scope, name: string): string {
  const { outer, defined, bound, prefix } = scope;
  if (!outer) return name;
  const heads = dottedHeads(name);
  if (defined.has(name) || heads.some((head) => isInstance(defined.get(head)))) return prefix + name;
  const head = [name, ...heads].find((one) => bound.has(one));
  return nameIn(outer, head === undefined ? name : bound.get(head) + name.slice(head.length));
}
