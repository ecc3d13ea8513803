import type { OtherTexts } from "../document/use-document.ts";
import { formatTime } from "./dialogs/format-time.ts";
import { workspace } from "./documents.ts";

export const otherTexts: OtherTexts = async (model) => {
  // Where the browser forbids storage there are no versions, and a banner says so already.
  const versions = await workspace
    .flush()
    .then(() => workspace.database.versions(model.id))
    .catch(() => []);
  const models = workspace.all().filter(({ id, kind, deleted }) => id !== model.id && kind === model.kind && !deleted);
  return [
    ...versions
      .toReversed()
      .map(({ time, reason, text }) => ({ id: `${time} ${reason}`, title: `Version of ${formatTime(time)}`, text })),
    ...models.map(({ id, name, text }) => ({ id, title: name, text })),
  ];
};
