import { Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import {
  bindingTexts,
  elementsOf,
  excerpt,
  guardText,
  type PlaceElement,
} from "../../../../models/fuzzy/editing/elements.ts";
import { setEnd, setGuard, setInitial, setLabel, setUpdates } from "../../../../models/fuzzy/editing/graph-gestures.ts";
import { addName, namedOf, undeclaredIn } from "../../../../models/fuzzy/editing/name-gestures.ts";
import { inSequence, objection } from "../../../../models/fuzzy/editing/source.ts";
import { parseFile } from "../../../../models/fuzzy/syntax/parse.ts";
import type { DeclarationOf } from "../../../../models/fuzzy/syntax/tree.ts";
import { Button, IconButton } from "../../../controls/buttons.tsx";
import { Checkbox, Select } from "../../../controls/fields.tsx";
import { Section } from "../../../controls/results.tsx";
import { useDocument, useGesture, useSelection } from "../../../document/use-document.ts";
import { refuse } from "../../../services/drafts.ts";
import { EditField, NameField } from "../edit-field.tsx";
import { useDeletion } from "../gestures.ts";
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
  const attributes =
    declaration.kind === "state" ? namedOf(compilation.declarations).filter(({ kind }) => kind === "attr") : [];
  const labelOf = (attribute: string): string => {
    const value = place.with?.body.find(({ name }) => name.text === attribute)?.value;
    return value ? excerpt(text, value.range) : "";
  };
  return (
    <>
      <NameField label="Name" name={id} />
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
          key={name.text}
          label={name.text}
          placeholder={value ? excerpt(text, value) : "0"}
          value={labelOf(name.text)}
          edit={(current, typed) => setLabel(current, id, name.text, typed)}
        />
      ))}
    </>
  );
}

/** An update of an attribute that does not exist yet is refused, and then offered together with its declaration. */
function UpdatesField({ id, value }: { id: string; value: string }): ReactNode {
  const { text } = useSession().drawing;
  const gesture = useGesture();
  const [typed, setTyped] = useState("");
  const missing = undeclaredIn(text, typed);
  const declareAndApply = inSequence(
    ...missing.map((name) => (current: string) => addName(current, "attr", name)),
    (current) => setUpdates(current, id, typed),
  );
  const apply = (): void => {
    const reason = objection(text, declareAndApply);
    if (reason) refuse(reason);
    else gesture(declareAndApply);
  };
  return (
    <>
      <EditField
        label="Updates"
        placeholder="x := x + step, y := !x"
        value={value}
        edit={(current, updates) => setUpdates(current, id, updates)}
        onType={setTyped}
      />
      {/* It acts on the press: that ends the draft, whose message then goes and moves the button away. */}
      {missing.length > 0 && (
        <Button
          title={`Declare it with the value 0, and set the updates to ${typed}`}
          onPointerDown={apply}
          onClick={({ detail }) => detail === 0 && apply()}
        >
          Declare {missing.join(", ")} and apply
        </Button>
      )}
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
      {!compilation.environment.isKripke && <UpdatesField id={id} value={bindingTexts(text, edge.do).join(", ")} />}
    </>
  );
}

export function Inspector({ id }: { id: string }): ReactNode {
  const { places, edges } = useSession().drawing.elements;
  const remove = useDeletion();
  const [element, edge] = [places.get(id), edges.get(id)];
  const title = element ? `${element.declaration.kind === "state" ? "State" : "Location"} ${id}` : "Edge";
  return (
    <Section
      title={title}
      actions={<IconButton icon={Trash2} label={`Delete ${element ? id : "the edge"}`} onClick={() => remove([id])} />}
    >
      {element && <PlaceFields id={id} element={element} />}
      {edge && <EdgeFields key={id} id={id} edge={edge} />}
    </Section>
  );
}
