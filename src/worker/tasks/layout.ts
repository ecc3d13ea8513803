import { layOutGraph } from "../../core/drawing/graph-layout.ts";

export const tasks = { graph: layOutGraph };
