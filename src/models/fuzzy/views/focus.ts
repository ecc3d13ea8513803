import { touches } from "../../../core/source/range.ts";
import type { FormulaPart, FuzzyModel } from "../model.ts";
import { subterms } from "../terms.ts";

/** A property, and the way down its formula to one of its parts. */
export interface Focus {
  readonly property: string;
  readonly path: number[];
}

/** After an edit, the focus falls back on what is left of its path, or on the first property. */
export function settleFocus(model: FuzzyModel, focus?: Focus): (Focus & { readonly part: FormulaPart }) | undefined {
  const property = model.properties.find(({ name }) => name === focus?.property) ?? model.properties.at(0);
  if (!property) return undefined;
  const path: number[] = [];
  let part: FormulaPart = property;
  for (const index of property.name === focus?.property ? focus.path : []) {
    if (!part.parts[index]) break;
    part = part.parts[index];
    path.push(index);
  }
  return { property: property.name, path, part };
}

/** The smallest part of a property that the offset lies in. */
export function focusAt(model: FuzzyModel, offset: number): Focus | undefined {
  const property = model.properties.find(({ range }) => touches(range, offset));
  if (!property) return undefined;
  const path: number[] = [];
  for (let part: FormulaPart = property; ; part = part.parts[path[path.length - 1]]) {
    const index = part.parts.findIndex(({ range }) => touches(range, offset));
    if (index < 0) return { property: property.name, path };
    path.push(index);
  }
}

/** Up to `limit` parts, each before its own. Constants are left out, as there is nothing to see in them. */
export function outline(formula: FormulaPart, limit: number): { part: FormulaPart; path: number[] }[] {
  const rows: { part: FormulaPart; path: number[] }[] = [];
  const visit = (part: FormulaPart, path: number[]): void => {
    if (rows.length >= limit || (path.length > 0 && part.term.operator === "constant")) return;
    rows.push({ part, path });
    for (const [index, inner] of part.parts.entries()) visit(inner, [...path, index]);
  };
  visit(formula, []);
  return rows;
}

export function attributesOf({ term }: FormulaPart): number[] {
  const reads = subterms([term]).filter(({ operator }) => operator === "attribute" || operator === "label");
  return reads.map(({ value }) => value).sort((a, b) => a - b);
}
