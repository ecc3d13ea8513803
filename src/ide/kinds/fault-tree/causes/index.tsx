import type { TreeExtension } from "../session.ts";

export const causes: TreeExtension = { views: [], panels: [] };
