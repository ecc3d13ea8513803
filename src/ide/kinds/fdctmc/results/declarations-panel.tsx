import { Plus, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { oneLine } from "../../../../models/fdctmc/drawing/location.ts";
import { deleteEvent, deleteModule } from "../../../../models/fdctmc/editing/deletion.ts";
import type { Draft } from "../../../../models/fdctmc/editing/draft.ts";
import {
  addConstant,
  deleteConstant,
  type NameSpace,
  renameSymbol,
  setConstant,
} from "../../../../models/fdctmc/editing/name-gestures.ts";
import { slice } from "../../../../models/fdctmc/editing/statements.ts";
import { IconButton } from "../../../controls/buttons.tsx";
import { TextField } from "../../../controls/fields.tsx";
import { Section } from "../../../controls/results.tsx";
import { useSession } from "../session.ts";

const MAX_ROWS = 100;

interface Row {
  readonly name: string;
  /** Its value, or a word on what it is. */
  readonly detail?: ReactNode;
  readonly remove?: (draft: Draft, name: string) => unknown;
}

function Rows({ space, rows }: { space: NameSpace; rows: readonly Row[] }): ReactNode {
  const { change } = useSession();
  return (
    <>
      {rows.slice(0, MAX_ROWS).map(({ name, detail, remove }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: by place, so that a field keeps the focus when its name changes
        <div key={index} className="declaration">
          <TextField
            label={`Name of ${name}`}
            hidesLabel
            mono
            value={name}
            onChange={(typed) => change((draft) => renameSymbol(draft, space, name, typed))}
          />
          {typeof detail === "object" ? detail : <span className="muted">{detail}</span>}
          {remove && (
            <IconButton icon={Trash2} label={`Delete ${name}`} onClick={() => change((draft) => remove(draft, name))} />
          )}
        </div>
      ))}
      {rows.length > MAX_ROWS && <p className="hint">and {rows.length - MAX_ROWS} more in the text</p>}
    </>
  );
}

/** The names that are not states: to rename, to set and to delete. */
export function DeclarationsPanel(): ReactNode {
  const { drawing, edit } = useSession();
  if (!drawing?.model.modules.length) return <p className="empty">Modules and constants are listed here.</p>;
  const { text, model } = drawing;
  const constants = model.syntax.constants.map(
    ({ name: { text: name }, value }): Row => ({
      name,
      detail: (
        <TextField
          label={`Value of ${name}`}
          hidesLabel
          mono
          value={value ? oneLine(slice(text, value.range)) : ""}
          onChange={(typed) => edit((present) => setConstant(present, name, typed))}
        />
      ),
      remove: (draft) => draft.apply(deleteConstant(draft, name)),
    }),
  );
  const ownerOf = (module: number): string => (model.modules[module] ? `in ${model.modules[module].name}` : "global");
  const lists: readonly [string, NameSpace, Row[]][] = [
    [
      "Timeouts and events",
      "event",
      model.events.map(({ name, module }) => ({ name, detail: ownerOf(module), remove: deleteEvent })),
    ],
    [
      "Modules",
      "module",
      model.modules.map(({ name, syntax: { copy } }) => ({
        name,
        detail: copy && `a copy of ${copy.base.text}`,
        remove: deleteModule,
      })),
    ],
    ["Variables", "value", model.variables.map(({ name, module }) => ({ name, detail: ownerOf(module) }))],
    ["Actions", "action", model.actions.slice(1).map((name) => ({ name }))],
  ];
  return (
    <>
      <Section
        title="Constants"
        actions={<IconButton icon={Plus} label="Add a constant" onClick={() => edit(addConstant)} />}
      >
        <Rows space="value" rows={constants} />
      </Section>
      {lists
        .filter(([, , rows]) => rows.length > 0)
        .map(([title, space, rows]) => (
          <Section key={title} title={title}>
            <Rows space={space} rows={rows} />
          </Section>
        ))}
    </>
  );
}
