import type { TreeExtension } from "../session.ts";

export const methods: TreeExtension = { views: [], panels: [] };
