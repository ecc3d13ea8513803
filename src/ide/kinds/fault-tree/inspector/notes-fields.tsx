import type { ReactNode } from "react";
import { setAttribute, setDescription } from "../../../../models/fault-tree/editing/index.ts";
import type { DraftElement } from "../../../../models/fault-tree/model/index.ts";
import { TextField } from "../../../controls/fields.tsx";
import { useSession } from "../session.ts";

/** The kind of the element and the page breaks show these. */
const SHOWN_ELSEWHERE = ["undeveloped", "page"];
const KEY_AND_TEXT = /^@?([^\s:=]*)[\s:=]*(.*)$/s;

export function DescriptionField({ element: { name, description = "" } }: { element: DraftElement }): ReactNode {
  const { change } = useSession();
  return (
    <TextField
      label="Description"
      hidesLabel
      hint={description}
      placeholder="Description"
      value={description}
      onChange={(text) => change((draft) => setDescription(draft, name, text))}
    />
  );
}

/** An attribute goes when its field is emptied. An event always has a field for its source. */
export function AttributeFields({ element: { name, role, attributes = [] } }: { element: DraftElement }): ReactNode {
  const { change } = useSession();
  const lacksSource = role === "event" && !attributes.some(({ key }) => key === "source");
  const shown = [...(lacksSource ? [{ key: "source", text: "" }] : []), ...attributes].filter(
    ({ key }) => !SHOWN_ELSEWHERE.includes(key),
  );
  const add = (typed: string): boolean => {
    const [, key, text] = KEY_AND_TEXT.exec(typed) as RegExpExecArray;
    return change((draft) => setAttribute(draft, name, key, text, Number.POSITIVE_INFINITY));
  };
  return (
    <>
      {shown.map(({ key, text }, index) => {
        const rank = shown.slice(0, index).filter((other) => other.key === key).length;
        return (
          <TextField
            key={`${key} ${rank}`}
            label={key === "source" ? "Source" : key}
            hint={text}
            value={text}
            onChange={(given) =>
              change((draft) => setAttribute(draft, name, key, given === "" ? undefined : given, rank))
            }
          />
        );
      })}
      <TextField
        label="Add an attribute"
        hidesLabel
        placeholder="Add an attribute, as key: text"
        value=""
        isAdding
        onChange={add}
      />
    </>
  );
}
