import { plural } from "../../../../core/format.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { type Range, span } from "../../../../core/source/range.ts";
import { readPositions } from "../../../../core/text/layout-comment.ts";
import { MAX_DIAGNOSTICS } from "../../../../core/text/token-cursor.ts";
import { type Culprit, warnAbout } from "../../model/culprit.ts";
import { DOMAINS } from "../../model/keys.ts";
import type { NameUse, TreeReading } from "../../model/reading.ts";
import type { DraftElement, Subsystem, Value } from "../../model/tree.ts";
import { checkDefault, declare } from "../../model/values/defaults.ts";
import { evaluate, parametersOf } from "../../model/values/evaluate.ts";
import { isParameterName, type ParameterMention, readValue } from "../../model/values/parse-value.ts";
import { type AboutEntry, readAbout } from "../about.ts";
import { EventTreeReader, eventTreeForm } from "./event-trees.ts";
import { EventReader } from "./events.ts";
import { isBare } from "./instances.ts";
import { IGNORED_KEYS } from "./keywords.ts";
import { readLaw } from "./laws.ts";
import { readLinkFields } from "./links.ts";
import { readAboutLine, readNotes } from "./notes.ts";
import type { Setting } from "./settings.ts";
import { type Statement, splitStatements, type Word } from "./statements.ts";
import {
  type DirectiveSyntax,
  definesElement,
  directiveOf,
  type ElementSyntax,
  type EventSyntax,
  type FenceSyntax,
  type GateSyntax,
  type InstanceSyntax,
  parseStatement,
  type StatementSyntax,
} from "./syntax.ts";

export interface GalileoReading extends TreeReading {
  /** Those outside subsystems. */
  readonly statements: readonly StatementSyntax[];
  /** In the order of the draft's subsystems. */
  readonly blocks: readonly BlockSyntax[];
  readonly eventTreeStatements: readonly Statement[];
  /** The `//! ` lines that count. */
  readonly aboutLines: readonly AboutEntry[];
}

export interface BlockSyntax {
  readonly head: FenceSyntax;
  readonly statements: readonly StatementSyntax[];
  readonly end: FenceSyntax;
}

/** The model, or one subsystem, as far as it has been read. */
class BodyUnderWay {
  readonly statements: StatementSyntax[] = [];
  readonly elements: DraftElement[] = [];
  readonly definitions = new Map<string, Word>();
  readonly parameters = new Map<string, Value | undefined>();
  readonly names: NameUse[] = [];
}

const MAX_QUOTED = 40;

// The IDE reads one text to draw it, to apply a gesture and to rewrite it. A huge one is not kept.
const MAX_KEPT_TEXT = 1_000_000;
let last: { text: string; reading: GalileoReading } | undefined;

export function readGalileo(text: string): GalileoReading {
  const reading = last?.text === text ? last.reading : new GalileoReader(text).read();
  last = text.length <= MAX_KEPT_TEXT ? { text, reading } : undefined;
  return reading;
}

class GalileoReader {
  private readonly text: string;
  private readonly model = new BodyUnderWay();
  private readonly blocks = new Map<string, BlockSyntax & { body: BodyUnderWay }>();
  private body = this.model;
  /** Of the subsystem under way. */
  private head?: FenceSyntax;
  /** The diagnostics that leave the draft whole. */
  private readonly remarks: Diagnostic[] = [];
  private readonly ignored = new Map<string, { range: Range; elements: string[] }>();
  private readonly slips: (Culprit & { says: string })[] = [];
  /** The parameters of the whole file, as a declaration may follow its use. */
  private declared = new Set<string>();
  private top?: string;

  constructor(text: string) {
    this.text = text;
  }

  read(): GalileoReading {
    const { statements, aboutLines, errors } = splitStatements(this.text);
    const about = readAbout(aboutLines.map((line) => readAboutLine(this.text, line)));
    const declarations = statements.filter(({ words }) => words.length > 1 && directiveOf(words[0]) === "param");
    this.declared = new Set(declarations.map(({ words }) => words[1].text.split(/[=~]/)[0]));
    let used: Set<string> | undefined;
    const isUsed = (name: string): boolean => {
      used ??= new Set(statements.flatMap(({ words }) => words.slice(1).map((word) => word.text)));
      return used.has(name);
    };
    const eventTrees = new EventTreeReader(this.text, this.model.names);
    for (const statement of statements) {
      if (errors.length >= MAX_DIAGNOSTICS) break;
      try {
        if (this.head || !eventTrees.take(statement)) this.add(parseStatement(this.text, statement, isUsed));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        errors.push(...error.diagnostics.map((diagnostic) => inStatement(diagnostic, statement)));
      }
    }
    if (this.head) {
      const message = `the subsystem "${this.head.name.text}" is never closed with end;`;
      errors.push({ severity: "error", message, range: this.head.range });
    }
    const { model } = this;
    const blocks = [...this.blocks.values()];
    const subsystems = blocks.map(
      ({ head, body }): Subsystem => ({
        name: head.name.text,
        range: head.range,
        ...readNotes(this.text, head.notes ?? []),
        elements: body.elements,
        ...declare(body.parameters),
      }),
    );
    const risk = eventTrees.build(errors);
    errors.sort((a, b) => (a.range?.start ?? 0) - (b.range?.start ?? 0));
    return {
      draft: {
        top: this.top,
        elements: model.elements,
        ...declare(model.parameters),
        ...about.fields,
        ...(subsystems.length > 0 && { subsystems }),
        ...(risk && { risk }),
      },
      positions: readPositions(this.text),
      names: blocks.length === 0 ? model.names : this.namesOfModel(),
      diagnostics: [
        ...errors,
        ...this.remarks,
        ...about.warnings,
        ...warnAbout(this.slips, (name, { says }) => `in "${name}", ${says}; it is ignored`),
        ...this.ignoredKeyWarnings(),
      ],
      hasSyntaxErrors: errors.length > 0,
      statements: model.statements,
      blocks,
      eventTreeStatements: eventTrees.statements,
      aboutLines: about.accepted,
    };
  }

  private add(syntax: StatementSyntax | FenceSyntax): void {
    if (definesElement(syntax)) this.addElement(syntax);
    else if (syntax.form === "param") this.addParameter(syntax);
    else if (syntax.form === "toplevel") this.addTop(syntax.name);
    else return void this.addFence(syntax as FenceSyntax);
    this.body.statements.push(syntax);
  }

  private addFence(fence: FenceSyntax): void {
    const { head, body } = this;
    if (fence.form === "subsystem") {
      [this.head, this.body] = [fence, new BodyUnderWay()];
      if (head) throw new InputError(`definitions do not nest: close "${head.name.text}" with end; first`, fence.range);
      return;
    }
    if (!head) throw new InputError("there is no subsystem to end", fence.range);
    [this.head, this.body] = [undefined, this.model];
    if (this.blocks.has(head.name.text))
      throw new InputError(`the subsystem "${head.name.text}" is defined twice`, head.name);
    this.blocks.set(head.name.text, { head, statements: body.statements, end: fence, body });
  }

  /** With the mentions in subsystems and arguments of what no subsystem defines, and so can only be the model's. */
  private namesOfModel(): NameUse[] {
    const bodies = [...this.blocks.values()].map(({ body }) => body);
    const keyOf = ({ name, isParameter }: NameUse): string => `${isParameter ? "p" : "e"}${name}`;
    const inner = bodies.flatMap(({ names }) => names);
    const local = new Set(inner.filter(({ isDefinition }) => isDefinition).map(keyOf));
    return [...this.model.names, ...inner.filter((use) => !local.has(keyOf(use)))];
  }

  private addTop(name: Word): void {
    if (this.head) throw new InputError("a subsystem has no toplevel: its first element is its output", name);
    if (this.top !== undefined) {
      throw new InputError(`"${name.text}" is a second toplevel; there is already "${this.top}"`, name);
    }
    this.top = name.text;
    this.body.names.push({ name: name.text, range: span(name, name) });
  }

  private addParameter({ name, value, law }: DirectiveSyntax): void {
    if (!isParameterName(name.text)) {
      throw new InputError(`"${name.text}" cannot name a parameter: use letters, digits and _, a letter first`, name);
    }
    if (this.body.parameters.has(name.text))
      throw new InputError(`the parameter "${name.text}" is declared twice`, name);
    const plain = value && checkDefault(name.text, readValue(this.text, value), value);
    if (law && this.head) throw new InputError(`"${name.text}" has a law, so declare it outside the subsystem`, law);
    this.body.parameters.set(name.text, law ? readLaw(this.text, law, name.text) : plain);
    this.body.names.push({ name: name.text, range: span(name, name), isDefinition: true, isParameter: true });
  }

  private addElement(syntax: ElementSyntax): void {
    const { name } = syntax;
    const earlier = this.body.definitions.get(name.text);
    if (earlier) {
      const [first, second] = [earlier, name].map(({ start, end }) => this.text.slice(start, end).replaceAll('"', ""));
      const hint = first === second ? "" : " (the two spellings differ only in Unicode form)";
      throw new InputError(`this name is defined twice${hint}`, name);
    }
    this.body.definitions.set(name.text, name);
    const mentions: ParameterMention[] = [];
    const element =
      syntax.form === "event"
        ? this.event(syntax, mentions)
        : syntax.form === "gate"
          ? this.gate(syntax, mentions)
          : this.instance(syntax, mentions);
    this.body.elements.push(syntax.notes ? { ...element, ...readNotes(this.text, syntax.notes) } : element);
    const owner = name.text;
    this.body.names.push({ name: owner, range: span(name, name), isDefinition: true });
    for (const use of mentions)
      this.body.names.push({ name: use.name, range: span(use, use), isParameter: true, owner });
    if (syntax.form === "event") return;
    const inputs = syntax.form === "gate" ? syntax.inputs : syntax.arguments.map(({ value }) => value);
    for (const input of inputs) this.body.names.push({ name: input.text, range: span(input, input), owner });
  }

  private instance(
    { name, range, subsystem, arguments: given }: InstanceSyntax,
    mentions: ParameterMention[],
  ): DraftElement {
    for (const { value } of given) {
      try {
        readValue(this.text, value, mentions);
      } catch (error) {
        // It may be a name. Which it is to be is known only with the subsystem.
        if (!(error instanceof InputError)) throw error;
      }
    }
    const list = given.map((one) => ({ name: one.name.text, text: one.value.text, range: span(one, one) }));
    return {
      role: "gate",
      kind: "or",
      name: name.text,
      range,
      inputs: [],
      use: { subsystem: subsystem.text, arguments: list },
    };
  }

  private event({ name, range, settings }: EventSyntax, mentions: ParameterMention[]): DraftElement {
    const fields = new EventReader(this.text, range, mentions).read(settings);
    for (const setting of settings.filter(({ key }) => IGNORED_KEYS.has(key))) {
      this.checkIgnored(setting, name.text);
      const uses = this.ignored.get(setting.key) ?? { range: span(setting, setting), elements: [] };
      uses.elements.push(name.text);
      this.ignored.set(setting.key, uses);
    }
    return { role: "event", name: name.text, range, ...fields };
  }

  /** A value that its key could not have is a slip, and may have been meant for another key. */
  private checkIgnored(setting: Setting, owner: string): void {
    const domain = IGNORED_KEYS.get(setting.key) as keyof typeof DOMAINS;
    try {
      const { expression, text } = readValue(this.text, setting.value);
      const open = parametersOf(expression);
      const isSound =
        open.length > 0
          ? open.every((name) => this.declared.has(name))
          : DOMAINS[domain](evaluate({ expression, text }) as number);
      if (isSound) return;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    const written = this.text.slice(setting.value.start, Math.min(setting.value.end, setting.value.start + MAX_QUOTED));
    const flaw = domain === "between 0 and 1" ? "probability" : `number that is ${domain}`;
    this.slips.push({ name: owner, range: span(setting, setting), says: `${setting.key}=${written} is no ${flaw}` });
  }

  private gate(syntax: GateSyntax, mentions: ParameterMention[]): DraftElement {
    const { keyword, settings = [], range } = syntax;
    const common = { name: syntax.name.text, range, inputs: syntax.inputs.map((input) => input.text) };
    if (keyword.role === "link") {
      const values = readLinkFields(this.text, keyword.kind, settings, syntax.keywordRange, mentions);
      return { ...keyword, ...common, ...values };
    }
    const { total, ...gate } = keyword;
    const count = common.inputs.length;
    if (total !== undefined && total !== count) {
      const [written, meant] = [total, count].map((n) => `${gate.threshold}of${n}`);
      this.remarks.push({
        severity: "error",
        message: `"${common.name}" is a ${written} gate, but lists ${plural(count, "input")}`,
        range: syntax.keywordRange,
        elements: [common.name],
        fix: { title: `Change to ${meant}`, edits: [{ range: syntax.keywordRange, text: meant }] },
      });
    }
    return { ...gate, ...common };
  }

  /** One for each key, since a generated file has the key on every event. */
  private ignoredKeyWarnings(): Diagnostic[] {
    return [...this.ignored].map(([key, { range, elements }]) => {
      const others = elements.length > 1 ? ` and ${plural(elements.length - 1, "other event")}` : "";
      const message = `${key}= is ignored, in "${elements[0]}"${others}`;
      return { severity: "warning", message, range, elements: elements.slice(0, 1) };
    });
  }
}

function inStatement(diagnostic: Diagnostic, statement: Statement): Diagnostic {
  const [first] = statement.words;
  const place = diagnostic.range ?? statement;
  const located = { ...diagnostic, range: span(place, place) };
  if (directiveOf(first) || eventTreeForm(statement) || isBare(first, "subsystem") || isBare(first, "end"))
    return located;
  return { ...located, message: `in "${first.text}", ${diagnostic.message}`, elements: [first.text] };
}
