import { InputError } from "../../../core/runtime/errors.ts";
import type { Range } from "../../../core/source/range.ts";
import { didYouMean } from "../../../core/text/suggest.ts";
import type { Name, Operator, ValueType } from "../syntax/tree.ts";
import { checkType, constantTerm, derivedTerm, type Evaluate, type Spell, type Term } from "./term.ts";

export interface Operand {
  readonly term: Term;
  readonly range: Range;
}

type Binary = Exclude<Operator, "&" | "|">;

// One closure for each operator, so that the engine compiles each to its own machine code.
const BINARY: Readonly<Record<Binary, (a: Evaluate, b: Evaluate) => Evaluate>> = {
  "=>": (a, b) => (s) => (a(s) ? b(s) : 1),
  "<=>": (a, b) => (s) => (a(s) === b(s) ? 1 : 0),
  "=": (a, b) => (s) => (a(s) === b(s) ? 1 : 0),
  "!=": (a, b) => (s) => (a(s) !== b(s) ? 1 : 0),
  "<": (a, b) => (s) => (a(s) < b(s) ? 1 : 0),
  "<=": (a, b) => (s) => (a(s) <= b(s) ? 1 : 0),
  ">=": (a, b) => (s) => (a(s) >= b(s) ? 1 : 0),
  ">": (a, b) => (s) => (a(s) > b(s) ? 1 : 0),
  "+": (a, b) => (s) => a(s) + b(s),
  "-": (a, b) => (s) => a(s) - b(s),
  "*": (a, b) => (s) => a(s) * b(s),
  "/": (a, b) => (s) => a(s) / b(s),
  "^": (a, b) => (s) => a(s) ** b(s),
};

function spellBinary(operator: Binary): Spell {
  if (operator === "=>") return (a, b) => `${a}?${b}:1`;
  if (operator === "^") return (a, b) => `${a}**${b}`;
  if ("+-*/".includes(operator)) return (a, b) => `${a}${operator}${b}`;
  const comparison = operator === "!=" ? "!==" : operator === "=" || operator === "<=>" ? "===" : operator;
  return (a, b) => `${a}${comparison}${b}?1:0`;
}

/** The least and the most arguments. */
const ARITIES = new Map<string, readonly [number, number]>([
  ["min", [2, Number.POSITIVE_INFINITY]],
  ["max", [2, Number.POSITIVE_INFINITY]],
  ["floor", [1, 1]],
  ["ceil", [1, 1]],
  ["round", [1, 1]],
  ["pow", [2, 2]],
  ["mod", [2, 2]],
  ["log", [2, 2]],
]);

export const FUNCTIONS: readonly string[] = [...ARITIES.keys()];

function checked(operands: readonly Operand[], type: ValueType, role: string): Term[] {
  return operands.map(({ term, range }) => checkType(term, type, role, range));
}

function widest(terms: readonly Term[]): ValueType {
  return terms.some((term) => term.type === "double") ? "double" : terms[0].type;
}

export function binaryTerm(operator: Binary, left: Operand, right: Operand, range: Range): Term {
  const isEquality = operator === "=" || operator === "!=";
  const takesBooleans = operator === "=>" || operator === "<=>" || (isEquality && left.term.type === "bool");
  const terms = checked([left, right], takesBooleans ? "bool" : "double", `each side of '${operator}'`);
  const [a, b] = terms;
  const type = operator === "/" ? "double" : "+-*^".includes(operator) ? widest(terms) : "bool";
  const [variable, value] = [a.variable ?? b.variable, a.value ?? b.value];
  if (operator !== "=" || variable === undefined || value === undefined) {
    return derivedTerm(type, terms, BINARY[operator](a.evaluate, b.evaluate), range, spellBinary(operator));
  }
  const test: Evaluate = (s) => (s.values[variable] === value ? 1 : 0);
  return { ...derivedTerm(type, terms, test, range, spellBinary("=")), needs: { variable, value } };
}

export function junctionTerm(operator: "&" | "|", operands: readonly Operand[], range: Range): Term {
  const terms = checked(operands, "bool", `each side of '${operator}'`);
  const parts = terms.map((term) => term.evaluate);
  const decisive = operator === "|" ? 1 : 0;
  if (terms.some((term) => term.value === decisive)) return constantTerm("bool", decisive);
  const evaluate: Evaluate = (s) => {
    for (let i = 0; i < parts.length; i++) if (parts[i](s) === decisive) return decisive;
    return 1 - decisive;
  };
  const needs = operator === "&" ? terms.find((term) => term.needs)?.needs : undefined;
  return { ...derivedTerm("bool", terms, evaluate, range, (...codes) => codes.join(operator + operator)), needs };
}

export function unaryTerm(kind: "not" | "negate", operand: Operand, range: Range): Term {
  const isNot = kind === "not";
  const terms = checked([operand], isNot ? "bool" : "double", `what follows '${isNot ? "!" : "-"}'`);
  const a = operand.term.evaluate;
  return derivedTerm(
    operand.term.type,
    terms,
    isNot ? (s) => 1 - a(s) : (s) => 0 - a(s),
    range,
    (code) => `${+isNot}-${code}`,
  );
}

export function choiceTerm([condition, yes, no]: readonly Operand[], range: Range): Term {
  const test = checkType(condition.term, "bool", "the condition before '?'", condition.range);
  const branches = checked([yes, no], yes.term.type === "bool" ? "bool" : "double", "each branch of '? :'");
  const [c, a, b] = [test.evaluate, yes.term.evaluate, no.term.evaluate];
  return derivedTerm(
    widest(branches),
    [test, ...branches],
    (s) => (c(s) ? a(s) : b(s)),
    range,
    (x, y, z) => `${x}?${y}:${z}`,
  );
}

export function callTerm(callee: Name, operands: readonly Operand[], range: Range): Term {
  const name = callee.text;
  const arity = ARITIES.get(name);
  if (!arity) throw new InputError(`unknown identifier ${name}: no such function${didYouMean(name, FUNCTIONS)}`, range);
  if (operands.length < arity[0] || operands.length > arity[1]) {
    const wanted = `${arity[1] > arity[0] ? "at least " : ""}${arity[0] === 1 ? "one argument" : "two arguments"}`;
    throw new InputError(`type error: ${name} takes ${wanted}, not ${operands.length}`, range);
  }
  const terms = checked(operands, name === "mod" ? "int" : "double", `each argument of ${name}`);
  const type = name === "log" ? "double" : arity[0] === 1 ? "int" : widest(terms);
  const parts = terms.map((term) => term.evaluate);
  return derivedTerm(type, terms, functionOf(name, parts, range), range, spellCall(name, terms));
}

function spellCall(name: string, [, second]: readonly Term[]): Spell | undefined {
  const divisor = Math.abs(second?.value ?? 0);
  if (name === "mod" && divisor > 0) return (a) => `(${a}%${divisor}+${divisor})%${divisor}`;
  if (name === "pow") return spellBinary("^");
  const builtIn = ["min", "max", "floor", "ceil", "round"].find((known) => known === name);
  return builtIn ? (...codes) => `Math.${builtIn}(${codes.join()})` : undefined;
}

function functionOf(name: string, parts: readonly Evaluate[], range: Range): Evaluate {
  const [a, b] = parts;
  switch (name) {
    case "min":
    case "max": {
      const pick = Math[name];
      return (s) => {
        let best = a(s);
        for (let i = 1; i < parts.length; i++) best = pick(best, parts[i](s));
        return best;
      };
    }
    case "pow":
      return BINARY["^"](a, b);
    case "mod":
      return (s) => modulo(a(s), Math.abs(b(s)), range);
    case "log":
      return (s) => logarithm(a(s), b(s));
    default: {
      const toInteger = Math[name as "floor" | "ceil" | "round"];
      return (s) => toInteger(a(s));
    }
  }
}

function modulo(value: number, divisor: number, range: Range): number {
  if (divisor === 0) throw new InputError("mod divides by zero here", range);
  return ((value % divisor) + divisor) % divisor;
}

/** Exact for a whole power, so that floor(log(1000, 10)) is 3. */
function logarithm(value: number, base: number): number {
  const quotient = Math.log(value) / Math.log(base);
  const whole = Math.round(quotient);
  return Number.isFinite(whole) && base ** whole === value ? whole : quotient;
}
