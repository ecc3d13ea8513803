import { closeDialog, showDialog } from "../controls/dialog-host.tsx";
import { Picker } from "../controls/picker.tsx";
import type { Command } from "../services/commands.ts";

interface Connecting {
  /** The name of the selected node, if there is one. */
  readonly source?: string;
  /** Of the nodes that it may lead to. */
  readonly names: readonly string[];
  /** Gets one of `names`, or else the name for a new node. */
  readonly onConnect: (name: string) => unknown;
}

/** Draws an edge from the selected node by typing the other's name. */
export function connectByName({ source, names, onConnect }: Connecting): Command {
  const question = {
    title: `Connect ${source} to`,
    options: names.map((title) => ({ title, pick: () => onConnect(title) })),
    other: (typed: string) => ({ title: typed, hint: "add it", pick: () => onConnect(typed.normalize("NFC")) }),
  };
  return {
    id: "connect-by-name",
    title: "Connect to…",
    words: "arrow edge name",
    keys: ["C"],
    isDisabled: source === undefined,
    run: () => showDialog(<Picker question={question} onClose={closeDialog} />),
  };
}
