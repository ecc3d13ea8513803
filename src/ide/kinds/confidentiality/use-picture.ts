import { useMemo } from "react";
import type { Scheduling } from "../../../models/confidentiality/machine/create-system.ts";
import type { StatePicture } from "../../../models/confidentiality/picture/picture.ts";
import type { StageName } from "../../../models/confidentiality/picture/stages.ts";
import { useTask, type Work } from "../../tasks/use-task.ts";
import type { Playback } from "./use-playback.ts";

export interface PictureSource {
  /** Absent while the text has errors, or the verdict is still on its way. */
  readonly text?: string;
  readonly scheduling: Scheduling;
  readonly playback: Playback;
}

export interface Pictured {
  readonly work: Work<StatePicture>;
  /** By run: the node in which it stands. */
  readonly present: readonly string[];
  /** Moves the player to where a run first enters the node, if one does. */
  readonly goTo: (node: string) => void;
}

export function usePicture(stage: StageName, { text, scheduling, playback }: PictureSource): Pictured {
  const { tick, setTick } = playback;
  const session = playback.isStale ? undefined : playback.session;
  const query = useMemo(() => {
    if (text === undefined) return undefined;
    const watched = session?.observed.length === 1 ? session.observed[0].name : undefined;
    const scripts = session?.runs.map(({ script }) => script) ?? [];
    return { text, stage, ...(session?.scheduling ?? scheduling), scripts, watched };
  }, [text, stage, scheduling, session]);
  const work = useTask("confidentiality/picture", query);
  const paths = work.output?.paths;
  const progress = session?.timeline.progress;
  const present = useMemo(
    () => progress?.flatMap((steps, side) => paths?.[side]?.[steps[tick]] ?? []) ?? [],
    [paths, progress, tick],
  );
  const goTo = (node: string): void => {
    const ticks = progress?.map((steps, side) => steps.findIndex((count) => paths?.[side]?.[count] === node));
    const first = ticks?.find((found) => found >= 0);
    if (first !== undefined && !present.includes(node)) setTick(first);
  };
  return { work, present, goTo };
}
