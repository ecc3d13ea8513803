import { InputError } from "../../../core/runtime/errors.ts";
import type { TextEdit } from "../../../core/source/edits.ts";
import { plainly } from "../../../core/source/problem.ts";
import { aboutField, firstFreeName, insertAfter, removeStatement } from "../../../core/text/statements.ts";
import type { SymbolInfo } from "../../../core/text/symbols.ts";
import type { Drawing } from "../drawing/automata.ts";
import { PROPERTY_COMMENT, type Property, PropertySet } from "../properties/property-set.ts";
import { parseProperties } from "../syntax/parse-property.ts";
import { symbolsOf } from "../syntax/symbols.ts";
import { type Expression, type FileSyntax, type Name, namesIn } from "../syntax/tree.ts";
import { labelsIn } from "./conditions.ts";
import { appendItem, insertBefore } from "./statements.ts";

type OwnProperty = Property & Required<Pick<Property, "line">>;

/** Those that the model holds as comment lines. */
export function propertiesOf(text: string): readonly OwnProperty[] {
  return new PropertySet(text, {}).stored as readonly OwnProperty[];
}

export function formulasOf(text: string): Expression[] {
  return propertiesOf(text).flatMap(({ value }) => value ?? []);
}

/** Where the properties quote a label, or another property. */
export function quotesOf(text: string, name: string): Name[] {
  return formulasOf(text)
    .flatMap(labelsIn)
    .filter((quote) => quote.text === name);
}

/** The model's names, with their mentions in its properties too. */
export function symbolsWithProperties(text: string, file: FileSyntax): SymbolInfo[] {
  const formulas = formulasOf(text);
  const [names, labels] = [formulas.flatMap(namesIn), formulas.flatMap(labelsIn)];
  return symbolsOf(text, file).map((symbol) => {
    const mentions = symbol.kind === "label" ? labels : /constant|formula|variable/.test(symbol.kind) ? names : [];
    const ranges = mentions.filter((mention) => mention.text === symbol.name).map(({ range }) => range);
    return { ...symbol, references: [...symbol.references, ...ranges] };
  });
}

function checkFree({ text, model }: Drawing, name: string): void {
  if (/["\r\n]/.test(name)) throw new InputError("a name cannot hold a double quote or a line break");
  if (model.labels.has(name) || propertiesOf(text).some((other) => other.name?.text === name))
    throw new InputError(`the name ${name} is taken`);
}

/** The formula, and the name that was typed before it, if any. */
function readTyped(typed: string): { formula: string; name?: string } {
  const { properties, diagnostics } = parseProperties(typed, true);
  if (diagnostics.length > 0) throw new InputError(aboutField(plainly(diagnostics[0])));
  return { formula: properties[0].text, name: properties[0].name?.text };
}

function spell(name: string | undefined, formula: string): string {
  return `${PROPERTY_COMMENT} ${name ? `"${name}": ` : ""}${formula}`;
}

/** After the last property. `title` is the name for one that brings none, and is numbered if it is taken. */
export function addProperty(drawing: Drawing, typed: string, title?: string): TextEdit[] {
  const { text, model } = drawing;
  const { formula, name } = readTyped(typed);
  if (name) checkFree(drawing, name);
  const others = propertiesOf(text);
  const taken = [...model.labels.keys(), ...others.flatMap((other) => other.name?.text ?? [])];
  const line = spell(name ?? (title && firstFreeName(taken, (i) => (i === 0 ? title : `${title} ${i + 1}`))), formula);
  const [last, first] = [others.at(-1), model.syntax.labels.at(0) ?? model.syntax.modules.at(0)];
  if (last) return [insertAfter(text, last.line, line)];
  const isOwnLine = first && /(^|\n)[ \t]*$/.test(text.slice(Math.max(0, first.range.start - 200), first.range.start));
  return [isOwnLine ? insertBefore(text, first.range.start, `${line}\n`) : appendItem(text, line)];
}

function propertyAt(text: string, index: number): OwnProperty {
  const property = propertiesOf(text).at(index);
  if (!property) throw new InputError("this property is no longer in the text");
  return property;
}

export function setFormula({ text }: Drawing, index: number, typed: string): TextEdit[] {
  const { line, value } = propertyAt(text, index);
  const { formula, name } = readTyped(typed);
  if (value && name) throw new InputError("the name has a field of its own");
  return [value ? { range: value.range, text: formula } : { range: line, text: spell(name, formula) }];
}

function checkUnquoted(text: string, { name }: Property): void {
  if (name && quotesOf(text, name.text).length > 0)
    throw new InputError(`another property uses “${name.text}”; change that first`);
}

/** The properties that quote it follow. */
export function renameProperty(drawing: Drawing, index: number, typed: string): TextEdit[] {
  const { text } = drawing;
  const property = propertyAt(text, index);
  const { name, value, line } = property;
  const newName = typed.normalize("NFC");
  if (!value) throw new InputError("mend the formula first");
  if (newName === "") checkUnquoted(text, property);
  else if (newName !== name?.text) checkFree(drawing, newName);
  const head = { range: { start: line.start, end: value.range.start }, text: spell(newName, "") };
  const quotes = name && !drawing.model.labels.has(name.text) ? quotesOf(text, name.text) : [];
  return [head, ...quotes.map(({ range }) => ({ range, text: `"${newName}"` }))];
}

export function deleteProperty({ text }: Drawing, index: number): TextEdit[] {
  const property = propertyAt(text, index);
  checkUnquoted(text, property);
  return [removeStatement(text, property.line)];
}
