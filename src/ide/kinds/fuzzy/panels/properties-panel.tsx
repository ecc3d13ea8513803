import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { formatFraction } from "../../../../models/fuzzy/degree.ts";
import { excerpt } from "../../../../models/fuzzy/editing/elements.ts";
import { addProperty, nextPropertyName, removeName, setValue } from "../../../../models/fuzzy/editing/name-gestures.ts";
import type { Property } from "../../../../models/fuzzy/model.ts";
import { outline } from "../../../../models/fuzzy/views/focus.ts";
import { IconButton } from "../../../controls/buttons.tsx";
import { Select } from "../../../controls/fields.tsx";
import { PropertyList } from "../../../controls/property-list.tsx";
import { Section } from "../../../controls/results.tsx";
import { useGesture } from "../../../document/use-document.ts";
import { EditField, NameField } from "../edit-field.tsx";
import { useSession } from "../session.ts";

const MAX_PARTS = 40;
const MAX_INDENT = 8;
const ENGINES = [
  { value: "auto", label: "Automatic" },
  { value: "symbolic", label: "Symbolic (BDDs)" },
  { value: "explicit", label: "Explicit (lists states)" },
] as const;

function PropertyDetails({ property, text }: { property: Property; text: string }): ReactNode {
  const { focus, setFocus } = useSession();
  const gesture = useGesture();
  const { name } = property;
  return (
    <Section
      title={`Parts of ${name}`}
      actions={
        <IconButton
          icon={Trash2}
          label={`Delete ${name}`}
          onClick={() => gesture((current) => removeName(current, name))}
        />
      }
    >
      <fieldset className="formula-parts" aria-label="Shade the nodes by">
        {outline(property, MAX_PARTS).map(({ part, path }) => (
          <button
            type="button"
            key={path.join()}
            className="mono"
            style={{ paddingLeft: `${0.375 + 0.75 * Math.min(path.length, MAX_INDENT)}rem` }}
            aria-pressed={path.join() === focus?.path.join()}
            title="Shade the nodes by the degree of this part"
            onClick={() => setFocus({ property: name, path })}
          >
            {excerpt(text, part.range)}
          </button>
        ))}
      </fieldset>
      <NameField label="Name" name={name} />
      <EditField
        label="Formula"
        value={excerpt(text, property.range)}
        edit={(current, typed) => setValue(current, name, typed)}
      />
    </Section>
  );
}

/** `onChoose` hears that another property is selected. */
export function PropertiesPanel({ onChoose }: { onChoose: () => void }): ReactNode {
  const { checked, drawing, focus, setFocus, verdictOf } = useSession();
  const { properties = [] } = checked?.model ?? {};
  const chosen = properties.find(({ name }) => name === focus?.property);
  const choose = (property: string): void => {
    setFocus({ property, path: [] });
    onChoose();
  };
  return (
    <>
      <div className="section">
        {checked && properties.length > 0 ? (
          <PropertyList
            rows={properties.map(({ name, range }) => {
              const { verdict, isStale } = verdictOf(name);
              const value = verdict && formatFraction(verdict.degree);
              return { name, formula: excerpt(checked.text, range), value, share: verdict?.degree ?? 0, isStale };
            })}
            chosen={chosen ? properties.indexOf(chosen) : -1}
            onChoose={(index) => choose(properties[index].name)}
          />
        ) : (
          <p className="hint">
            Write what should hold, such as AG(x) for "always x", or EF(@s2) for "s2 can be reached".
          </p>
        )}
        <EditField
          label="Add a property"
          hidesLabel
          placeholder="Add a property: AG(a -> AF(b))"
          value=""
          isAdding
          edit={addProperty}
          onDone={() => choose(nextPropertyName(drawing.text))}
        />
      </div>
      {checked && chosen && <PropertyDetails property={chosen} text={checked.text} />}
    </>
  );
}

export function Method(): ReactNode {
  const { engine, setEngine } = useSession();
  return (
    <Select
      label="Engine"
      hint="The degrees never depend on it."
      value={engine}
      options={ENGINES}
      onChange={setEngine}
    />
  );
}
