import { useMemo } from "react";
import type { Attack } from "../../../models/confidentiality/attack.ts";
import type { Knowledge } from "../../../models/confidentiality/knowledge.ts";
import type { Model } from "../../../models/confidentiality/model.ts";
import { attackSession, errorSession, ownSession, type Session } from "../../../models/confidentiality/play/session.ts";
import type { Script } from "../../../models/confidentiality/play/track.ts";
import { CONFIDENTIALITY_VIEW } from "../../../models/confidentiality/settings.ts";
import { useLastDefined, useView } from "../../document/use-document.ts";
import { useTask, type Work } from "../../tasks/use-task.ts";
import type { Analysis } from "./use-analysis.ts";

export interface Playback {
  /** Absent if there is nothing to play. */
  readonly session?: Session;
  /** The text that the session runs. */
  readonly text: string;
  readonly isStale: boolean;
  readonly tick: number;
  readonly setTick: (tick: number) => void;
  /** By run: what an attacker who watches it knows. Absent until that has been worked out. */
  readonly knowledge?: readonly (readonly Knowledge[])[];
  /** The work on that, for the user's own run. */
  readonly observing: Work<unknown, unknown>;
  /** Those of the chosen verdict. */
  readonly attacks: readonly Attack[];
  /** Leaves the user's own run, and goes to the start of an attack: by default, the first. */
  readonly showAttack: (condition?: string) => void;
  /** Makes the user the scheduler of this run. */
  readonly schedule: (script: Script, tick: number) => void;
}

/** The user's own run if there is one; else the run to a run-time error; else the attack. */
export function usePlayback(text: string, model: Model | undefined, analysis: Analysis): Playback {
  const [storedTick, setTick] = useView(CONFIDENTIALITY_VIEW, "step");
  const [condition, setCondition] = useView(CONFIDENTIALITY_VIEW, "attack");
  const [own, setOwn] = useView(CONFIDENTIALITY_VIEW, "own-run");
  const { checked, runTimeError, scheduling } = analysis;
  const attacks = checked?.answer.results[0].attacks ?? [];
  const attack = attacks.find((candidate) => candidate.condition === condition) ?? attacks[0];
  const good = useLastDefined(useMemo(() => model && { text, model }, [text, model]));

  const ofUser = useMemo(
    () => good && own && ownSession(good.model, { ...own, initial: Object.fromEntries(own.initial) }),
    [good, own],
  );
  const ofError = useMemo(
    () => model && runTimeError && errorSession(model, scheduling, runTimeError),
    [model, scheduling, runTimeError],
  );
  const ofAttack = useMemo(
    () => checked && attack && attackSession(checked.model, checked.scheduling, attack),
    [checked, attack],
  );
  const session = ofUser ?? ofError ?? ofAttack;
  const seen = useMemo(() => {
    if (!ofUser || !good) return undefined;
    const [{ sightings, showsEnd }] = ofUser.runs;
    return { text: good.text, ...ofUser.scheduling, shown: sightings.map(({ values }) => values), ends: showsEnd };
  }, [good, ofUser]);
  const observing = useTask("confidentiality/observe", seen);
  const learned = seen && !observing.isStale && !observing.error ? observing.output : undefined;
  const knowledge = useMemo(
    () => session?.attack?.runs.map((run) => run.knowledge) ?? (learned && [learned]),
    [session, learned],
  );
  const isAttack = session?.kind === "attack";
  return {
    session,
    text: (isAttack ? checked?.text : good?.text) ?? text,
    isStale: isAttack ? analysis.isStale : model === undefined,
    tick: Math.min(storedTick, (session?.timeline.progress[0].length ?? 1) - 1),
    setTick,
    knowledge,
    observing,
    attacks,
    showAttack(chosen = ""): void {
      setOwn(null);
      setCondition(chosen);
      setTick(0);
    },
    schedule({ initial, state, moves }: Script, tick: number): void {
      setOwn({ initial: Object.entries(initial), state, moves: [...moves] });
      setTick(tick);
    },
  };
}
