import type { FaultTree, Lifetime, Matrix, ProbabilityFormula, TreeElement } from "../tree.ts";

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
    const { probability, ...link } = element;
    return probability === undefined ? link : { ...link, probability: convert(probability) };
  }
  const { lifetime, dormancy, repair, ...event } = element;
  return {
    ...event,
    lifetime: mapLifetime(lifetime, convert),
    ...(dormancy !== undefined && { dormancy: convert(dormancy) }),
    ...(repair !== undefined && { repair: convert(repair) }),
  };
}

export function valuesOf<V, Ref>(element: TreeElement<V, Ref>): V[] {
  const values: V[] = [];
  mapElementValues(element, (value) => values.push(value));
  return values;
}

function mapLifetime<From, To>(lifetime: Lifetime<From>, convert: (value: From) => To): Lifetime<To> {
  const mapMatrix = (matrix: Matrix<From>): Matrix<To> => matrix.map((row) => row.map((entry) => convert(entry)));
  switch (lifetime.kind) {
    case "exponential":
    case "erlang":
      return { ...lifetime, rate: convert(lifetime.rate) };
    case "probability":
      return { kind: "probability", probability: convert(lifetime.probability) };
    case "weibull":
      return { kind: "weibull", shape: convert(lifetime.shape), scale: convert(lifetime.scale) };
    case "lognormal":
      return { kind: "lognormal", mean: convert(lifetime.mean), stddev: convert(lifetime.stddev) };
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
  }
}

function mapFormula<From, To>(formula: ProbabilityFormula<From>, convert: (value: From) => To): ProbabilityFormula<To> {
  if (formula.kind === "time") return formula;
  if (formula.kind === "value") return { kind: "value", value: convert(formula.value) };
  return { ...formula, operands: formula.operands.map((operand) => mapFormula(operand, convert)) };
}
