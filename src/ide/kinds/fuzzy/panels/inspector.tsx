import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import {
  bindingTexts,
  elementsOf,
  excerpt,
  guardText,
  type PlaceElement,
} from "../../../../models/fuzzy/editing/elements.ts";
import {
  removeElements,
  setEnd,
  setGuard,
  setInitial,
  setLabel,
  setUpdates,
} from "../../../../models/fuzzy/editing/graph-gestures.ts";
import { namedOf, renameDeclared } from "../../../../models/fuzzy/editing/name-gestures.ts";
import { parseFile } from "../../../../models/fuzzy/syntax/parse.ts";
import type { DeclarationOf } from "../../../../models/fuzzy/syntax/tree.ts";
import { IconButton } from "../../../controls/buttons.tsx";
import { Checkbox, Select } from "../../../controls/fields.tsx";
import { Section } from "../../../controls/results.tsx";
import { useDocument, useGesture, useSelection } from "../../../document/use-document.ts";
import { EditField } from "../edit-field.tsx";
import { useSession } from "../session.ts";

function PlaceFields({
  id,
  element: { place, declaration, initial },
}: {
  id: string;
  element: PlaceElement;
}): ReactNode {
  const { text, compilation } = useSession().drawing;
  const gesture = useGesture();
  const [, setSelection] = useSelection();
  const attributes =
    declaration.kind === "state" ? namedOf(compilation.declarations).filter(({ kind }) => kind === "attr") : [];
  const labelOf = (attribute: string): string => {
    const value = place.with?.body.find(({ name }) => name.text === attribute)?.value;
    return value ? excerpt(text, value.range) : "";
  };
  return (
    <>
      <EditField
        label="Name"
        value={id}
        edit={(current, typed) => renameDeclared(current, id, typed)}
        onDone={(typed) => setSelection([typed])}
      />
      <Checkbox
        label="Initial"
        value={initial !== undefined}
        onChange={(isInitial) => gesture((current) => setInitial(current, id, isInitial))}
      />
      {initial && (
        <EditField
          label="Initial degree"
          placeholder="1"
          value={guardText(text, initial.when)}
          edit={(current, typed) => setGuard(current, id, typed)}
        />
      )}
      {attributes.map(({ name, value }) => (
        <EditField
          key={name.start}
          label={name.text}
          placeholder={value ? excerpt(text, value) : "0"}
          value={labelOf(name.text)}
          edit={(current, typed) => setLabel(current, id, name.text, typed)}
        />
      ))}
    </>
  );
}

function EdgeFields({ id, edge }: { id: string; edge: DeclarationOf<"edge"> }): ReactNode {
  const { text, compilation, elements } = useSession().drawing;
  const model = useDocument();
  const gesture = useGesture();
  const [, setSelection] = useSelection();
  const options = [...elements.places.keys()].map((name) => ({ value: name, label: name }));
  // An edge's id tells its ends, so the selection has to follow it.
  const reconnect = (end: "source" | "target", name: string): void => {
    if (!gesture((current) => setEnd(current, id, end, name))) return;
    const ids = [...elementsOf(parseFile(model.text).declarations).edges.keys()];
    setSelection([ids[[...elements.edges.keys()].indexOf(id)]]);
  };
  return (
    <>
      <div className="row">
        <Select
          label="From"
          value={edge.source.text}
          options={options}
          onChange={(name) => reconnect("source", name)}
        />
        <Select label="To" value={edge.target.text} options={options} onChange={(name) => reconnect("target", name)} />
      </div>
      <EditField
        label="Guard"
        hint="The degree to which the edge can be taken."
        placeholder="1"
        value={guardText(text, edge.when)}
        edit={(current, typed) => setGuard(current, id, typed)}
      />
      {!compilation.environment.isKripke && (
        <EditField
          label="Updates"
          placeholder="x := x + step, y := !x"
          value={bindingTexts(text, edge.do).join(", ")}
          edit={(current, typed) => setUpdates(current, id, typed)}
        />
      )}
    </>
  );
}

export function Inspector({ id }: { id: string }): ReactNode {
  const { places, edges } = useSession().drawing.elements;
  const gesture = useGesture();
  const [, setSelection] = useSelection();
  const [element, edge] = [places.get(id), edges.get(id)];
  const title = element ? `${element.declaration.kind === "state" ? "State" : "Location"} ${id}` : "Edge";
  const remove = (): void => {
    if (gesture((text) => removeElements(text, [id]))) setSelection([]);
  };
  return (
    <Section
      title={title}
      actions={<IconButton icon={Trash2} label={`Delete ${element ? id : "the edge"}`} onClick={remove} />}
    >
      {element && <PlaceFields id={id} element={element} />}
      {edge && <EdgeFields id={id} edge={edge} />}
    </Section>
  );
}
