import { Download } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { toJson } from "../../../core/answer.ts";
import { DEFINITIONS } from "../../../models/confidentiality/definitions.ts";
import { narrate, type Session } from "../../../models/confidentiality/play/session.ts";
import { choicesIn } from "../../../models/confidentiality/play/track.ts";
import { IconButton, Segmented } from "../../controls/buttons.tsx";
import { useDocument } from "../../document/use-document.ts";
import { download } from "../../export/download.ts";
import { useCommands } from "../../services/commands.ts";
import { asSentence } from "../../services/messages.ts";
import { type Choice, TracePlayer } from "../../trace/trace-player.tsx";
import type { Playback } from "./use-playback.ts";

function choicesAt({ system, runs: [{ states, script }] }: Session, { tick, schedule }: Playback): Choice[] {
  return choicesIn(system, states[tick]).map(({ move, line, refusal }) => ({
    label: typeof move === "string" ? move : `Thread ${move}`,
    detail: `line ${line}`,
    refusal: refusal && asSentence(refusal),
    take: () => schedule({ ...script, moves: [...script.moves.slice(0, tick), move] }, tick + 1),
  }));
}

export function Player({ session, playback }: { session: Session; playback: Playback }): ReactNode {
  const { tick, setTick, attacks, showAttack } = playback;
  const { attack, timeline, kind } = session;
  const model = useDocument();
  const steps = useMemo(() => narrate(session), [session]);
  const jumps = [
    { label: "Next change", index: timeline.ticks.find((shownAt) => shownAt > tick) },
    ...(attack ? [{ label: "Difference", index: timeline.ticks[attack.index] }] : []),
    ...(kind === "error" ? [{ label: "Error", index: steps.length - 1 }] : []),
  ];
  const fileName = `${model.name.replace(/\.\w+$/, "")}-attack.json`;
  const save = (): void => download(fileName, `${toJson(attack)}\n`, "application/json");
  useCommands("Trace", [
    ...jumps.map(({ label, index }) => ({
      id: `jump-${label}`,
      title: `Jump to the ${label.toLowerCase()}`,
      isDisabled: index === undefined,
      run: () => setTick(index ?? tick),
    })),
    { id: "save-attack-json", title: "Save the attack as JSON", isDisabled: !attack, run: save },
  ]);
  const options = attacks.map(({ condition }) => ({ value: condition, label: DEFINITIONS[condition].title }));
  return (
    <TracePlayer
      steps={steps}
      index={tick}
      onIndex={setTick}
      loopStart={timeline.loopStart}
      jumps={jumps}
      choices={kind === "own" ? choicesAt(session, playback) : undefined}
      onClose={kind === "own" ? () => showAttack() : undefined}
      actions={
        attack && (
          <>
            {options.length > 1 && (
              <Segmented label="Attack on" value={attack.condition} options={options} onChange={showAttack} />
            )}
            <IconButton icon={Download} label="Save the attack as JSON" onClick={save} />
          </>
        )
      }
    />
  );
}
