import { X } from "lucide-react";
import type { ReactNode } from "react";
import { InputError } from "../../../../core/runtime/errors.ts";
import { plainly } from "../../../../core/source/problem.ts";
import { parseRequirement, type Requirement } from "../../../../models/fault-tree/query/index.ts";
import {
  requirementsOf,
  spellRequirement,
  TREE_VIEW,
  type Verdict,
  verdictOf,
} from "../../../../models/fault-tree/studies/index.ts";
import { IconButton } from "../../../controls/buttons.tsx";
import { TextField } from "../../../controls/fields.tsx";
import { Badge, Section, type Tone } from "../../../controls/results.tsx";
import { useView } from "../../../document/use-document.ts";
import { useSession } from "../session.ts";
import { useAnswer } from "./use-answer.ts";

const TONES: Readonly<Record<Verdict, Tone>> = { met: "good", "not met": "danger", "too close to call": "warning" };
const MOST = 20;

function problemIn(text: string): string | undefined {
  try {
    parseRequirement(text);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

export function useRequirements(): Requirement[] {
  return requirementsOf(useView(TREE_VIEW, "requirements")[0]).slice(0, MOST);
}

function RequirementBadge({ requirement }: { requirement: Requirement }): ReactNode {
  const { scenario, time } = useSession();
  const { answer, isStale, work } = useAnswer(scenario, {
    measures: [requirement.measure],
    times: requirement.isLongRun ? [] : [time],
  });
  const verdict = answer && !isStale ? verdictOf(answer.results, requirement) : undefined;
  return (
    <span title={work.error && plainly(work.error)}>
      <Badge tone={verdict && TONES[verdict]}>
        {spellRequirement(requirement)}: <span className="result">{verdict ?? (work.error ? "no answer" : "…")}</span>
      </Badge>
    </span>
  );
}

export function RequirementBadges(): ReactNode {
  const requirements = useRequirements();
  if (requirements.length === 0) return null;
  return (
    <div className="badges">
      {requirements.map((requirement) => (
        <RequirementBadge key={spellRequirement(requirement)} requirement={requirement} />
      ))}
    </div>
  );
}

export function Requirements(): ReactNode {
  const texts = useRequirements().map(spellRequirement);
  const [, setTexts] = useView(TREE_VIEW, "requirements");
  const keep = (wanted: string[]): void =>
    setTexts([
      ...new Set(wanted.filter((text) => text !== "").map((text) => spellRequirement(parseRequirement(text)))),
    ]);
  const check = (text: string): string | undefined => (text === "" ? undefined : problemIn(text));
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
