import type { Range } from "../../core/source/range.ts";
import type { Point } from "../../core/text/layout-comment.ts";
import type { Term, Terms } from "./terms.ts";

export const MAX_PRECISION = 16;

export interface Attribute {
  readonly name: string;
  /** The declared numerator. In a program graph, an attribute without one starts with any value. */
  readonly start?: number;
}

/** A location of a program graph, or a state of a Kripke structure. */
export interface Location {
  readonly name: string;
  readonly range: Range;
  readonly position?: Point;
  /** The numerators after `with`, by attribute. */
  readonly labels: ReadonlyMap<number, number>;
}

export interface Initial {
  readonly location: number;
  readonly guard: Term;
  /** Of the keyword. */
  readonly range: Range;
}

export interface Update {
  readonly attribute: number;
  readonly value: Term;
}

export interface Edge {
  readonly source: number;
  readonly target: number;
  readonly guard: Term;
  readonly updates: readonly Update[];
}

/** A piece of a formula as it was written. */
export interface FormulaPart {
  readonly term: Term;
  readonly range: Range;
  readonly parts: readonly FormulaPart[];
}

export interface Property extends FormulaPart {
  readonly name: string;
}

export interface FuzzyModel {
  readonly precision: number;
  readonly terms: Terms;
  readonly isKripke: boolean;
  readonly attributes: readonly Attribute[];
  readonly locations: readonly Location[];
  readonly initials: readonly Initial[];
  readonly edges: readonly Edge[];
  readonly properties: readonly Property[];
}

/** The location's number, then the numerator of each of the `storedAttributes`. */
export type State = Int32Array;

/** In the Kripke form the location fixes all attributes, so a state holds none. */
export function storedAttributes(model: FuzzyModel): readonly Attribute[] {
  return model.isKripke ? [] : model.attributes;
}

export function labelOf(model: FuzzyModel, location: number, attribute: number): number {
  return model.locations[location].labels.get(attribute) ?? model.attributes[attribute].start ?? 0;
}

export function attributeValue(model: FuzzyModel, state: State, attribute: number): number {
  return model.isKripke ? labelOf(model, state[0], attribute) : state[1 + attribute];
}
