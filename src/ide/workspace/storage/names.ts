import { type KindId, kindByName, modelKind, splitName } from "../../../models/kinds.ts";
import type { ModelRecord } from "./record.ts";

/** The user made, opened or edited it, and the workspace is the one place that is sure to have it. */
export function isOwnWork({ isUntouched, deleted, file, text }: ModelRecord): boolean {
  return !isUntouched && deleted === undefined && file?.text !== text;
}

/** The name, or if one of the user's models has it, the first free one of `Pump 2.dft`, `Pump 3.dft`... */
export function freeName(name: string, models: readonly ModelRecord[]): string {
  const taken = new Set(models.filter(isOwnWork).map((model) => model.name));
  const [stem, extension] = splitName(name);
  let free = name;
  for (let count = 2; taken.has(free); count++) free = `${stem.replace(/ \d{1,3}$/, "")} ${count}${extension}`;
  return free;
}

/** A name under which a file opens again as this kind. */
export function withExtension(name: string, kind: KindId, extension = ""): string {
  return kindByName(name)?.id === kind ? name : name + (extension || modelKind(kind).extensions[0]);
}
