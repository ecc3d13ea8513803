// Gestures on repair, tests, crews and common causes.

import { InputError } from "../../../core/runtime/errors.ts";
import { entriesOf } from "../model/keys.ts";
import { KINDS } from "../model/kinds.ts";
import type { BasicEvent, TreeDraft, Value } from "../model/tree.ts";
import { parseTime } from "../model/units.ts";
import { isTie, PRICE_KEYS, periodOf, type Tie, type TieKind, tiesOf } from "../model/upkeep.ts";
import { product, quotient, whole } from "../model/values/arithmetic.ts";
import { evaluate, parseValue } from "../model/values/index.ts";
import { listNames, nameMaker, newElement, requireElement } from "./elements.ts";
import { editEvent, equalsOf } from "./equal-events.ts";
import { editElement, type TreeChange, updateElement } from "./gestures.ts";
import { setParameters } from "./make-parameter.ts";
import { setAbout } from "./notes.ts";

const STEMS: Readonly<Record<TieKind, string>> = { insp: "Test", renew: "Renewal", crew: "Crew", ccf: "Cause" };

type Step = (draft: TreeDraft) => TreeChange;

function inTurn(draft: TreeDraft, steps: readonly Step[]): TreeChange {
  return steps.reduce<TreeChange>(
    (before, step) => {
      const after = step(before.draft);
      return { draft: after.draft, notes: [...new Set([...(before.notes ?? []), ...(after.notes ?? [])])] };
    },
    { draft },
  );
}

function numberValue(number: number, digits: number): Value {
  return parseValue(String(Number(number.toPrecision(digits))));
}

/** A mean time from a rate, or a rate from a mean time: 8 gives `1/8`, and `1/8` gives 8. */
export function reciprocal(value: Value): Value {
  const { expression, text } = value;
  const divisor = /^1\/(?:([\w.]+)|\(([^()]*)\))$/.exec(text);
  return divisor && expression.kind === "/" ? parseValue(divisor[1] ?? divisor[2]) : quotient(whole(1), value);
}

/** A first guess at a time: `usual` where the file has a unit, and else this share of the event's mean life. */
function firstTime(draft: TreeDraft, name: string, usual: string, share: number): Value {
  const [unit, event] = [draft.about?.unit, requireElement(draft, name)];
  if (unit) return numberValue(parseTime(usual, unit), 4);
  const rate = event.role === "event" && "rate" in event.lifetime ? evaluate(event.lifetime.rate) : undefined;
  return numberValue(share / (rate || 1), 1);
}

/** Those that have no repair get that of the last event that has one. */
function withRepair(draft: TreeDraft, names: readonly string[]): TreeChange {
  const events = draft.elements.filter((one): one is BasicEvent => one.role === "event");
  const lacking = events.filter(({ name, repair }) => !repair && names.includes(name)).map(({ name }) => name);
  if (lacking.length === 0) return { draft };
  const repair = events.findLast((one) => one.repair)?.repair ?? reciprocal(firstTime(draft, lacking[0], "8h", 0.01));
  return inTurn(
    draft,
    lacking.map((name) => (present) => editEvent(present, name, (event) => ({ ...event, repair }))),
  );
}

/** A link that is left with too few members goes. */
function leaveTies(
  draft: TreeDraft,
  names: readonly string[],
  isMeant: (tie: Tie) => boolean,
  saysWhich = false,
): TreeChange {
  const notes: string[] = [];
  const elements = draft.elements.flatMap((tie) => {
    if (!isTie(tie) || !isMeant(tie)) return [tie];
    const inputs = tie.inputs.filter((input) => !names.includes(input));
    if (inputs.length === tie.inputs.length) return [tie];
    const isLeft = inputs.length >= KINDS[tie.kind].arity[0];
    if (!isLeft) notes.push(`with nothing left to act on, ${tie.name} went`);
    else if (saysWhich)
      notes.push(`took ${listNames(tie.inputs.filter((one) => names.includes(one)))} out of ${tie.name}`);
    return isLeft ? [{ ...tie, inputs }] : [];
  });
  return { draft: { ...draft, elements }, notes };
}

function newTie(draft: TreeDraft, kind: TieKind, inputs: readonly string[]): Tie {
  const tie = newElement(draft, kind, nameMaker(draft)(`${STEMS[kind]}1`), inputs) as Tie;
  if (kind === "insp") return { ...tie, period: firstTime(draft, inputs[0], "1y", 0.1) };
  return kind === "renew" ? { ...tie, renewal: firstTime(draft, inputs[0], "5y", 0.5) } : tie;
}

/** Names the first number in which two would-be members differ. Nobody's data is overwritten to make them equal. */
function checkEqual(draft: TreeDraft, names: readonly string[]): void {
  const [first, ...others] = names.map((name) => {
    const entries = entriesOf(requireElement(draft, name));
    return {
      name,
      numbers: new Map(
        entries.map(([{ title }, given]) => [title, typeof given === "number" ? given : evaluate(given)]),
      ),
    };
  });
  for (const { name, numbers } of others) {
    const differing = ["rate", "probability", "repair rate", "cost"].find((title) => {
      const [ours, theirs] = [first.numbers, numbers].map((all) => (all.has(title) ? all.get(title) : 0));
      return ours !== undefined && theirs !== undefined && ours !== theirs;
    });
    if (differing)
      throw new InputError(
        `a common cause needs equal events, and "${name}" differs from "${first.name}" in its ${differing}; make them equal first`,
      );
  }
}

/** Puts events in the link called `into`, or in a new one, which is then selected. Each has one crew and one group. */
export function joinTie(draft: TreeDraft, names: readonly string[], kind: TieKind, into?: string): TreeChange {
  const tie = into === undefined ? newTie(draft, kind, names) : requireElement(draft, into);
  if (!isTie(tie) || tie.kind !== kind) throw new InputError(`"${into}" has just become another kind of element`);
  if (kind === "ccf") checkEqual(draft, [...tie.inputs, ...names]);
  const isSole = kind === "crew" || kind === "ccf";
  const repaired: Step = (present) => {
    const lacking = names.filter((name) => !(requireElement(present, name) as BasicEvent).repair);
    const note = `gave ${listNames(lacking)} a repair time, which a crew needs`;
    const changed = withRepair(present, lacking);
    return lacking.length > 0 ? { ...changed, notes: [note, ...(changed.notes ?? [])] } : changed;
  };
  const joined = inTurn(draft, [
    (present) => leaveTies(present, names, (other) => isSole && other.kind === kind && other !== tie, true),
    ...(kind === "crew" ? [repaired] : []),
    (present) => updateElement(present, { ...tie, inputs: [...new Set([...tie.inputs, ...names])] }),
  ]);
  return { ...joined, selection: [tie.name] };
}

/** Without repair it is in no test or crew, either. */
export function setRepaired(draft: TreeDraft, name: string, isRepaired: boolean): TreeChange {
  if (isRepaired) return withRepair(draft, [name]);
  return inTurn(draft, [
    (present) => leaveTies(present, equalsOf(draft, name), ({ kind }) => kind === "insp" || kind === "crew", true),
    (present) => editEvent(present, name, (event) => ({ ...event, repair: undefined })),
  ]);
}

/** How a fault comes to light: at once, at the test of this name, or at a new one. It leaves its other tests. */
export function setFoundBy(draft: TreeDraft, name: string, by: "at once" | { readonly test?: string }): TreeChange {
  const kept = by === "at once" ? undefined : by.test;
  const hasSeveral = tiesOf(draft, name, "insp").length > 1;
  return inTurn(draft, [
    (present) => (by === "at once" ? withRepair(present, [name]) : { draft: present }),
    (present) => leaveTies(present, [name], (tie) => tie.kind === "insp" && tie.name !== kept, hasSeveral),
    (present) => (by === "at once" ? { draft: present } : joinTie(present, [name], "insp", by.test)),
  ]);
}

/**
 * A number for a period that is a parameter becomes that parameter's value. A first visit keeps its share of the
 * period, so that tests stay staggered.
 */
export function setPeriod(draft: TreeDraft, visit: string, period: Value): TreeChange {
  const old = periodOf(requireElement(draft, visit));
  if (!old) throw new InputError(`"${visit}" has no fixed period`);
  if (old.expression.kind === "parameter" && period.expression.kind === "number")
    return setParameters(draft, { [old.expression.name]: Number(period.text) });
  const notes: string[] = [];
  const changed = editElement(draft, { name: visit, role: "link" }, (link) => {
    const scaled = link.first && product(period, quotient(link.first, old));
    const number = scaled && evaluate(scaled);
    const first = number === undefined ? scaled : numberValue(number, 15);
    if (first && first.text !== link.first?.text) notes.push(`the first visit of ${visit} is now at ${first.text}`);
    return { ...link, first, [link.kind === "insp" ? "period" : "renewal"]: period };
  });
  return { ...changed, notes };
}

export function setPrice(draft: TreeDraft, price: keyof typeof PRICE_KEYS, amount: number): TreeChange {
  const key = PRICE_KEYS[price];
  const others = (draft.about?.others ?? []).filter((entry) => entry.key !== key);
  return setAbout(draft, { others: amount > 0 ? [...others, { key, text: String(amount) }] : others });
}
