import type { KindId } from "../../models/kinds.ts";
import type { KindCommands } from "../model-command.ts";
import { commands as confidentiality } from "./confidentiality/commands.ts";
import { commands as faultTree } from "./fault-tree/commands.ts";
import { commands as fdctmc } from "./fdctmc/commands.ts";
import { commands as fuzzy } from "./fuzzy/commands.ts";

export const KIND_COMMANDS: Readonly<Record<KindId, KindCommands>> = {
  "fault-tree": faultTree,
  fdctmc,
  fuzzy,
  confidentiality,
};
