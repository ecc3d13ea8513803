import { InputError } from "../../../../core/runtime/errors.ts";
import type { Range } from "../../../../core/source/range.ts";
import { closestName } from "../../../../core/text/suggest.ts";
import type { BasicEvent, Lifetime, Matrix, Value } from "../../model/tree.ts";
import { isConstant } from "../../model/values/evaluate.ts";
import { type ParameterMention, readValue } from "../../model/values/parse-value.ts";
import { ALL_KEYS, type EventKey, MAINTENANCE } from "./keywords.ts";
import { listItems, type Setting } from "./settings.ts";

/** The keys of each lifetime. The first is the one that it is known by. */
const LIFETIME_KEYS: readonly (readonly EventKey[])[] = [
  ["lambda", "phases"],
  ["prob"],
  ["shape", "rate"],
  ["mean", "stddev"],
  ["ph", "phdorm", "phmap"],
];

export type EventFields = Pick<BasicEvent, "lifetime" | "dormancy" | "repair">;

/** Makes sense of the settings of one basic event. Its errors do not yet name the event. */
export class EventReader {
  private readonly text: string;
  private readonly statement: Range;
  private readonly mentions: ParameterMention[];
  private readonly settings = new Map<string, Setting>();

  constructor(text: string, statement: Range, mentions: ParameterMention[]) {
    this.text = text;
    this.statement = statement;
    this.mentions = mentions;
  }

  read(settings: readonly Setting[]): EventFields {
    for (const setting of settings) this.add(setting);
    if (this.settings.has("repl") && !isConstant(this.value("repl"), 1)) {
      throw new InputError("repl other than 1 is not supported; write out each copy", this.settings.get("repl"));
    }
    return {
      lifetime: this.lifetime(),
      ...(this.settings.has("dorm") && { dormancy: this.value("dorm") }),
      ...(this.settings.has("repair") && { repair: this.value("repair") }),
    };
  }

  private add(setting: Setting): void {
    const { key, start } = setting;
    if (this.settings.has(key)) throw new InputError(`${key}= is given twice`, setting);
    if (MAINTENANCE.test(key))
      throw new InputError(`${key}= is DFTCalc's maintenance syntax, which is unsupported`, setting);
    this.settings.set(key, setting);
    if (ALL_KEYS.includes(key)) return;
    const range = { start, end: start + key.length };
    const meant = closestName(key, ALL_KEYS);
    const message = `unknown key "${this.text.slice(start, range.end)}"${meant ? `; did you mean "${meant}"?` : ""}`;
    const fix = meant ? { title: `Change to ${meant}`, edits: [{ range, text: meant }] } : undefined;
    throw new InputError([{ severity: "error", message, range, fix }]);
  }

  private lifetime(): Lifetime<Value> {
    // Some generators give every event `phases=1`, which says nothing.
    if (this.settings.has("phases") && this.whole(this.place("phases")) === 1) this.settings.delete("phases");
    const given = LIFETIME_KEYS.flatMap((keys) => keys.find((key) => this.settings.has(key)) ?? []);
    if (given.length === 0) {
      throw new InputError("there is no lifetime; give one with lambda=, prob=, shape=, mean= or ph=", this.statement);
    }
    if (given.length > 1) {
      const both = given.join() === "lambda,prob" ? "is unsupported" : "makes two lifetimes; keep one";
      throw new InputError(`${given[0]}= together with ${given[1]}= ${both}`, this.settings.get(given[1]));
    }
    switch (given[0]) {
      case "lambda":
      case "phases":
        if (!this.settings.has("phases")) return { kind: "exponential", rate: this.value("lambda") };
        return { kind: "erlang", rate: this.value("lambda"), phases: this.whole(this.place("phases")) };
      case "prob":
        return { kind: "probability", probability: this.value("prob") };
      case "shape":
      case "rate":
        return { kind: "weibull", shape: this.value("shape"), scale: this.value("rate") };
      case "mean":
      case "stddev":
        return { kind: "lognormal", mean: this.value("mean"), stddev: this.value("stddev") };
      default:
        return this.phaseType();
    }
  }

  private phaseType(): Lifetime<Value> {
    const generator = this.matrix("ph");
    if (!this.settings.has("phdorm") && !this.settings.has("phmap")) return { kind: "phase-type", generator };
    const phaseMap = listItems(this.text, this.place("phmap")).map((item) => this.whole(item) - 1);
    return { kind: "phase-type", generator, dormant: { generator: this.matrix("phdorm"), phaseMap } };
  }

  private place(key: string): Range {
    const setting = this.settings.get(key);
    if (setting) return setting.value;
    const hint = key === "shape" ? " (rate= is the scale of a Weibull lifetime; a constant rate is lambda=)" : "";
    throw new InputError(`its lifetime also needs ${key}=${hint}`, this.statement);
  }

  private value(key: string): Value {
    return readValue(this.text, this.place(key), this.mentions);
  }

  private matrix(key: string): Matrix<Value> {
    const entries = (row: Range): Value[] =>
      listItems(this.text, row).map((item) => readValue(this.text, item, this.mentions));
    return listItems(this.text, this.place(key)).map(entries);
  }

  private whole(range: Range): number {
    const written = this.text.slice(range.start, range.end);
    if (/^\d+(\.0*)?$/.test(written)) return Number(written);
    throw new InputError(`phases are counted in whole numbers, not '${written}'`, range);
  }
}
