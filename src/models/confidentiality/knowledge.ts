import { formatCount } from "../../core/format.ts";

/** A high variable that the low values at the start leave open. */
export interface SecretKnowledge {
  readonly name: string;
  /** How many of its initial values are still possible. */
  readonly left: number;
  /** How many were possible at the start. */
  readonly of: number;
  /** Those that are left, in rising order, unless they are more than 16. */
  readonly values?: readonly number[];
}

/** What an attacker knows of the initial state, from one position of an observation on. */
export interface Knowledge {
  /** The position: 0 at the start, 1 after the first change, and so on. */
  readonly index: number;
  /** How many initial states can show all that has been seen. */
  readonly left: number;
  /** How many have the same low values. */
  readonly of: number;
  readonly secrets: readonly SecretKnowledge[];
}

export function knowledgeAt(history: readonly Knowledge[] | undefined, position: number): Knowledge | undefined {
  return history?.findLast(({ index }) => index <= position);
}

export function countLeft(name: string, { left, of }: Pick<Knowledge, "left" | "of">): string {
  return `${name}: ${formatCount(left)} of ${formatCount(of)} left`;
}

const MOST_SPELLED = 4;
const MOST_SECRETS = 3;

function describeSecret(secret: SecretKnowledge): string {
  const { name, left, of, values } = secret;
  const which =
    values && left < of && left <= MOST_SPELLED ? ` (${left === 1 ? "it is " : ""}${values.join(", ")})` : "";
  return `${countLeft(name, secret)}${which}`;
}

/** "pin: 3 of 4 left". Several secrets are counted together too, as a leak of `a == b` rules out no value of either. */
export function describeKnowledge(knowledge: Knowledge, { isBrief = false } = {}): string {
  const { secrets, of } = knowledge;
  const spell = (secret: SecretKnowledge): string =>
    isBrief ? countLeft(secret.name, secret) : describeSecret(secret);
  if (of === 1) return "no secret to learn";
  if (secrets.length === 1 && secrets[0].of === of) return spell(secrets[0]);
  const narrowed = isBrief ? [] : secrets.filter((secret) => secret.left < secret.of);
  const more = narrowed.length > MOST_SECRETS ? ["…"] : [];
  return [countLeft("starts", knowledge), ...narrowed.slice(0, MOST_SECRETS).map(spell), ...more].join("; ");
}

/** "at the start", "after change 2" or, at the position at which a run shows `end`, "once nothing changes again". */
export function describeMoment({ index }: Knowledge, endsAt?: number): string {
  if (index === endsAt) return "once nothing changes again";
  return index === 0 ? "at the start" : `after change ${formatCount(index)}`;
}
