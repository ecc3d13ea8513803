import { applyEdits, insertAt, type TextEdit } from "../../../../core/source/edits.ts";
import { type Range, span } from "../../../../core/source/range.ts";
import { type Json, type JsonArray, type JsonObject, member } from "./json.ts";

/** Edits parts of a JSON text, and lays out what is new as the rest is laid out. */
export class JsonEditor {
  private readonly text: string;
  /** One level of indentation. Empty for a text on one line. */
  private readonly step: string;

  constructor(text: string) {
    this.text = text;
    this.step = /\n([ \t]+)\S/.exec(text)?.[1] ?? "";
  }

  /** Sets each key of `changes`, or removes it where its value is undefined. */
  setMembers(object: JsonObject, changes: Readonly<Record<string, unknown>>): TextEdit[] {
    const indent = this.itemIndent(object, object.members);
    const edits: TextEdit[] = [];
    const removed = new Set<Range>();
    const added: string[] = [];
    for (const [key, value] of Object.entries(changes)) {
      const existing = member(object, key);
      if (existing && value === undefined) removed.add(existing);
      else if (existing) edits.push(this.replace(existing.value, value, indent));
      else if (value !== undefined) added.push(`"${key}": ${this.spell(value, indent)}`);
    }
    return [...edits, ...this.editList(object, object.members, removed, added)];
  }

  /** The text of a part, after edits that lie within it. */
  copy({ start, end }: Range, edits: readonly TextEdit[]): string {
    const within = edits.map(({ range, text }) => ({
      range: { start: range.start - start, end: range.end - start },
      text,
    }));
    return applyEdits(this.text.slice(start, end), within);
  }

  /** A string among the new items is the text of one. */
  editItems(array: JsonArray, removed: ReadonlySet<Range>, appended: readonly (object | string)[]): TextEdit[] {
    const indent = this.itemIndent(array, array.items);
    const added = appended.map((item) => (typeof item === "string" ? item : this.spell(item, indent)));
    return this.editList(array, array.items, removed, added);
  }

  private replace(old: Json, value: unknown, indent: string | undefined): TextEdit {
    const range = span(old, old);
    const staysNumber =
      old.kind === "number" && typeof value === "string" && /^(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i.test(value);
    if (staysNumber) return { range, text: value };
    return { range, text: this.spell(value, this.text.slice(old.start, old.end).includes("\n") ? indent : undefined) };
  }

  private editList(
    list: Range,
    items: readonly Range[],
    removed: ReadonlySet<Range>,
    added: readonly string[],
  ): TextEdit[] {
    if (removed.size === 0 && added.length === 0) return [];
    const indent = this.itemIndent(list, items);
    const gap = indent === undefined ? " " : `\n${indent}`;
    const firstKept = items.findIndex((item) => !removed.has(item));
    if (firstKept < 0) {
      const closing = indent === undefined ? "" : gap.slice(0, gap.length - this.step.length);
      const text = added.length === 0 ? "" : `${gap}${added.join(`,${gap}`)}${closing}`;
      return [{ range: { start: list.start + 1, end: list.end - 1 }, text }];
    }
    // An item takes the comma before it along, or, if it leads the list, the comma after it.
    const deletions = items.flatMap((item, i) => {
      if (!removed.has(item)) return [];
      const range =
        i < firstKept ? { start: item.start, end: items[i + 1].start } : { start: items[i - 1].end, end: item.end };
      return [{ range, text: "" }];
    });
    if (added.length === 0) return deletions;
    return [...deletions, insertAt(items[items.length - 1].end, added.map((item) => `,${gap}${item}`).join(""))];
  }

  /** Undefined where the items share a line. */
  private itemIndent(list: Range, items: readonly Range[]): string | undefined {
    if (items.length > 0) return /\n([ \t]*)$/.exec(this.text.slice(list.start, items[0].start))?.[1];
    const line = this.text.slice(this.text.lastIndexOf("\n", list.start) + 1, list.start);
    return this.step === "" ? undefined : line.slice(0, line.length - line.trimStart().length) + this.step;
  }

  private spell(value: unknown, indent: string | undefined): string {
    if (indent !== undefined) return JSON.stringify(value, null, this.step).replaceAll("\n", `\n${indent}`);
    return JSON.stringify(value, null, " ")
      .replace(/(?<=,)\n */g, " ")
      .replace(/\n */g, "");
  }
}
