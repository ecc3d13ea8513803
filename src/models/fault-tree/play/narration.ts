import type { PlayStep } from "./game.ts";
import type { Change, PlayState } from "./view.ts";

const MAX_NAMES = 5;

/** A step as a button offers it. */
export function describeStep({ kind, element, link, phase }: PlayStep): string {
  const isOwnCoin = link === element;
  switch (kind) {
    case "fail":
      return `${element} fails`;
    case "age":
      return `${element} ages to phase ${phase}`;
    case "repair":
      return `${element} is repaired`;
    case "force":
      return isOwnCoin ? `${element} fails by chance` : `${link} fails ${element}`;
    case "signal":
      return `${element} signals its failure`;
    case "claim":
      return `${link} claims ${element}`;
    case "spend":
      return isOwnCoin ? `${element} holds` : `${link} spares ${element}`;
  }
}

function listed(names: readonly string[]): string {
  if (names.length > MAX_NAMES)
    return `${names.slice(0, MAX_NAMES - 1).join(", ")} and ${names.length - MAX_NAMES + 1} more`;
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names[0];
}

const EFFECTS: readonly (readonly [Change["kind"], one: string, several: string])[] = [
  ["failed", "fails with it", "fail with it"],
  ["repaired", "is up again", "are up again"],
  ["failsafe", "turns failsafe", "turn failsafe"],
  ["inhibited", "can no longer fail", "can no longer fail"],
  ["activated", "is activated", "are activated"],
];

/** What a step did, in a few sentences. With no step, the start. */
export function narrate(step: PlayStep | undefined, { changes, goalHolds, isInstant, moves }: PlayState): string {
  const claims = changes.flatMap(({ kind, element, spare }) =>
    kind === "claimed" ? `${element} claims ${spare}` : [],
  );
  const effects = EFFECTS.flatMap(([effect, one, several]) => {
    const names = changes.flatMap(({ kind, element }) => (kind === effect && element !== step?.element ? element : []));
    return names.length === 0 ? [] : `${listed(names)} ${names.length === 1 ? one : several}`;
  });
  const outlook = goalHolds
    ? "The system is down"
    : isInstant
      ? "The next step takes no time"
      : moves.length === 0 && "Nothing more can fail";
  const opening = step ? describeStep(step) : "The start. Click an event to fail it";
  return [opening, ...claims, ...effects, outlook].flatMap((sentence) => (sentence ? `${sentence}.` : [])).join(" ");
}
