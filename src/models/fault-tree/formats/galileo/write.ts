import { applyEdits } from "../../../../core/source/edits.ts";
import { type Positions, writePositions } from "../../../../core/text/layout-comment.ts";
import { houseState } from "../../model/house.ts";
import { entriesOf } from "../../model/keys.ts";
import { LINK_KINDS } from "../../model/kinds.ts";
import type {
  Argument,
  BasicEvent,
  DraftElement,
  Gate,
  Link,
  Matrix,
  Subsystem,
  TreeDraft,
  Value,
} from "../../model/tree.ts";
import { defaultOf } from "../../model/values/defaults.ts";
import { aboutEntries } from "../about.ts";
import { readKeyword, usualKeyword } from "./keywords.ts";
import { isLaw } from "./laws.ts";
import { spellName } from "./names.ts";
import { spellAboutLine, spellNotes } from "./notes.ts";
import { spellEventTrees } from "./write-event-trees.ts";

export { spellName };

export type SettingText = readonly [key: string, value: string];

export function spellKeyword(element: Gate<string> | Link<Value, string>): string {
  if (element.role === "link") {
    const { galileo, keys = {} } = LINK_KINDS[element.kind];
    const settings = settingsOf(element).filter(([word]) => Object.values(keys).some((key) => key.galileo === word));
    const { erlang, order, commonCause } = element;
    if (order) settings.push(["order", order]);
    if (commonCause) {
      const factors = commonCause.factors.map(({ text }) => text).join();
      settings.push([commonCause.model, commonCause.model === "beta" ? factors : `[${factors}]`]);
    }
    const rate = erlang?.rate.text.replace(/^[^\w.(].*/, "($&)");
    return [
      ...(settings[0]?.[0] === galileo[0] ? [] : [erlang ? `${erlang.phases}insp${rate}` : galileo[0]]),
      ...settings.map((setting) => setting.join("=")),
    ].join(" ");
  }
  const { kind, threshold, spelling = "" } = element;
  if (kind === "vote") return spelling === "vot" ? `vot${threshold}` : `${threshold}of${element.inputs.length}`;
  const [usual, spelled] = [usualKeyword(element), readKeyword(spelling)];
  return spelled?.role === "gate" && usualKeyword(spelled) === usual ? spelling : usual;
}

export function spellParameter(name: string, value: Value | undefined): string {
  // In quotes, `param "rate" = 1;` cannot be taken for an event called `param`.
  return value ? `param ${spellName(name, false)} ${isLaw(value) ? "~" : "="} ${value.text};` : `param ${name};`;
}

export function settingsOf(element: BasicEvent | Link<Value, string>): SettingText[] {
  const isOn = houseState(element);
  if (isOn !== undefined) return [["house", String(isOn)]];
  const settings = entriesOf(element).map(
    ([{ galileo }, given]): SettingText => [galileo, typeof given === "number" ? String(given) : given.text],
  );
  if (element.role === "link" || element.lifetime.kind !== "phase-type") return settings;
  const { generator, dormant } = element.lifetime;
  const whileDormant: SettingText[] = dormant
    ? [
        ["phdorm", spellMatrix(dormant.generator)],
        ["phmap", `[${dormant.phaseMap.map((phase) => phase + 1)}]`],
      ]
    : [];
  return [["ph", spellMatrix(generator)], ...whileDormant, ...settings];
}

function spellMatrix(matrix: Matrix<Value>): string {
  return `[${matrix.map((row) => `[${row.map((entry) => entry.text)}]`)}]`;
}

export function spellArgument({ name, text }: Argument): string {
  const spell = (word: string): string => (/^[^\s";=]+$/.test(word) && !/\/[/*]/.test(word) ? word : `"${word}"`);
  return `${spell(name)}=${spell(text)}`;
}

export function spellSubsystem(
  subsystem: Subsystem,
  quoted: boolean,
  commentOn = (_name: string): string => "",
): string[] {
  const lines = [
    ...subsystem.parameters.map((name) => spellParameter(name, defaultOf(subsystem, name))),
    ...subsystem.elements.flatMap((element) => [
      ...spellNotes(element),
      spellElement(element, quoted) + commentOn(element.name),
    ]),
  ];
  return [
    ...spellNotes(subsystem),
    `subsystem ${spellName(subsystem.name, quoted)};`,
    ...lines.map((line) => `  ${line}`),
    "end;",
  ];
}

export function spellElement(element: DraftElement, quoted: boolean): string {
  if (element.role === "gate" && element.use) {
    const words = [spellName(element.use.subsystem, quoted), ...element.use.arguments.map(spellArgument)];
    return `${spellName(element.name, quoted)} use ${words.join(" ")};`;
  }
  const rest =
    element.role === "event"
      ? settingsOf(element).map((setting) => setting.join("="))
      : [spellKeyword(element), ...element.inputs.map((input) => spellName(input, quoted))];
  return `${spellName(element.name, quoted)} ${rest.join(" ")};`;
}

export function writeGalileo(draft: TreeDraft, positions: Positions): string {
  const { top, elements, parameters } = draft;
  const lines = [
    ...aboutEntries(draft.about).map(spellAboutLine),
    ...parameters.map((name) => spellParameter(name, defaultOf(draft, name))),
    ...(top === undefined ? [] : [`toplevel ${spellName(top, true)};`]),
    ...elements.flatMap((element) => [...spellNotes(element), spellElement(element, true)]),
    ...(draft.risk ? spellEventTrees(draft.risk).flat() : []),
    ...(draft.subsystems ?? []).flatMap((subsystem) => ["", ...spellSubsystem(subsystem, true)]),
  ];
  const text = lines.map((line) => `${line}\n`).join("");
  return applyEdits(text, writePositions(text, positions));
}
