import { InputError } from "../../../../core/runtime/errors.ts";
import type { Range } from "../../../../core/source/range.ts";
import { didYouMean } from "../../../../core/text/suggest.ts";
import type { Defaults, Value } from "../tree.ts";
import { evaluate, parametersOf } from "./evaluate.ts";

interface Parameters {
  readonly parameters: readonly string[];
  readonly defaults?: Defaults;
}

/** The value that a tree or a draft gives to a parameter, which may well be called `constructor`. */
export function defaultOf({ defaults }: Pick<Parameters, "defaults">, name: string): Value | undefined {
  return defaults && Object.hasOwn(defaults, name) ? defaults[name] : undefined;
}

/** The fields of a draft for these declarations. */
export function declare(declared: Iterable<readonly [name: string, value: Value | undefined]>): Parameters {
  const all = [...declared];
  const valued = all.filter((entry): entry is [string, Value] => entry[1] !== undefined);
  return { parameters: all.map(([name]) => name), ...(valued.length > 0 && { defaults: Object.fromEntries(valued) }) };
}

export function checkDefault(name: string, value: Value, range?: Range): Value {
  const [other] = parametersOf(value.expression);
  if (other) throw new InputError(`the value of the parameter "${name}" must be a number, and names "${other}"`, range);
  try {
    evaluate(value);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`in the parameter "${name}", ${error.message}`, range) : error;
  }
  return value;
}

export function checkDeclared({ parameters }: Parameters, name: string): void {
  if (!parameters.includes(name)) throw new InputError(`unknown parameter "${name}"${didYouMean(name, parameters)}`);
}

/** The same tree, as if its file gave no value to these parameters. */
export function leaveOpen<Tree extends Parameters>(tree: Tree, names: readonly string[]): Tree {
  for (const name of names) checkDeclared(tree, name);
  if (!tree.defaults || names.length === 0) return tree;
  const kept = Object.entries(tree.defaults).filter(([name]) => !names.includes(name));
  return { ...tree, defaults: Object.fromEntries(kept) };
}
