import { X } from "lucide-react";
import type { ReactNode } from "react";
import { isDecimal } from "../../../../core/format.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { plainly } from "../../../../core/source/problem.ts";
import {
  formatQuantity,
  formatTime,
  parseRate,
  parseTime,
  type TimeUnit,
} from "../../../../models/fault-tree/model/index.ts";
import { MEASURE_TABLE, parseRequirement, type Requirement } from "../../../../models/fault-tree/query/index.ts";
import {
  requirementsOf,
  spellRequirement,
  type Verdict,
  verdictOf,
} from "../../../../models/fault-tree/studies/index.ts";
import { IconButton } from "../../../controls/buttons.tsx";
import { TextField } from "../../../controls/fields.tsx";
import { Badge, Section, type Tone } from "../../../controls/results.tsx";
import { HeadlineNotices } from "../../../workbench/headline-notices.tsx";
import { useSession } from "../session.ts";
import { useAnswer } from "./use-answer.ts";

const TONES: Readonly<Record<Verdict, Tone>> = { met: "good", "not met": "danger", "too close to call": "warning" };
const MOST = 20;

/** A threshold may be typed with a unit, as in `mttf > 10y`. The file gets the plain number. */
function readTyped(text: string, unit: TimeUnit | undefined): Requirement {
  const [, head, threshold, tail = ""] =
    /^(.*?[<>]=?)(.*?)(\s+in the long run|\s+at the mission time)?$/i.exec(text) ?? [];
  const dimension = head === undefined ? "" : MEASURE_TABLE[parseRequirement(`${head}0`).measure].dimension;
  const parse = dimension === "time" ? parseTime : dimension === "rate" ? parseRate : undefined;
  return parseRequirement(parse && !isDecimal(threshold.trim()) ? head + parse(threshold, unit) + tail : text);
}

function problemIn(text: string, unit: TimeUnit | undefined): string | undefined {
  try {
    readTyped(text, unit);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return plainly(error);
    throw error;
  }
}

/** Each once, however it was spelt. */
function allOf(texts: readonly string[]): Requirement[] {
  return [...new Map(requirementsOf(texts).map((one) => [spellRequirement(one), one])).values()];
}

export function useRequirements(): Requirement[] {
  return allOf(useSession().requirements).slice(0, MOST);
}

function RequirementBadge({ requirement }: { requirement: Requirement }): ReactNode {
  const { scenario, time, unit } = useSession();
  const { answer, isStale, work } = useAnswer(scenario, {
    measures: [requirement.measure],
    times: requirement.isLongRun ? [] : [time],
  });
  const { dimension } = MEASURE_TABLE[requirement.measure];
  const decimal =
    unit && (dimension === "time" || dimension === "rate")
      ? formatQuantity(requirement.threshold, dimension, unit, 6)
      : requirement.decimal;
  const verdict = answer && !isStale ? verdictOf(answer.results, requirement) : undefined;
  return (
    <span title={work.error && plainly(work.error)}>
      <Badge tone={verdict && TONES[verdict]}>
        {spellRequirement({ ...requirement, decimal, isAtMission: false })}
        {requirement.isAtMission && ` at ${formatTime(time, unit, 6)}`}:{" "}
        <span className="result">{verdict ?? (work.error ? "no answer" : "…")}</span>
      </Badge>
    </span>
  );
}

export function RequirementBadges(): ReactNode {
  const requirements = useRequirements();
  if (requirements.length === 0) return null;
  return (
    <HeadlineNotices>
      <div className="badges">
        {requirements.map((requirement) => (
          <RequirementBadge key={spellRequirement(requirement)} requirement={requirement} />
        ))}
      </div>
    </HeadlineNotices>
  );
}

export function Requirements(): ReactNode {
  const { requirements, setRequirements, unit } = useSession();
  const texts = allOf(requirements).map(spellRequirement);
  const keep = (wanted: string[]): boolean =>
    setRequirements([
      ...new Set(wanted.filter((text) => text !== "").map((text) => spellRequirement(readTyped(text, unit)))),
    ]);
  const check = (text: string): string | undefined => (text === "" ? undefined : problemIn(text, unit));
  return (
    <Section title="Requirements">
      {texts.map((text, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: an edited entry is the same field, and keeps the focus
        <div className="row" key={index}>
          <div className="spacer">
            <TextField
              label={`Requirement ${index + 1}`}
              hidesLabel
              value={text}
              check={check}
              onChange={(changed) => keep(texts.with(index, changed))}
            />
          </div>
          <IconButton icon={X} label={`Remove ${text}`} onClick={() => keep(texts.toSpliced(index, 1))} />
        </div>
      ))}
      {texts.length < MOST && (
        <TextField
          label="Add a requirement"
          hidesLabel
          placeholder="Add one, such as unreliability<1e-6"
          value=""
          isAdding
          check={check}
          onChange={(text) => keep([...texts, text])}
        />
      )}
    </Section>
  );
}
