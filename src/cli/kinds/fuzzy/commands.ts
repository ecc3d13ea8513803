import type { KindCommands } from "../../model-command.ts";

export const commands: KindCommands = {};
