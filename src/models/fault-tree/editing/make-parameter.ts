import { InputError } from "../../../core/runtime/errors.ts";
import type { DraftElement, TreeDraft, Value } from "../model/tree.ts";
import { called } from "../model/values/arithmetic.ts";
import { checkDeclared, defaultOf } from "../model/values/defaults.ts";
import { parametersOf, pointValues } from "../model/values/evaluate.ts";
import { evaluate, parseValue } from "../model/values/index.ts";
import { mapElementValues } from "../model/values/map-values.ts";
import { requireElement } from "./elements.ts";
import { type TreeChange, updateElement } from "./gestures.ts";

export type Role = "rate" | "probability" | "repair" | "dormancy";

/** A number of an element that could be left open. */
export interface OpenableValue {
  readonly role: Role;
  readonly value: Value;
  readonly number: number;
}

export function openableValues(element: DraftElement): OpenableValue[] {
  if (element.role === "gate") return [];
  const values: Partial<Record<Role, Value>> =
    element.role === "link"
      ? { probability: element.probability }
      : {
          rate: "rate" in element.lifetime ? element.lifetime.rate : undefined,
          probability: element.lifetime.kind === "probability" ? element.lifetime.probability : undefined,
          repair: element.repair,
          dormancy: element.dormancy,
        };
  return Object.entries(values).flatMap(([role, value]) => {
    const number = value && numberOf(value);
    return number === undefined ? [] : [{ role: role as Role, value, number }];
  });
}

function numberOf(value: Value): number | undefined {
  try {
    return evaluate(value);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A new name after the element's: `pump_2` for the rate of "Pump 2", `pump_2_repair` for its repair. */
export function parameterNameFor({ parameters }: TreeDraft, element: string, role: Role): string {
  const words =
    element
      .normalize("NFD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  const parts = [
    ...(/^[a-z]/.test(words[0] ?? "") ? [] : ["x"]),
    ...words,
    ...(role === "repair" || role === "dormancy" ? [role] : []),
  ];
  let name = parts.join("_");
  for (let count = 2; parameters.includes(name); count++) name = [...parts, count].join("_");
  return name;
}

/** Declares a parameter with one number as its value, and puts it in the place of that number. */
export function makeParameter(draft: TreeDraft, name: string, role: Role, parameter: string): TreeChange {
  const element = requireElement(draft, name);
  const old = openableValues(element).find((openable) => openable.role === role)?.value;
  if (!old) throw new InputError(`"${name}" has no ${role} that is a plain number`);
  return updateElement(
    { ...draft, parameters: [...draft.parameters, parameter], defaults: { ...draft.defaults, [parameter]: old } },
    mapElementValues(element, (value) => (value === old ? parseValue(parameter) : value)),
  );
}

/** Gives parameters their value in the file. One that has it already keeps its spelling. */
export function setParameters(draft: TreeDraft, values: Readonly<Record<string, number>>): TreeChange {
  const notes: string[] = [];
  const points = pointValues(draft.defaults);
  const written = Object.entries(values).map(([name, number]): [string, Value] => {
    checkDeclared(draft, name);
    const old = defaultOf(draft, name);
    if (old && points.get(name) === number) return [name, old];
    const moved = old && withMean(old, number);
    if (old && !moved && isDefinition(old)) notes.push(`${name} is now a plain number, in place of ${old.text}`);
    return [name, moved ?? parseValue(String(number))];
  });
  return { draft: { ...draft, defaults: { ...draft.defaults, ...Object.fromEntries(written) } }, notes };
}

function isDefinition({ expression }: Value): boolean {
  return expression.kind === "call" || parametersOf(expression).length > 0;
}

/** A law whose first argument is its mean, a number, stays that law. */
function withMean({ expression }: Value, mean: number): Value | undefined {
  if (expression.kind !== "call") return undefined;
  const { operator, operands, name } = expression;
  const startsWithMean =
    operator === "normal-deviate" || (operator === "lognormal-deviate" && operands.length === 3 && mean > 0);
  const decimals = operands.flatMap((operand) => (operand.kind === "number" ? operand.decimal : []));
  if (!startsWithMean || decimals.length < operands.length) return undefined;
  return called(
    operator,
    decimals.with(0, String(mean)).map((decimal) => parseValue(decimal)),
    name,
  );
}
