import type { ComponentProps, ReactNode } from "react";
import type { TextEdit } from "../../../core/source/edits.ts";
import { objection } from "../../../models/fuzzy/editing/source.ts";
import { TextField } from "../../controls/fields.tsx";
import { useDocument, useGesture } from "../../document/use-document.ts";

interface EditFieldProps extends Omit<ComponentProps<typeof TextField>, "onChange" | "check"> {
  readonly edit: (text: string, typed: string) => readonly TextEdit[];
  readonly onDone?: (typed: string) => void;
}

/** A field for a piece of the text. What would add an error to the model stays in the field, with the reason. */
export function EditField({ edit, onDone, ...field }: EditFieldProps): ReactNode {
  const model = useDocument();
  const gesture = useGesture();
  const check = (typed: string): string | undefined =>
    typed === field.value ? undefined : objection(model.text, (text) => edit(text, typed));
  const commit = (typed: string): void => {
    if (gesture((text) => edit(text, typed))) onDone?.(typed);
  };
  return <TextField mono {...field} check={check} onChange={commit} />;
}
