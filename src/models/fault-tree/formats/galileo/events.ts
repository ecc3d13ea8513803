import { InputError } from "../../../../core/runtime/errors.ts";
import type { Range } from "../../../../core/source/range.ts";
import { closestName } from "../../../../core/text/suggest.ts";
import { houseEvent } from "../../model/house.ts";
import { EVENT_KEYS, type Key, LIFETIMES, readKeys } from "../../model/keys.ts";
import type { BasicEvent, Lifetime, Matrix, Value } from "../../model/tree.ts";
import { isConstant } from "../../model/values/evaluate.ts";
import { type ParameterMention, readValue } from "../../model/values/parse-value.ts";
import { ALL_KEYS, MAINTENANCE, PHASE_TYPE_KEYS } from "./keywords.ts";
import { listItems, readCount, type Setting } from "./settings.ts";

interface Candidate {
  readonly kind: Lifetime<Value>["kind"];
  readonly keys: readonly string[];
}

/** Each lifetime that Galileo has, with its keys. One that has all the keys of another comes after it. */
const CANDIDATES: readonly Candidate[] = (Object.keys(LIFETIMES) as Candidate["kind"][])
  .map((kind) => ({
    kind,
    keys:
      kind === "phase-type"
        ? Object.keys(PHASE_TYPE_KEYS)
        : Object.values<Key>(LIFETIMES[kind].keys).map(({ galileo }) => galileo),
  }))
  .filter(({ keys }) => keys.length > 0);
const LIFETIME_KEYS = [...new Set(CANDIDATES.flatMap(({ keys }) => keys))];

export type EventFields = Omit<BasicEvent, "role" | "name">;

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
    if (this.settings.has("house")) return this.house();
    const lifetime = this.lifetime();
    return {
      lifetime,
      ...readKeys(EVENT_KEYS, (key) => (this.settings.has(key.galileo) ? this.number(key) : undefined)),
    };
  }

  private add(setting: Setting): void {
    const { key, start } = setting;
    if (this.settings.has(key)) throw new InputError(`${key}= is given twice`, setting);
    this.settings.set(key, setting);
    if (ALL_KEYS.includes(key)) return;
    if (MAINTENANCE.test(key)) {
      throw new InputError(`${key}= is DFTCalc's maintenance syntax, which is unsupported`, setting);
    }
    const range = { start, end: start + key.length };
    const meant = closestName(key, ALL_KEYS);
    const message = `unknown key "${this.text.slice(start, range.end)}"${meant ? `; did you mean "${meant}"?` : ""}`;
    const fix = meant ? { title: `Change to ${meant}`, edits: [{ range, text: meant }] } : undefined;
    throw new InputError([{ severity: "error", message, range, fix }]);
  }

  private house(): EventFields {
    const other = [...this.settings.values()].find(({ key }) => key !== "house");
    if (other) throw new InputError(`a house event is a switch, and has no ${other.key}=`, other);
    const place = this.place("house");
    const word = this.text.slice(place.start, place.end);
    if (!/^(true|false)$/i.test(word)) throw new InputError(`house= is true or false, not '${word}'`, place);
    return { lifetime: houseEvent({ name: "" }, word.toLowerCase() === "true").lifetime, house: true };
  }

  private lifetime(): Lifetime<Value> {
    // Some generators give every event `phases=1`, which says nothing.
    if (this.settings.has("phases") && readCount(this.text, this.place("phases"), "phases") === 1)
      this.settings.delete("phases");
    const given = LIFETIME_KEYS.filter((key) => this.settings.has(key));
    if (given.length === 0) {
      throw new InputError("there is no lifetime; give one with lambda=, prob=, shape=, mean= or ph=", this.statement);
    }
    const kind = CANDIDATES.find(({ keys }) => given.every((key) => keys.includes(key)))?.kind;
    if (kind === "phase-type") return this.phaseType();
    if (kind) return { kind, ...readKeys(LIFETIMES[kind].keys, (key) => this.number(key)) } as Lifetime<Value>;
    const [first] = given;
    const goesWithFirst = (key: string): boolean =>
      CANDIDATES.some(({ keys }) => keys.includes(first) && keys.includes(key));
    const other = given.find((key) => !goesWithFirst(key)) ?? given[1];
    const both = first === "lambda" && other === "prob" ? "is unsupported" : "makes two lifetimes; keep one";
    throw new InputError(`${first}= together with ${other}= ${both}`, this.settings.get(other));
  }

  private number({ galileo, domain }: Key): Value | number {
    return domain === "count" ? readCount(this.text, this.place(galileo), galileo) : this.value(galileo);
  }

  private phaseType(): Lifetime<Value> {
    const generator = this.matrix("ph");
    if (!this.settings.has("phdorm") && !this.settings.has("phmap")) return { kind: "phase-type", generator };
    const phaseMap = listItems(this.text, this.place("phmap")).map((item) => readCount(this.text, item, "phases") - 1);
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
}
