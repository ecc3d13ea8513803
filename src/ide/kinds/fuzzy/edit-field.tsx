import type { ComponentProps, ReactNode } from "react";
import type { TextEdit } from "../../../core/source/edits.ts";
import { renameDeclared } from "../../../models/fuzzy/editing/name-gestures.ts";
import { objection } from "../../../models/fuzzy/editing/source.ts";
import { TextField } from "../../controls/fields.tsx";
import type { ViewChange } from "../../document/model-document.ts";
import { useDocument, useGesture } from "../../document/use-document.ts";
import { renaming } from "./gestures.ts";

interface EditFieldProps extends Omit<ComponentProps<typeof TextField>, "onChange" | "check"> {
  readonly edit: (text: string, typed: string) => readonly TextEdit[];
  readonly onDone?: (typed: string) => void;
  /** Hears each draft. */
  readonly onType?: (typed: string) => void;
  readonly view?: (typed: string) => ViewChange;
}

/** A field for a piece of the text. What would add an error to the model stays in the field, with the reason. */
export function EditField({ edit, onDone, onType, view, ...field }: EditFieldProps): ReactNode {
  const model = useDocument();
  const gesture = useGesture();
  const check = (typed: string): string | undefined => {
    onType?.(typed);
    return objection(model.text, (text) => edit(text, typed));
  };
  const commit = (typed: string): void => {
    if (gesture((text) => edit(text, typed), { view: view?.(typed) })) onDone?.(typed);
  };
  return <TextField mono {...field} check={check} onChange={commit} />;
}

export function NameField({ name, ...labelled }: { name: string; label: string; hidesLabel?: boolean }): ReactNode {
  return (
    <EditField
      {...labelled}
      value={name}
      edit={(text, typed) => renameDeclared(text, name, typed)}
      view={(typed) => renaming(name, typed)}
    />
  );
}
