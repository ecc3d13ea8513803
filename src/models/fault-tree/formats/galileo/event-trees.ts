// Event trees in Galileo: a statement for each tree's headings, for each initiator, and for each path.
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { type Range, span } from "../../../../core/source/range.ts";
import { didYouMean } from "../../../../core/text/suggest.ts";
import type { NameUse } from "../../model/reading.ts";
import { NO_RISK } from "../../model/risk.ts";
import type { Branch, EventTree, Initiator, Named, Path, Proposition, RiskModel, Sequence } from "../../model/tree.ts";
import { type ParameterMention, readValue } from "../../model/values/parse-value.ts";
import { readKeyword } from "./keywords.ts";
import { readNotes } from "./notes.ts";
import { startsSetting } from "./settings.ts";
import type { Statement, Word } from "./statements.ts";

const FORMS = ["eventtree", "initiator", "sequence"] as const;
const MAX_HEADINGS = 90;

/** `sequence and A B;` and `initiator lambda=1;` define elements, as they always have. */
export function eventTreeForm({ words }: Statement): (typeof FORMS)[number] | undefined {
  const [first, second] = words;
  if (first.isQuoted || !second || first.text.length < 8) return undefined;
  const form = FORMS.find((one) => one === first.text.toLowerCase());
  const isElement = (): boolean =>
    !second.isQuoted &&
    (readKeyword(second.text) !== undefined || startsSetting(words, 1) || /^(\d+(of)?|use)$/i.test(second.text));
  return form && !isElement() ? form : undefined;
}

interface Heading extends Named {
  /** The element whose failure is that of the heading. */
  readonly element: Word;
}

interface Step {
  readonly heading: Word;
  readonly fails: boolean;
}

interface PathSyntax {
  readonly named: Named;
  readonly tree: Word;
  readonly steps: readonly Step[];
  readonly consequence?: string;
  readonly link?: Word;
}

/** The words of a statement, with `!` and `=` as words of their own. */
class Cursor {
  private readonly words: Word[];
  private readonly statement: Statement;
  private place = 1;

  constructor(text: string, statement: Statement) {
    this.statement = statement;
    this.words = statement.words.flatMap((word) =>
      word.isQuoted
        ? word
        : [...text.slice(word.start, word.end).matchAll(/[!=]|[^!=]+/g)].map(({ 0: part, index }) => ({
            ...word,
            text: part.normalize("NFC"),
            start: word.start + index,
            end: word.start + index + part.length,
          })),
    );
  }

  get isDone(): boolean {
    return this.place >= this.words.length;
  }

  skip(symbol: string): boolean {
    const word = this.words[this.place];
    const found = word?.text === symbol && !word.isQuoted;
    if (found) this.place++;
    return found;
  }

  name(what: string): Word {
    const word = this.words[this.place++];
    if (word && (word.isQuoted || !"!=".includes(word.text))) return word;
    throw new InputError(`expected ${what}, but found ${word ? `"${word.text}"` : "the end"}`, word ?? this.statement);
  }

  rest(what: string): Range {
    return span(this.name(what), this.words[this.words.length - 1]);
  }
}

/** Takes the statements one by one, and then builds the forks from the paths. */
export class EventTreeReader {
  /** Those that have been taken, each with the name that it is about. */
  readonly statements: Statement[] = [];
  private readonly text: string;
  private readonly names: NameUse[];
  private readonly trees: (Named & { headings: Heading[] })[] = [];
  private readonly initiators: Initiator[] = [];
  private readonly paths: PathSyntax[] = [];

  constructor(text: string, names: NameUse[]) {
    this.text = text;
    this.names = names;
  }

  /** False for a statement of another kind. A mistake is an InputError. */
  take(statement: Statement): boolean {
    const form = eventTreeForm(statement);
    if (!form) return false;
    const cursor = new Cursor(this.text, statement);
    const name = cursor.name("a name").text;
    this[form](cursor, { name, range: span(statement, statement), ...readNotes(this.text, statement.notes ?? []) });
    this.statements.push(statement);
    return true;
  }

  /** Undefined if there was no statement. Mistakes go to `errors`. */
  build(errors: Diagnostic[]): RiskModel | undefined {
    if (this.statements.length === 0) return undefined;
    const treeNames = this.trees.map(({ name }) => name);
    for (const { tree } of this.paths.filter((path) => !treeNames.includes(path.tree.text)).slice(0, 10)) {
      const message = `the event tree "${tree.text}" is not defined${didYouMean(tree.text, treeNames)}`;
      errors.push({ severity: "error", message, range: span(tree, tree) });
    }
    const sequences = new Map<string, Sequence>();
    const eventTrees = this.trees.flatMap(({ headings, ...named }): EventTree[] => {
      try {
        const paths = this.paths.filter(({ tree }) => tree.text === named.name);
        const known = sequences.size;
        for (const path of paths) addSequence(path, sequences);
        if (paths.length === 0) throw new InputError(`the event tree "${named.name}" has no sequence`, named.range);
        const functionalEvents = headings.map(({ name, range, element }) => ({
          name,
          range,
          ...(element.text !== name && { element: element.text }),
        }));
        const own = [...sequences.values()].slice(known);
        return [{ ...named, functionalEvents, sequences: own, branches: [], initial: branchOf(paths, 0, headings) }];
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        errors.push(...error.diagnostics);
        return [];
      }
    });
    // A later path may be the first to give a consequence.
    const latest = ({ sequences: own, ...tree }: EventTree): EventTree => ({
      ...tree,
      sequences: own.map(({ name }) => sequences.get(name) as Sequence),
    });
    return { ...NO_RISK, initiators: this.initiators, eventTrees: eventTrees.map(latest) };
  }

  private eventtree(cursor: Cursor, named: Named): void {
    const headings: Heading[] = [];
    while (!cursor.isDone) {
      const heading = cursor.name("a heading");
      const element = cursor.skip("=") ? cursor.name("a gate or an event") : heading;
      headings.push({ name: heading.text, range: span(heading, heading), element });
      this.names.push({ name: element.text, range: span(element, element) });
      if (headings.length > MAX_HEADINGS)
        throw new InputError(
          `size limit: an event tree may have ${MAX_HEADINGS} headings; link it to another`,
          heading,
        );
    }
    this.trees.push({ ...named, headings });
  }

  private initiator(cursor: Cursor, named: Named): void {
    const eventTree = cursor.name("the name of an event tree").text;
    if (cursor.isDone) {
      this.initiators.push({ ...named, eventTree });
      return;
    }
    const key = cursor.name("frequency=");
    if (key.text.toLowerCase() !== "frequency" || !cursor.skip("="))
      throw new InputError(`expected frequency=, but found "${key.text}"`, key);
    const mentions: ParameterMention[] = [];
    this.initiators.push({
      ...named,
      eventTree,
      frequency: readValue(this.text, cursor.rest("a frequency"), mentions),
    });
    for (const use of mentions) this.names.push({ name: use.name, range: span(use, use), isParameter: true });
  }

  private sequence(cursor: Cursor, named: Named): void {
    const tree = cursor.name("the name of an event tree");
    const steps: Step[] = [];
    const settings = new Map<string, Word>();
    while (!cursor.isDone) {
      const fails = !cursor.skip("!");
      const heading = cursor.name("a heading");
      const key = fails && cursor.skip("=") ? heading.text.toLowerCase() : undefined;
      if (key === undefined) steps.push({ heading, fails });
      else if (!["consequence", "link"].includes(key) || settings.has(key))
        throw new InputError(`a sequence takes consequence= and link=, each once, and not this ${key}=`, heading);
      else settings.set(key, cursor.name(`a name after ${key}=`));
    }
    this.paths.push({ named, tree, steps, consequence: settings.get("consequence")?.text, link: settings.get("link") });
  }
}

/** Several paths may end in one sequence. What one says of it holds for all. */
function addSequence({ named, consequence, link }: PathSyntax, sequences: Map<string, Sequence>): void {
  const known = sequences.get(named.name);
  const [knownLink] = known?.instructions ?? [];
  const differs = (old?: string, given?: string): boolean => old !== undefined && given !== undefined && old !== given;
  if (
    differs(known?.consequence, consequence) ||
    differs(knownLink?.kind === "link" ? knownLink.name : undefined, link?.text)
  )
    throw new InputError(`the sequence "${named.name}" already has another consequence or link`, named.range);
  const instructions = link
    ? [{ kind: "link", name: link.text, range: span(link, link) } as const]
    : known?.instructions;
  sequences.set(named.name, {
    ...named,
    ...known,
    ...(consequence && { consequence }),
    instructions: instructions ?? [],
  });
}

/** For paths that agree on their first `depth` steps. */
function branchOf(paths: readonly PathSyntax[], depth: number, headings: readonly Heading[]): Branch {
  const [first] = paths;
  const next = first.steps[depth]?.heading;
  const rival = paths.find((path, place) => place > 0 && (!next || path.steps[depth]?.heading.text !== next.text));
  if (rival) {
    const cause = `the paths to "${first.named.name}" and "${rival.named.name}" overlap`;
    throw new InputError(
      `${cause}: two paths must part at a heading, where one has it and the other has it with !`,
      rival.named.range,
    );
  }
  if (!next) return { instructions: [], end: { kind: "sequence", name: first.named.name, range: first.named.range } };
  const heading = headings.find(({ name }) => name === next.text);
  if (!heading || depth >= MAX_HEADINGS) {
    const hint = didYouMean(
      next.text,
      headings.map(({ name }) => name),
    );
    throw new InputError(`"${next.text}" is no further heading of "${first.tree.text}"${hint}`, span(next, next));
  }
  const failure: Proposition = {
    kind: "element",
    name: heading.element.text,
    range: span(heading.element, heading.element),
  };
  const sides = [...new Set(paths.map(({ steps }) => steps[depth].fails))].map((fails): Path => {
    const formula: Proposition = fails ? failure : { kind: "not", operands: [failure] };
    const { end } = branchOf(
      paths.filter(({ steps }) => steps[depth].fails === fails),
      depth + 1,
      headings,
    );
    return { state: fails ? "failure" : "success", instructions: [{ kind: "collect-formula", formula }], end };
  });
  return { instructions: [], end: { kind: "fork", name: next.text, paths: sides, range: span(next, next) } };
}
