import { useCallback } from "react";
import * as z from "zod/mini";
import { viewEntry } from "../../../core/view-state.ts";
import { setParameters } from "../../../models/fault-tree/editing/index.ts";
import type { TreeDraft } from "../../../models/fault-tree/model/index.ts";
import { parameterValues, TREE_VIEW } from "../../../models/fault-tree/studies/index.ts";
import { useDocument, useView } from "../../document/use-document.ts";
import { useStable } from "../../tasks/use-stable.ts";
import type { ParameterSession, TreeSession } from "./session.ts";

/** Only ever set in a preview, and so never stored. */
const TRIAL = { tried: viewEntry(z.array(z.tuple([z.string(), z.number()])), []) };

export function useParameters(draft: TreeDraft, change: TreeSession["change"]): ParameterSession {
  const model = useDocument();
  const [chosen] = useView(TREE_VIEW, "constants");
  const [tried, setTried] = useView(TRIAL, "tried");
  const savedConstants = useStable(parameterValues(draft, chosen));
  const known = tried.filter(([name]) => draft.parameters.includes(name));
  const constants = useStable({ ...savedConstants, ...Object.fromEntries(known) });
  const setConstants = useCallback<ParameterSession["setConstants"]>(
    (values, options) => {
      model.endPreview();
      return change((present) => setParameters(present, values), options);
    },
    [model, change],
  );
  const tryConstants = useCallback<ParameterSession["tryConstants"]>(
    (values) => model.preview(() => setTried(Object.entries(values))),
    [model, setTried],
  );
  return { constants, savedConstants, setConstants, tryConstants };
}
