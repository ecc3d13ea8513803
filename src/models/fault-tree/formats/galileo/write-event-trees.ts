import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import type { Branch, EventTree, Named, Path, RiskModel, Sequence } from "../../model/tree.ts";
import { checkCount, MAX_ELEMENTS } from "../limits.ts";
import { spellName } from "./names.ts";
import { spellNotes } from "./notes.ts";

/** A statement, after its notes. */
export type Lines = readonly string[];

function refuse({ range }: Pick<Named, "range">, what: string): never {
  throw new InputError(`Galileo cannot hold ${what}`, range);
}

/** A number would make `sequence 2 …` a voting gate. */
function spell(name: string): string {
  if (/["\p{Cc}]/u.test(name)) refuse({}, "names with a quote or a line break");
  return spellName(name, /^\d/.test(name));
}

/** What Galileo's event trees cannot say is an InputError. */
export function spellEventTrees(risk: RiskModel): Lines[] {
  const [substitution, alignment] = [risk.substitutions[0], risk.alignments[0]];
  if (substitution) refuse(substitution, `the substitution "${substitution.name}"`);
  if (alignment) refuse(alignment, `the alignment "${alignment.name}"`);
  const sequences = new Map(risk.eventTrees.flatMap((tree) => tree.sequences.map((one) => [one.name, one])));
  const described = new Set<string>();
  const initiators = risk.initiators.map((initiator) => {
    const { name, eventTree, frequency } = initiator;
    if (eventTree === undefined) refuse(initiator, `the initiating event "${name}", which has no event tree`);
    const setting = frequency ? ` frequency=${frequency.text}` : "";
    return [...spellNotes(initiator), `initiator ${spell(name)} ${spell(eventTree)}${setting};`];
  });
  return [...initiators, ...risk.eventTrees.flatMap((tree) => spellTree(tree, sequences, described))];
}

export function eventTreeObstacles(risk: RiskModel | undefined): Diagnostic[] {
  try {
    if (risk) spellEventTrees(risk);
    return [];
  } catch (error) {
    if (error instanceof InputError) return [...error.diagnostics];
    throw error;
  }
}

function spellTree(tree: EventTree, sequences: ReadonlyMap<string, Sequence>, described: Set<string>): Lines[] {
  const elements = new Map<string, string>();
  const paths: Lines[] = [];
  const refuseHere = (at: Pick<Named, "range">): never =>
    refuse(
      at,
      `this part of "${tree.name}": each of its paths collects just its heading's one element, or its negation`,
    );

  function stepOf(heading: string, path: Path): string {
    const [only, more] = path.instructions;
    const formula = only?.kind === "collect-formula" && !more ? only.formula : refuseHere(path);
    const failure = formula.kind === "not" ? formula.operands[0] : formula;
    const element = failure.kind === "element" ? failure.name : refuseHere(path);
    if ((elements.get(heading) ?? element) !== element) refuseHere(path);
    elements.set(heading, element);
    return `${formula === failure ? "" : "!"}${spell(heading)}`;
  }

  function follow(end: Branch["end"], steps: readonly string[]): void {
    if (end.kind === "fork") {
      const own = end.paths.map((path) => stepOf(end.name, path));
      if (new Set(own).size < own.length) refuseHere(end);
      for (const [place, path] of end.paths.entries()) follow(path.end, [...steps, own[place]]);
    } else if (end.kind === "branch") {
      const branch = tree.branches.find(({ name }) => name === end.name);
      follow(branch?.instructions.length === 0 ? branch.end : refuseHere(end), steps);
    } else {
      const sequence = sequences.get(end.name) ?? { name: end.name, instructions: [] };
      const [link, more] = sequence.instructions;
      if (more || (link && link.kind !== "link")) refuseHere(sequence);
      const words = [spell(end.name), spell(tree.name), ...steps];
      if (sequence.consequence) words.push(`consequence=${spell(sequence.consequence)}`);
      if (link?.kind === "link") words.push(`link=${spell(link.name)}`);
      const notes = described.size < described.add(end.name).size ? spellNotes(sequence) : [];
      checkCount(paths.push([...notes, `sequence ${words.join(" ")};`]), MAX_ELEMENTS, "elements");
    }
  }

  if (tree.initial.instructions.length > 0) refuseHere(tree.initial.instructions[0]);
  follow(tree.initial.end, []);
  const headings = tree.functionalEvents.map(({ name, element: given = name }) => {
    const element = elements.get(name) ?? given;
    return element === name ? spell(name) : `${spell(name)}=${spell(element)}`;
  });
  return [[...spellNotes(tree), `eventtree ${[spell(tree.name), ...headings].join(" ")};`], ...paths];
}
