import { InputError } from "../../../core/runtime/errors.ts";
import type { Range } from "../../../core/source/range.ts";
import type { Instance } from "../model.ts";
import type { ModuleSyntax, Name } from "../syntax/tree.ts";
import { alreadyDeclared, NO_RENAMING, type Renaming, unknownName } from "../terms/scope.ts";

/** Follows a module's chain of copies down to the one that has a body. */
export function instantiate(syntax: ModuleSyntax, modules: ReadonlyMap<string, ModuleSyntax>): Instance {
  let [body, renaming] = [syntax, NO_RENAMING];
  for (const seen = new Set([body]); body.copy; seen.add(body)) {
    const { base, renames } = body.copy;
    const next = modules.get(base.text);
    if (!next) throw unknownName("module", base.text, modules.keys(), base.range);
    if (seen.has(next)) throw new InputError(`cyclic definition of ${base.text}`, base.range);
    [body, renaming] = [next, compose(renames, renaming)];
  }
  return { syntax, body, renaming };
}

function compose(first: readonly (readonly [Name, Name])[], second: Renaming): Renaming {
  const composed = new Map(second);
  const replaced = new Set<string>();
  for (const [from, to] of first) {
    if (replaced.has(from.text)) throw alreadyDeclared(`a new name for ${from.text}`, from.range);
    replaced.add(from.text);
    composed.set(from.text, second.get(to.text) ?? to.text);
  }
  return composed;
}

export function renamed({ renaming }: Instance, name: Name): string {
  return renaming.get(name.text) ?? name.text;
}

/** The name under which an instance declares one of its body's variables or events, and the place that says so. */
export function declaredName(instance: Instance, name: Name): [name: string, range: Range] {
  const { syntax, renaming } = instance;
  if (!syntax.copy) return [name.text, name.range];
  const newName = renaming.get(name.text);
  if (newName === undefined) {
    const message = `${name.text} is already declared; module ${syntax.name.text} must give it a new name`;
    throw new InputError(message, syntax.name.range);
  }
  return [newName, (syntax.copy.renames.find(([, to]) => to.text === newName)?.[1] ?? syntax.name).range];
}
