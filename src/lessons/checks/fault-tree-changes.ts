import { plural } from "../../core/format.ts";
import { readSource } from "../../models/fault-tree/formats/index.ts";
import type {
  BasicEvent,
  DraftElement,
  OperatorKind,
  Semantics,
  TreeDraft,
} from "../../models/fault-tree/model/index.ts";
import {
  elementTitle,
  evaluate,
  KINDS,
  mapElementValues,
  OPERATOR_KINDS,
} from "../../models/fault-tree/model/index.ts";
import type { Failure, LessonModel } from "../exercise.ts";
import { holds, showValue } from "./bound.ts";
import { type Check, listed } from "./check.ts";
import type { Rules } from "./rules.ts";

type Kind = OperatorKind;

/** What an exercise lets the learner do. All else must stay as it is. */
interface Freedoms {
  readonly editable: readonly string[];
  /** Of new and edited gates and links. */
  readonly kinds: readonly Kind[];
  /** How many spares may be added. */
  readonly spares: number;
  /** How many events may have their rate halved. */
  readonly halvings: number;
  /** The sum of the mean lifetimes of the editable events. */
  readonly budget?: number;
}

export function treeChanges(start: LessonModel, rules: Rules, semantics: Semantics): Check {
  const before = readSource(start.text).draft;
  const freedoms: Freedoms = {
    editable: rules.names(
      "edit",
      before.elements.map(({ name }) => name),
    ),
    kinds: rules.names("gates", OPERATOR_KINDS),
    spares: rules.positive("spares") ?? 0,
    halvings: rules.positive("halve") ?? 0,
    budget: rules.positive("budget"),
  };
  return {
    goal: describe(freedoms),
    run(attempt): Failure | undefined {
      const reason = new Comparison(before, readSource(attempt).draft, freedoms, semantics).breach();
      return reason === undefined ? undefined : { reason };
    },
  };
}

function describe({ editable, kinds, spares, halvings, budget }: Freedoms): string {
  const allowed = [
    editable.length > 0 && `edit ${listed(editable)}${budget ? `, within ${budget} of mean lifetime in all` : ""}`,
    kinds.length > 0 && `add ${kinds.join(", ").toUpperCase()} gates`,
    spares > 0 && `add ${plural(spares, "spare")}`,
    halvings > 0 && `halve ${plural(halvings, "rate")}`,
  ];
  return `You may only ${allowed.filter(Boolean).join(", and ") || "change comments and layout"}`;
}

function rateOf(element: DraftElement | undefined): number | undefined {
  return element?.role === "event" && element.lifetime.kind === "exponential"
    ? evaluate(element.lifetime.rate)
    : undefined;
}

class Comparison {
  private readonly start: TreeDraft;
  private readonly attempt: TreeDraft;
  private readonly before: ReadonlyMap<string, DraftElement>;
  private readonly after: ReadonlyMap<string, DraftElement>;
  private readonly freedoms: Freedoms;
  private readonly defaultDormancy: number;

  constructor(start: TreeDraft, attempt: TreeDraft, freedoms: Freedoms, semantics: Semantics) {
    this.start = start;
    this.attempt = attempt;
    [this.before, this.after] = [start, attempt].map(
      ({ elements }) => new Map(elements.map((entry) => [entry.name, entry])),
    );
    this.freedoms = freedoms;
    this.defaultDormancy = semantics === "storm" ? 1 : 0;
  }

  /** The first thing that the attempt should not have done. */
  breach(): string | undefined {
    const { start, attempt, freedoms } = this;
    if (attempt.top !== start.top && !freedoms.editable.includes(start.top ?? ""))
      return `the toplevel must stay ${start.top}`;
    const added = attempt.elements.filter(({ name }) => !this.before.has(name));
    const breaches = [
      ...start.elements.map((old) => this.breachIn(old)),
      ...added.map((entry) => this.breachByAdding(entry)),
    ];
    return breaches.find(Boolean) ?? this.overspending(added.filter(({ role }) => role === "event").length);
  }

  private breachIn(old: DraftElement): string | undefined {
    const { editable, kinds, budget } = this.freedoms;
    const { name } = old;
    const now = this.after.get(name);
    if (!now)
      return editable.includes(name) && old.role !== "event" ? undefined : `${name} has been deleted or renamed`;
    if ((old.role === "event") !== (now.role === "event")) return `${name} has become a ${now.role}`;
    if (!editable.includes(name))
      return this.isSame(old, now) || this.isHalved(old) ? undefined : `${name} has been changed`;
    if (now.role === "event")
      return !budget || this.differsInRateOnly(old, now) ? undefined : `only the rate of ${name} may change`;
    return kinds.includes(now.kind) || ("kind" in old && old.kind === now.kind) ? undefined : this.wrongKind(now);
  }

  private breachByAdding(element: DraftElement): string | undefined {
    const { kinds, spares } = this.freedoms;
    if (element.role !== "event") return kinds.includes(element.kind) ? undefined : this.wrongKind(element);
    if (spares === 0) return `${element.name} is a new basic event, and this exercise has no use for one`;
    for (const user of this.attempt.elements) {
      if (user.role === "event" || !user.inputs.includes(element.name)) continue;
      const primary =
        user.kind === "spare" ? user.inputs.map((name) => this.before.get(name)).find(Boolean) : undefined;
      if (!primary)
        return `the new event ${element.name} may only be a spare of one of the spare gates that were there`;
      if (!this.isSame(primary, element))
        return `as a spare for ${primary.name}, ${element.name} needs the same lambda and dorm`;
    }
    return undefined;
  }

  private overspending(newEvents: number): string | undefined {
    const { editable, spares, halvings, budget } = this.freedoms;
    if (newEvents > spares) return `there are ${plural(newEvents, "new spare")}`;
    const halved = this.start.elements.filter((old) => !editable.includes(old.name) && this.isHalved(old));
    if (halved.length > halvings)
      return `the ${halved.length > 1 ? "rates" : "rate"} of ${listed(halved.map(({ name }) => name))} changed`;
    const rates = editable.flatMap((name) => rateOf(this.after.get(name)) ?? []);
    const spent = rates.reduce((sum, rate) => sum + 1 / rate, 0);
    if (!budget || holds(spent, { subject: "", comparison: "<=", threshold: budget })) return undefined;
    return `the mean lifetimes (1/lambda) add up to ${showValue(spent)}`;
  }

  private wrongKind(element: DraftElement): string {
    return `${element.name} (${elementTitle(element)}) is not of a kind that this exercise allows`;
  }

  /** The rate has fallen, by half at most. */
  private isHalved(old: DraftElement): boolean {
    const now = this.after.get(old.name);
    const [was = 0, is = 0] = [rateOf(old), rateOf(now)];
    return now !== undefined && is < was && is >= was / 2 && this.differsInRateOnly(old, now);
  }

  private differsInRateOnly(old: DraftElement, now: DraftElement): boolean {
    return (
      rateOf(now) !== undefined && this.isSame(old, { ...(now as BasicEvent), lifetime: (old as BasicEvent).lifetime })
    );
  }

  private isSame(first: DraftElement, second: DraftElement): boolean {
    return this.meaning(first) === this.meaning(second);
  }

  /** Equal for elements that differ only in name, in spelling, or by new spares. */
  private meaning(written: DraftElement): string {
    const element = mapElementValues(written, (value) => evaluate(value) ?? value.text);
    if (element.role === "event") {
      return JSON.stringify([
        element.lifetime,
        element.dormancy ?? this.defaultDormancy,
        element.repair ?? 0,
        !!element.transient,
      ]);
    }
    const isNewSpare = (name: string): boolean =>
      element.kind === "spare" && !this.before.has(name) && this.after.get(name)?.role === "event";
    const inputs = element.inputs.filter((name) => !isNewSpare(name));
    const isUnordered = KINDS[element.kind].order === "none";
    const details = element.role === "gate" ? [element.threshold, !!element.exclusive] : [element.probability];
    return JSON.stringify([element.kind, details, isUnordered ? inputs.toSorted() : inputs]);
  }
}
