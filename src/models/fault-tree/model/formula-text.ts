// Open-PSA's formulas in an engineer's words.
import { formatNumber, isDecimal, withoutNoise } from "../../../core/format.ts";
import { isMissing, signatureOf, unmarked } from "./formula.ts";
import type { ProbabilityFormula, TimeUnit, Value } from "./tree.ts";
import { formatRate, unitSymbol } from "./units.ts";

type Formula = ProbabilityFormula<Value>;

const SIGNS: Readonly<Record<string, string>> = { add: " + ", sub: " − ", mul: " × ", div: " / " };

function spell(formula: Formula, isInner = false): string {
  if (formula.kind !== "call") return formula.kind === "time" ? "t" : withoutNoise(formula.value.text);
  const sign = SIGNS[formula.operator];
  const operands = formula.operands.map((operand) => spell(operand, sign !== undefined));
  if (!sign) return `${formula.operator}(${operands.join(", ")})`;
  return isInner ? `(${operands.join(sign)})` : operands.join(sign);
}

/** What it is in a few words, and then the rest of what it says. */
function wordsFor(marked: Formula, unit: TimeUnit | undefined): string[] {
  const formula = unmarked(marked);
  if (isMissing(formula)) return ["no probability"];
  // At any other time than the mission's, the words would mislead.
  if (formula.kind !== "call" || formula.operands.at(-1)?.kind !== "time") return [spell(formula)];
  const signature = signatureOf(formula.operator, formula.operands.length);
  const parts = formula.operands.map((operand, place) => {
    const [text, kind] = [spell(operand), signature[place]];
    if (!isDecimal(text) || kind === undefined || kind === "probability" || kind === "shape") return text;
    if (kind === "rate") return formatRate(Number(text), unit, 3);
    const number =
      Number(text) >= 1000 && Number(text) < 1e9 ? Number(text).toLocaleString("en-US") : formatNumber(Number(text));
    return unit ? `${number} ${unitSymbol(unit)}` : number;
  });
  const [first, second, third] = parts;
  if (formula.operator === "exponential") return [`λ ${first}`];
  if (formula.operator === "Weibull") return ["Weibull", `scale ${first}`, `shape ${second}`, `from ${third} on`];
  if (formula.operator === "GLM")
    return [
      "repairable",
      `fails at ${second}`,
      `repaired at ${third}`,
      `failed at the start with probability ${first}`,
    ];
  if (formula.operator !== "periodic-test") return [spell(formula)];
  const period = signature.indexOf("period");
  return [
    `tested every ${parts[period]}`,
    `first at ${parts[period + 1]}`,
    `fails at ${first}`,
    ...(period > 1 ? [`repaired at ${parts[period - 1]}`] : []),
    ...(period > 2 ? [`each test lasts ${parts[6]}`, `and finds a failure with probability ${parts[8]}`] : []),
  ];
}

const LONGEST_CAPTION = 22;

/** For under a symbol: "tested every 8,760 h". */
export function formulaCaption(formula: Formula, unit: TimeUnit | undefined): string {
  const [text] = wordsFor(formula, unit);
  return text.length > LONGEST_CAPTION ? `${text.slice(0, LONGEST_CAPTION - 1)}…` : text;
}

export function describeFormula(formula: Formula, unit: TimeUnit | undefined): string {
  return wordsFor(formula, unit).join(", ");
}
