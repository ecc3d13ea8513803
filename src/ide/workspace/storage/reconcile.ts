import { editsBetween } from "../../../core/source/edits.ts";
import type { Draft, EarlierVersion, ModelRecord } from "./record.ts";

const VERSION_MILLISECONDS = 5 * 60_000;
const MAX_VERSIONS = 40;

export interface Reconciled {
  readonly record: ModelRecord;
  readonly setAside?: EarlierVersion;
}

function versionOf({ modified, text }: ModelRecord, reason: EarlierVersion["reason"]): EarlierVersion {
  return { time: modified, text, reason };
}

/** Whether over half of a text is deleted or replaced. Each count alone is too high for some small edit. */
function isMostlyGone(before: string, after: string): boolean {
  const [{ range }] = editsBetween(before, after);
  if (range.end - range.start <= before.length / 2) return false;
  const kept = new Set(after.split("\n"));
  const lost = before.split("\n").reduce((sum, line) => sum + (kept.has(line) ? 0 : line.length + 1), 0);
  return Math.max(lost, before.length - after.length) > before.length / 2;
}

/** What to store for a draft. Where two tabs have both changed the text, the later wins and the other is set aside. */
export function reconcile(stored: ModelRecord | undefined, { record: draft, base }: Draft): Reconciled {
  if (!stored) return { record: draft };
  const record = { ...draft, versioned: stored.versioned };
  if (stored.text === draft.text) return { record };
  if (stored.modified !== base) {
    const theirs = { ...stored, view: draft.view };
    if (draft.modified === base) return { record: theirs };
    return draft.modified < stored.modified
      ? { record: theirs, setAside: versionOf(draft, "other-tab") }
      : { record, setAside: versionOf(stored, "other-tab") };
  }
  const isDue = draft.modified - (stored.versioned ?? 0) > VERSION_MILLISECONDS;
  if (stored.text.trim() === "" || !(isDue || isMostlyGone(stored.text, draft.text))) return { record };
  return { record: { ...record, versioned: draft.modified }, setAside: versionOf(stored, "edited") };
}

/**
 * The index of the version to drop when there are too many, given their times in rising order. It is the one whose
 * neighbours are closest for its age, so versions thin out into the past, and the first and the last stay.
 */
export function surplusVersion(times: readonly number[]): number | undefined {
  if (times.length <= MAX_VERSIONS) return undefined;
  const newest = times[times.length - 1];
  const gaps = times.slice(1, -1).map((time, i) => (times[i + 2] - times[i]) / (newest - time + 1));
  return 1 + gaps.indexOf(Math.min(...gaps));
}
