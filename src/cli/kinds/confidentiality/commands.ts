import { DEFINITION_NAMES } from "../../../models/confidentiality/definitions.ts";
import type { KindCommands } from "../../model-command.ts";

export const commands: KindCommands = {
  check: {
    flags: {
      "--scheduler <name>": "uniform (default), leftmost, round-robin, or one that the file defines",
      "--quantum <steps>": "the steps in one turn of round-robin (default: 1)",
      "--definition <name>": `${DEFINITION_NAMES.join(", ")} (repeatable; default: ssod)`,
      "--full": "count every reachable state in stats.states",
      "--max-subsets <count>": "the sets of states that ssod-2 may build (default: 1000000)",
    },
    load: async () => (await import("./check.ts")).runner,
  },
};
