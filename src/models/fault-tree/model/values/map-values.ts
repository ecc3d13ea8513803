import { EVENT_KEYS, type Keys, LINK_KEYS, lifetimeRow } from "../keys.ts";
import type { BasicEvent, FaultTree, Lifetime, Link, Matrix, ProbabilityFormula, TreeElement } from "../tree.ts";

/** The same tree over another kind of number. */
export function mapValues<From, To>(
  tree: FaultTree<From>,
  convert: (value: From, element: TreeElement<From>) => To,
): FaultTree<To> {
  const elements = tree.elements.map((element) => mapElementValues(element, (value) => convert(value, element)));
  return { ...tree, elements };
}

export function mapElementValues<From, To, Ref>(
  element: TreeElement<From, Ref>,
  convert: (value: From) => To,
): TreeElement<To, Ref> {
  if (element.role === "gate") return element;
  if (element.role === "link") {
    const { erlang, commonCause } = element;
    return {
      ...(mapKeys(element, LINK_KEYS, convert) as Link<To, Ref>),
      ...(erlang && { erlang: { ...erlang, rate: convert(erlang.rate) } }),
      ...(commonCause && { commonCause: { ...commonCause, factors: commonCause.factors.map((one) => convert(one)) } }),
    };
  }
  const lifetime = mapLifetime(element.lifetime, convert);
  return { ...(mapKeys(element, EVENT_KEYS, convert) as BasicEvent<To>), lifetime };
}

function mapKeys<From>(holder: object, keys: Keys, convert: (value: From) => unknown): object {
  const mapped: Record<string, unknown> = { ...holder };
  for (const field in keys) {
    if (mapped[field] !== undefined && keys[field].domain !== "count") mapped[field] = convert(mapped[field] as From);
  }
  return mapped;
}

export function valuesOf<V, Ref>(element: TreeElement<V, Ref>): V[] {
  const values: V[] = [];
  mapElementValues(element, (value) => values.push(value));
  return values;
}

function mapLifetime<From, To>(lifetime: Lifetime<From>, convert: (value: From) => To): Lifetime<To> {
  const mapMatrix = (matrix: Matrix<From>): Matrix<To> => matrix.map((row) => row.map((entry) => convert(entry)));
  switch (lifetime.kind) {
    case "phase-type": {
      const { generator, dormant } = lifetime;
      return {
        kind: "phase-type",
        generator: mapMatrix(generator),
        ...(dormant && { dormant: { ...dormant, generator: mapMatrix(dormant.generator) } }),
      };
    }
    case "formula":
      return { kind: "formula", formula: mapFormula(lifetime.formula, convert) };
    default:
      return mapKeys(lifetime, lifetimeRow(lifetime).keys, convert) as Lifetime<To>;
  }
}

export function mapFormula<From, To>(
  formula: ProbabilityFormula<From>,
  convert: (value: From) => To,
): ProbabilityFormula<To> {
  if (formula.kind === "time") return formula;
  if (formula.kind === "value") return { kind: "value", value: convert(formula.value) };
  return { ...formula, operands: formula.operands.map((operand) => mapFormula(operand, convert)) };
}
