// Our reader takes more than the standard allows. This brings a tree into the part of it that SCRAM validates.

import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import type { Positions } from "../../../../core/text/layout-comment.ts";
import { warnAbout } from "../../model/culprit.ts";
import { ALL_GATES } from "../../model/kinds.ts";
import { mapRisk } from "../../model/risk.ts";
import type { Branch, DraftElement, Gate, TreeDraft, Value } from "../../model/tree.ts";
import { declare, defaultOf, parametersOf, parseValue } from "../../model/values/index.ts";
import { mapElementValues } from "../../model/values/map-values.ts";
import type { Conversion } from "../format.ts";
import { checkCount, MAX_ELEMENTS } from "../limits.ts";
import { refuseObstacles } from "../obstacles.ts";
import { inHours } from "./in-hours.ts";
import { TOP_ATTRIBUTE } from "./notes.ts";
import { unmentionedGates } from "./read.ts";
import { openPsaObstacles, writeOpenPsa } from "./write.ts";

/** The commoner letters of those that XML Schema allows in a name. */
const LETTERS = "A-Za-z_À-ÖØ-öø-ıĴ-ľŁ-ňŊ-žΆΈ-ΊΌΎ-ΡΣ-ώЁ-ЌЎ-яё-ќўџぁ-ゔァ-ヺ一-龥가-힣";
const IDENTIFIER = new RegExp(`^[${LETTERS}][${LETTERS}0-9]*(-[${LETTERS}0-9]+)*$`);
const FORBIDDEN = new RegExp(`[^${LETTERS}0-9]+`, "g");

/** Hands out identifiers that none of these names is. */
function identifierMaker(names: readonly string[]): (wanted: string) => string {
  const taken = new Set(names);
  const counts = new Map<string, number>();
  return (wanted) => {
    const stem = IDENTIFIER.test(wanted) ? wanted : wanted.replace(FORBIDDEN, "_").replace(/^\d/, "_$&");
    let name = stem;
    while (taken.has(name)) {
      counts.set(stem, (counts.get(stem) ?? 1) + 1);
      name = `${stem}_${counts.get(stem)}`;
    }
    taken.add(name);
    return name;
  };
}

export function exportOpenPsa(written: TreeDraft, positions: Positions): Conversion {
  const draft = inHours(written);
  refuseObstacles(openPsaObstacles(draft));

  const fresh = identifierMaker(draft.elements.map(({ name }) => name));
  const misnamed = draft.elements.filter(({ name }) => !IDENTIFIER.test(name));
  const newNames = new Map(misnamed.map(({ name }) => [name, fresh(name)]));
  const newName = (name: string): string => newNames.get(name) ?? name;
  const renamed = draft.elements.map((element) => withPlainKeys(withName(element, newName)));
  const meaningOf = aliasResolver(renamed);
  const elements = renamed.flatMap((element): DraftElement[] =>
    element.role === "gate" ? plainGates(element, fresh, meaningOf) : [element],
  );

  // Other tools know no top: they analyse each gate that nothing mentions.
  let top = draft.top === undefined ? undefined : newName(draft.top);
  const warnings: Diagnostic[] = warnAbout(
    misnamed.filter((element) => !(element.role === "gate" && element.anonymous)),
    (name) => `Open-PSA allows no name "${name}", so it is written as "${newName(name)}", and kept in the label`,
  );
  if (draft !== written) {
    const message = `Open-PSA is in hours, so the times and rates are converted from ${written.about?.unit}s`;
    warnings.push({ severity: "warning", message });
  }
  if (top !== undefined && !unmentionedGates(elements).some(({ name }) => name === top)) {
    const root = alias(fresh(`${top}_top`), top);
    warnings.push({
      severity: "warning",
      message: `in Open-PSA the top is a gate under no other, so "${root.name}" is put over "${top}"`,
    });
    elements.unshift(root);
    top = root.name;
  }
  const moved = new Map([...positions].map(([name, point]) => [newName(name), point]));
  const freshKey = identifierMaker([TOP_ATTRIBUTE]);
  const about = { ...draft.about, others: draft.about?.others?.map(({ key, text }) => ({ key: freshKey(key), text })) };
  return {
    text: writeOpenPsa(withIdentifiers({ ...draft, top, elements, about }, newName, warnings), moved),
    warnings,
  };
}

function withName(element: DraftElement, newName: (name: string) => string): DraftElement {
  const { name, description } = element;
  const isLabelled = newName(name) !== name && !(element.role === "gate" && element.anonymous);
  return {
    ...element,
    name: newName(name),
    ...(isLabelled && { description: description ? `${name}: ${description}` : name }),
    ...(element.role !== "event" && { inputs: element.inputs.map(newName) }),
  };
}

/** The keys of attributes are identifiers too, and each may occur once. */
function withPlainKeys(element: DraftElement): DraftElement {
  if (!element.attributes) return element;
  const fresh = identifierMaker([]);
  return { ...element, attributes: element.attributes.map(({ key, text }) => ({ key: fresh(key), text })) };
}

/** It is written as a gate that holds just a reference. */
function alias(name: string, input: string): Gate<string> {
  return { role: "gate", name, kind: "or", inputs: [input] };
}

/** What each name comes to, through gates that merely pass one input on. */
function aliasResolver(elements: readonly DraftElement[]): (name: string) => string {
  const next = new Map<string, string>();
  for (const element of elements) {
    if (element.role !== "gate" || !ALL_GATES[element.kind].isCoherent) continue;
    if (element.inputs.every((input) => input === element.inputs[0])) next.set(element.name, element.inputs[0]);
  }
  return (name) => {
    const way = [name];
    while (next.has(way[way.length - 1])) way.push(next.get(way[way.length - 1]) as string);
    const end = way.pop() as string;
    for (const step of way) next.set(step, end);
    return end;
  };
}

type Fresh = (wanted: string) => string;

/** A gate lists no input twice, has two or more unless it is a NOT, and votes only where AND and OR will not do. */
function plainGates(gate: Gate<string>, fresh: Fresh, meaningOf: (name: string) => string): Gate<string>[] {
  const { threshold, inputs } = gate;
  const isExtreme = gate.kind === "vote" && (threshold === 1 || threshold === inputs.length);
  const kind = isExtreme ? (threshold === 1 ? "or" : "and") : gate.kind;
  if (kind === "vote") return withoutRepeatedVoters(gate, fresh, meaningOf);
  const distinct = [...new Set(inputs)];
  const { arity, isCoherent } = ALL_GATES[kind];
  if (arity[0] !== arity[1])
    return [{ ...gate, kind: distinct.length > 1 ? kind : isCoherent ? "or" : "not", inputs: distinct }];
  if (distinct.length === inputs.length) return [gate];
  const again = alias(fresh(`${inputs[1]}_again`), inputs[1]);
  return [{ ...gate, inputs: [inputs[0], again.name] }, again];
}

/**
 * SCRAM refuses a vote that lists an input twice, and can miscount one that gets it twice through another gate. So a
 * repeated input A of weight w is decided first: K of all is (A and K - w of the rest) or K of the rest.
 */
function withoutRepeatedVoters(gate: Gate<string>, fresh: Fresh, meaningOf: (name: string) => string): Gate<string>[] {
  const groups = new Map<string, string[]>();
  for (const input of gate.inputs) groups.set(meaningOf(input), [...(groups.get(meaningOf(input)) ?? []), input]);
  const repeated = [...groups.values()].filter((group) => group.length > 1);
  if (repeated.length === 0) return [gate];
  const singles = [...groups.values()].flatMap((group) => (group.length === 1 ? group : []));
  const parts: Gate<string>[] = [];
  function part(kind: "and" | "or" | "vote", inputs: readonly string[], threshold?: number): string {
    if (inputs.length === 1) return inputs[0];
    parts.push(
      ...plainGates({ role: "gate", name: fresh(`${gate.name}_part`), kind, inputs, threshold }, fresh, (name) => name),
    );
    return parts[parts.length - 1].name;
  }
  // By how many repeated inputs are decided, the numbers of votes that may still be needed.
  const needs = [new Set([gate.threshold as number])];
  for (const [i, { length }] of repeated.entries()) {
    needs.push(new Set([...needs[i]].flatMap((need) => (need > length ? [need, need - length] : [need]))));
    checkCount(needs.length * needs[i + 1].size, MAX_ELEMENTS, "elements");
  }
  // What stands for each such number, unless it cannot be reached.
  let rest = new Map(
    [...needs[repeated.length]]
      .filter((need) => need <= singles.length)
      .map((need) => [need, part("vote", singles, need)]),
  );
  for (const [i, [voter, ...copies]] of [...repeated.entries()].reverse()) {
    const wider = new Map<number, string>();
    for (const need of needs[i]) {
      const left = need - 1 - copies.length;
      const withIt = left <= 0 ? voter : rest.has(left) ? part("and", [voter, rest.get(left) as string]) : undefined;
      const ways = [withIt, rest.get(need)].filter((way) => way !== undefined);
      if (ways.length > 0) wider.set(need, part("or", ways));
    }
    rest = wider;
  }
  return [{ ...gate, kind: "or", inputs: [rest.get(gate.threshold as number) as string] }, ...parts];
}

/** The same for parameters and the parts of event trees, each kind of which has names of its own. */
function withIdentifiers(draft: TreeDraft, newName: (name: string) => string, warnings: Diagnostic[]): TreeDraft {
  const { risk, parameters } = draft;
  const parts = (risk?.eventTrees ?? []).flatMap((tree) => [tree, ...tree.functionalEvents, ...tree.sequences]);
  const names = [...parameters, ...[...(risk?.initiators ?? []), ...parts].map(({ name }) => name)];
  const fresh = identifierMaker(names);
  const changed = new Map(
    [...new Set(names)].filter((name) => !IDENTIFIER.test(name)).map((name) => [name, fresh(name)]),
  );
  const own = (name: string): string => changed.get(name) ?? name;
  for (const [old, name] of [...changed].slice(0, 5))
    warnings.push({ severity: "warning", message: `Open-PSA allows no name "${old}", so it is written as "${name}"` });
  const value = (one: Value): Value => withParameterNames(one, own);
  const renamed = <One extends { name: string }>(one: One): One => ({ ...one, name: own(one.name) });
  const branch = <One extends Branch>(one: One): One => ({
    ...one,
    end: renamed(one.end.kind === "fork" ? { ...one.end, paths: one.end.paths.map(branch) } : one.end),
  });
  const mapped = risk && mapRisk(risk, { name: newName, value });
  return {
    ...draft,
    elements: changed.size === 0 ? draft.elements : draft.elements.map((element) => mapElementValues(element, value)),
    ...declare(parameters.map((name) => [own(name), defaultOf(draft, name)])),
    risk: mapped && {
      ...mapped,
      initiators: mapped.initiators.map((one) => ({ ...renamed(one), eventTree: one.eventTree && own(one.eventTree) })),
      eventTrees: mapped.eventTrees.map((tree) => ({
        ...renamed(tree),
        functionalEvents: tree.functionalEvents.map(renamed),
        sequences: tree.sequences.map((one) => ({
          ...renamed(one),
          instructions: one.instructions.map((step) => (step.kind === "link" ? renamed(step) : step)),
        })),
        initial: branch(tree.initial),
      })),
    },
  };
}

function withParameterNames(value: Value, newName: (name: string) => string): Value {
  if (parametersOf(value.expression).every((name) => newName(name) === name)) return value;
  return parseValue(value.text.replace(/(?<![\d.])[\p{L}_][\p{L}\p{M}0-9_]*/gu, newName));
}
