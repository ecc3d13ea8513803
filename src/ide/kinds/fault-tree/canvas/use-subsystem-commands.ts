import { plural } from "../../../../core/format.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import {
  detach,
  instancesOf,
  makeSubsystem,
  placeAt,
  placeBeside,
  placeInstance,
  subsystemsOf,
  topmostOf,
} from "../../../../models/fault-tree/editing/index.ts";
import type { TreeDraft } from "../../../../models/fault-tree/model/index.ts";
import type { Question } from "../../../controls/picker.tsx";
import type { Command } from "../../../services/commands.ts";
import { useSession } from "../session.ts";
import type { Target } from "./use-target.ts";

export function useSubsystemCommands({ names, ask, atSelection }: Target): Command[] {
  const { change } = useSession();
  const name = names.at(-1);
  const askAbout = (question: (draft: TreeDraft) => Question) => (): boolean =>
    change((draft) => {
      ask(question(draft));
      return { draft };
    });
  function nameQuestion(draft: TreeDraft): Question {
    const root = topmostOf(draft, names);
    const option = (title: string): Question["options"][number] => ({
      title,
      hint: `holds ${root} and all that only it uses`,
      pick: () => change((present) => makeSubsystem(present, root, title)),
    });
    return {
      title: "Name the subsystem…",
      options: [option(`Subsystem${subsystemsOf(draft).length + 1}`)],
      other: option,
    };
  }
  function instanceQuestion(draft: TreeDraft): Question {
    if (subsystemsOf(draft).length === 0)
      throw new InputError("there is no subsystem yet; select a gate, and make one of it");
    const options = subsystemsOf(draft).map(({ name: subsystem, description }) => ({
      title: subsystem,
      hint: description ?? plural(instancesOf(draft, subsystem).length, "instance"),
      // No subsystem can hold itself, so beside one of its instances is meant.
      pick: () =>
        atSelection((present, parent) => {
          const isOwn = name !== undefined && instancesOf(present, subsystem).includes(name);
          return placeInstance(
            present,
            subsystem,
            isOwn ? placeBeside(present, name, parent) : placeAt(present, name, parent),
          );
        }),
    }));
    return { title: "Place an instance of…", options };
  }
  const isDisabled = name === undefined;
  return [
    {
      id: "make-subsystem",
      title: "Make a subsystem…",
      words: "reuse channel module",
      keys: ["Y"],
      isDisabled,
      run: askAbout(nameQuestion),
    },
    {
      id: "place-instance",
      title: "Place an instance…",
      words: "subsystem use",
      keys: ["Shift+Y"],
      isRare: true,
      run: askAbout(instanceQuestion),
    },
    {
      id: "detach-instance",
      title: "Detach the instance",
      words: "subsystem",
      isRare: true,
      isDisabled,
      run: () => change((draft) => detach(draft, name ?? "")),
    },
  ];
}
