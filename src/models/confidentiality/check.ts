import type { Answer } from "../../core/answer.ts";
import type { GivenConstants } from "../../core/given-constants.ts";
import type { Context } from "../../core/runtime/context.ts";
import { InputError, LimitError, translateRuntimeLimit } from "../../core/runtime/errors.ts";
import { didYouMean } from "../../core/text/suggest.ts";
import { Checker } from "./analysis/checker.ts";
import { DEFAULT_MAX_SUBSETS } from "./analysis/subset-automaton.ts";
import type { Attack } from "./attack.ts";
import { readModel } from "./compile/compile.ts";
import {
  cheapestFirst,
  conditionsOf,
  DEFINITION_NAMES,
  type SecurityCondition,
  type SecurityDefinition,
} from "./definitions.ts";
import { createSystem, type Scheduling } from "./machine/create-system.ts";
import { deadlockWarnings } from "./machine/deadlock.ts";
import { explore } from "./machine/state-space.ts";

export interface ConfidentialityQuery extends Scheduling {
  /** One verdict for each. The default is `["ssod"]`. */
  readonly definitions?: readonly SecurityDefinition[];
  readonly constants?: GivenConstants;
  /** The sets of states that `ssod-2` may build. The default is 1,000,000. */
  readonly maxSubsets?: number;
}

export interface ConfidentialityVerdict {
  readonly definition: SecurityDefinition;
  readonly scheduler: string;
  readonly secure: boolean;
  /** Every condition that fails. */
  readonly violated: readonly SecurityCondition[];
  /** One for each violated condition. */
  readonly attacks: readonly Attack[];
  /** The first of them. */
  readonly attack: Attack | null;
}

/** A verdict that a limit cut short. It is insecure all the same if a condition that was decided fails. */
export interface OpenVerdict extends Omit<ConfidentialityVerdict, "secure"> {
  readonly secure: false | null;
  readonly undecided: readonly SecurityCondition[];
}

export type ConfidentialityAnswer = Answer<ConfidentialityVerdict, { states: number }>;

/** The `partial` of a LimitError that is thrown once the states are built. */
export type PartialConfidentialityAnswer = Answer<ConfidentialityVerdict | OpenVerdict, { states: number }>;

type Decided = ReadonlyMap<SecurityCondition, Attack | null>;

export function check(text: string, query: ConfidentialityQuery, context: Context): ConfidentialityAnswer {
  const { scheduler = "uniform", definitions = ["ssod"], maxSubsets = DEFAULT_MAX_SUBSETS } = query;
  const { model, warnings } = readModel(text, query.constants, context);
  const start = performance.now();
  const system = createSystem(model, query);
  validate(definitions, scheduler, maxSubsets);
  const space = explore(system, context);
  warnings.push(...deadlockWarnings(space));
  const decided = new Map<SecurityCondition, Attack | null>();
  const answer = <Result>(
    verdictOf: (definition: SecurityDefinition) => Result,
  ): Answer<Result, { states: number }> => ({
    results: definitions.map(verdictOf),
    warnings,
    stats: { states: space.graph.size, seconds: (performance.now() - start) / 1000 },
  });
  try {
    const checker = new Checker(space, maxSubsets, context);
    for (const condition of cheapestFirst(definitions)) decided.set(condition, checker.attackOn(condition));
  } catch (thrown) {
    const error = translateRuntimeLimit(thrown);
    if (error instanceof LimitError)
      error.partial = answer((definition) => verdictSoFar(definition, scheduler, decided));
    throw error;
  }
  return answer((definition) => verdict(definition, scheduler, decided));
}

function validate(definitions: readonly string[], scheduler: string, maxSubsets: number): void {
  const unknown = definitions.find((name) => !DEFINITION_NAMES.includes(name as SecurityDefinition));
  if (unknown !== undefined) {
    const known = `there are ${DEFINITION_NAMES.join(", ")}${didYouMean(unknown, DEFINITION_NAMES)}`;
    throw new InputError(`unknown definition "${unknown}": ${known}`);
  }
  if (definitions.includes("independent") && scheduler !== "uniform") {
    throw new InputError(`the definition independent needs the scheduler uniform, not "${scheduler}"`);
  }
  if (!(maxSubsets >= 1)) throw new InputError(`the limit on subsets must be at least 1, not ${maxSubsets}`);
}

function verdict(definition: SecurityDefinition, scheduler: string, decided: Decided): ConfidentialityVerdict {
  const attacks = conditionsOf(definition).flatMap((condition) => decided.get(condition) ?? []);
  const violated = attacks.map(({ condition }) => condition);
  return { definition, scheduler, secure: attacks.length === 0, violated, attacks, attack: attacks[0] ?? null };
}

function verdictSoFar(
  definition: SecurityDefinition,
  scheduler: string,
  decided: Decided,
): ConfidentialityVerdict | OpenVerdict {
  const known = verdict(definition, scheduler, decided);
  const undecided = conditionsOf(definition).filter((condition) => !decided.has(condition));
  return undecided.length === 0 ? known : { ...known, secure: known.secure ? null : false, undecided };
}
