// Open-PSA's <define-CCF-group>, as a `ccf` link over members that all have its distribution.
import { rangeOf } from "../../../../core/source/range.ts";
import type { CommonCause, Link, ProbabilityFormula, Value } from "../../model/tree.ts";
import { type Definition, membersOf } from "./definitions.ts";
import { decimalValue, type ExpressionReader } from "./expressions.ts";
import { type Findings, withQuotes } from "./findings.ts";
import { readNotes } from "./notes.ts";
import { attributeOf, tagRange, type XmlElement } from "./xml.ts";

export const GROUP_MODELS: Readonly<Record<CommonCause["model"], string>> = {
  beta: "beta-factor",
  mgl: "MGL",
  alpha: "alpha-factor",
  phi: "phi-factor",
};
const PARTS = ["members", "distribution", "factors", "factor"];

export function lowestLevel(model: CommonCause["model"], members: number): number {
  return model === "beta" ? members : model === "mgl" ? 2 : 1;
}

export interface Group {
  /** Without its inputs. */
  readonly link: Link<Value, string>;
  readonly distribution?: ProbabilityFormula<Value>;
}

export function readGroup(definition: Definition, findings: Findings, expressions: ExpressionReader): Group {
  const { name, element } = definition;
  const link = { role: "link", kind: "ccf", name, range: rangeOf(element), inputs: [], ...readNotes(element) } as const;
  const refuse = (cause: string, at = element): Group =>
    findings.refuse(`the CCF group "${name}" ${cause}`, tagRange(at)) ?? { link };
  const children = findings.contentOf(element);
  for (const child of children) if (!PARTS.includes(child.tag)) findings.refuseTag(child, `in <${element.tag}>`, PARTS);
  const written = findings.required(element, "model")?.value;
  const model = (Object.keys(GROUP_MODELS) as CommonCause["model"][]).find((one) => GROUP_MODELS[one] === written);
  if (!model) return refuse(`has the model "${written}"; use ${Object.values(GROUP_MODELS).join(", ")}`);
  const size = membersOf(element).length;
  if (size < 2) return refuse("needs two members or more");
  const [given, second] = children.filter(({ tag }) => tag === "distribution");
  if (!given || second) return refuse("needs one <distribution>", second);
  const distribution = expressions.readContent({ ...definition, element: given });

  const lowest = lowestLevel(model, size);
  const byLevel = new Map<number, Value>();
  let level = lowest - 1;
  for (const factor of children.flatMap((child) => factorsIn(child, findings))) {
    const stated = attributeOf(factor, "level");
    if (stated && !/^\d+$/.test(stated.value)) findings.refuse("a level must be a whole number", withQuotes(stated));
    level = stated ? Number(stated.value) : level + 1;
    if (!(level >= lowest && level <= size)) {
      const levels = lowest === size ? `only the level ${size}` : `levels from ${lowest} to ${size}`;
      return refuse(`has a factor of level ${level}, and takes ${levels}`, factor);
    }
    if (byLevel.has(level)) return refuse(`has the level ${level} twice`, factor);
    const formula = expressions.readContent({ ...definition, element: factor });
    if (formula && formula.kind !== "value") return refuse("has a factor that depends on time or on a walk", factor);
    byLevel.set(level, formula?.value ?? decimalValue("0"));
  }
  const factors = Array.from({ length: Math.max(1, byLevel.size) }, (_, place) => byLevel.get(lowest + place));
  if (factors.includes(undefined)) return refuse(`has no factor of level ${lowest + factors.indexOf(undefined)}`);
  while (model === "alpha" && factors.length < size) factors.push(decimalValue("0"));
  return {
    link: { ...link, commonCause: { model, factors: factors as Value[], largest: lowest + byLevel.size - 1 } },
    distribution,
  };
}

function factorsIn(child: XmlElement, findings: Findings): XmlElement[] {
  if (child.tag !== "factors") return child.tag === "factor" ? [child] : [];
  return findings
    .contentOf(child)
    .filter((one) => one.tag === "factor" || findings.refuseTag(one, "in <factors>", ["factor"]));
}
