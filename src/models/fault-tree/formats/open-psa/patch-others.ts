import { InputError } from "../../../../core/runtime/errors.ts";
import { isConstantName, mapRisk, NO_RISK } from "../../model/risk.ts";
import type { TreeDraft, Value } from "../../model/tree.ts";
import { defaultOf } from "../../model/values/defaults.ts";
import type { RewriteOptions } from "../format.ts";
import { membersOf } from "./definitions.ts";
import { contentOf } from "./findings.ts";
import { ExpressionPatcher } from "./patch-expressions.ts";
import type { OpenPsaDocument } from "./read.ts";
import { parameterLinesOf, writtenGroups } from "./write.ts";
import { keyOf, riskLines, type Written } from "./write-risk.ts";
import type { XmlElement } from "./xml.ts";
import type { XmlEdits } from "./xml-edits.ts";

/**
 * Changes what is no gate and no event of its own: parameters, groups, event trees and the like. One that differs by more
 * than the names of elements is written anew. Gives the lines of those that are new.
 */
export function patchOthers(
  xml: XmlEdits,
  document: OpenPsaDocument,
  wanted: TreeDraft,
  { renamed, effects }: Required<RewriteOptions>,
): { parameters: string[]; definitions: string[] } {
  const { draft, definitions, meanings } = document;
  const newName = (name: string): string => renamed.get(name) ?? name;
  const constants = draft.elements.filter(({ name }) => isConstantName(name));
  const isChanged = (old: (typeof constants)[number]): boolean =>
    renamed.has(old.name) ||
    wanted.elements.some((one) => one.name === old.name && JSON.stringify(one) !== JSON.stringify(old));
  if (constants.some(isChanged)) throw new InputError("a constant cannot be changed; put a house event in its place");

  for (const name of draft.parameters) {
    const { element, scope } = definitions.parameters.definitions.get(name) ?? {};
    const [old, given] = [draft, wanted].map(
      (one) => ({ kind: "value", value: defaultOf(one, name) as Value }) as const,
    );
    if (!element || !scope || old.value === given.value) continue;
    if (given.value)
      new ExpressionPatcher(xml, document, name, effects.notes).patch(contentOf(element)[0], scope, old, given);
    else xml.remove(element);
  }

  const linesIn = (one: TreeDraft): Written =>
    new Map([...writtenGroups(one), ...riskLines(mapRisk(one.risk ?? NO_RISK, { name: newName }))]);
  const elements = draft.elements.map((one) => ({
    ...one,
    ...(one.role === "event" && { name: newName(one.name) }),
    ...(one.role === "link" && { inputs: one.inputs.map(newName) }),
  }));
  const [before, after] = [linesIn({ ...draft, elements }), linesIn(wanted)];
  function follow(element: XmlElement): void {
    const name = meanings.get(element);
    if (name !== undefined && renamed.has(name)) xml.setAttribute(element, "name", newName(name));
    for (const child of element.children) follow(child);
  }
  const members = new Map(
    [...definitions.events.definitions.values()].flatMap((one) => (one.group ? [[one.element, one.name]] : [])),
  );
  for (const { name, element } of definitions.others) {
    const key = keyOf(element.tag, name);
    const lines = after.get(key);
    after.delete(key);
    if (!lines) xml.remove(element);
    else if (lines.join() !== before.get(key)?.join()) xml.replace(element, lines);
    else if (renamed.size > 0) {
      follow(element);
      for (const member of membersOf(element)) {
        const old = members.get(member) as string;
        if (renamed.has(old)) xml.setAttribute(member, "name", newName(old));
      }
    }
  }
  const added = wanted.parameters.filter((name) => !definitions.parameters.definitions.has(name));
  return {
    parameters: added.flatMap((name) => parameterLinesOf(wanted, name)),
    definitions: [...after.values()].flat(),
  };
}
