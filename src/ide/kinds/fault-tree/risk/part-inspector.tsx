import { GitFork, Network, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import {
  editInitiator,
  editSequence,
  findElement,
  forkAt,
  removePart,
  renamePart,
  setFrequencyFactor,
  setHeadingElement,
} from "../../../../models/fault-tree/editing/index.ts";
import {
  type EventTree,
  elementsOfHeading,
  endAt,
  type Initiator,
  linksOf,
  openHeadings,
  type Sequence,
  sequenceNamed,
} from "../../../../models/fault-tree/model/index.ts";
import { Button, IconButton } from "../../../controls/buttons.tsx";
import { Select, TextField } from "../../../controls/fields.tsx";
import { ValueField } from "../inspector/value-field.tsx";
import { useSession } from "../session.ts";
import { ErrorFactorField } from "../uncertainty/error-factor-fields.tsx";
import { useOpenFaultTree, useSheet } from "./use-sheet.ts";

const MOST_LISTED = 12;

function Description({ value = "", onChange }: { value?: string; onChange: (text?: string) => boolean }): ReactNode {
  const pass = (text: string): boolean => onChange(text || undefined);
  return (
    <TextField label="Description" hidesLabel placeholder="Description" hint={value} value={value} onChange={pass} />
  );
}

function InitiatorFields({ initiator: { name, description, frequency } }: { initiator: Initiator }): ReactNode {
  const { change } = useSession();
  const edit = (fields: Partial<Initiator>): boolean => change((draft) => editInitiator(draft, name, fields));
  return (
    <>
      <Description value={description} onChange={(text) => edit({ description: text })} />
      <ValueField
        label="Frequency"
        hint="How often it occurs. Each sequence then has a frequency too, in the same unit."
        placeholder="none"
        dimension={useSession().format === "galileo" ? "rate" : undefined}
        value={frequency}
        onChange={(value) => edit({ frequency: value })}
      />
      {frequency && (
        <ErrorFactorField
          label="Error factor"
          value={frequency}
          onChange={(factor) => change((draft) => setFrequencyFactor(draft, name, factor))}
        />
      )}
    </>
  );
}

function HeadingFields({ tree, name }: { tree: EventTree; name: string }): ReactNode {
  const { draft, change } = useSession();
  const openFaultTree = useOpenFaultTree();
  const elements = elementsOfHeading(tree, name).filter((one) => findElement(draft, one));
  return (
    <>
      {elements.length < 2 && (
        <TextField
          label="Fails with"
          hint="The gate or event whose failure is that of this heading."
          placeholder="a gate or an event"
          value={elements[0] ?? ""}
          onChange={(element) => change((present) => setHeadingElement(present, tree.name, name, element))}
        />
      )}
      {elements.slice(0, MOST_LISTED).map((element) => (
        <Button key={element} icon={Network} onClick={() => openFaultTree(element)}>
          {elements.length > 1 ? `Open ${element}` : "Open its fault tree"}
        </Button>
      ))}
    </>
  );
}

function SequenceFields({ sequence }: { sequence: Sequence }): ReactNode {
  const { change } = useSession();
  const { risk, sheets, sheet, show } = useSheet();
  const { name, description, consequence = "", instructions } = sequence;
  const edit = (fields: Partial<Sequence>): boolean => change((draft) => editSequence(draft, name, fields));
  const links = linksOf(risk, sequence);
  const others = risk.eventTrees
    .filter((tree) => tree !== sheet?.tree)
    .map((tree) => ({ value: tree.name, label: tree.name }));
  const onward = sheets.filter(({ tree, initiator }) => initiator === sheet?.initiator && links.includes(tree.name));
  return (
    <>
      <Description value={description} onChange={(text) => edit({ description: text })} />
      {links.length === 0 && (
        <>
          <p className="hint" aria-hidden>
            Consequence
          </p>
          <TextField
            label="Consequence"
            hidesLabel
            hint="The frequencies of sequences with the same consequence are summed."
            placeholder="none given"
            value={consequence}
            onChange={(text) => edit({ consequence: text || undefined })}
          />
        </>
      )}
      {others.length > 0 && instructions.length < 2 && instructions.every(({ kind }) => kind === "link") && (
        <Select
          label="Goes on in"
          value={links[0] ?? ""}
          options={[{ value: "", label: "no other tree" }, ...others]}
          onChange={(link) => edit({ instructions: link ? [{ kind: "link", name: link }] : [] })}
        />
      )}
      {onward.map((one) => (
        <Button key={one.tree.name} onClick={() => show(one)}>
          Open {one.tree.name}
        </Button>
      ))}
    </>
  );
}

export default function PartInspector(): ReactNode {
  const { change } = useSession();
  const { risk, sheet, part } = useSheet();
  if (!part || !sheet || (part.kind !== "initiator" && part.tree !== sheet.tree.name)) return null;
  const { tree } = sheet;
  const end = part.kind === "route" ? endAt(tree, part.route) : undefined;
  const named = <One extends { name: string }>(all: readonly One[], kind: string): One | undefined =>
    all.find(({ name }) => part.kind === kind && "name" in part && name === part.name);
  const [initiator, heading] = [named(risk.initiators, "initiator"), named(tree.functionalEvents, "heading")];
  const sequence = end?.kind === "sequence" ? sequenceNamed(risk, end.name) : undefined;
  const name = (initiator ?? heading ?? end)?.name;
  if (name === undefined) return null;
  const what = initiator ? "Initiator" : heading ? "Heading" : end?.kind === "fork" ? "Fork" : "Sequence";
  return (
    // A new name keeps the fields, and so the focus.
    <div
      className="section"
      key={
        part.kind === "route"
          ? `${tree.name} ${part.route}`
          : what + (heading ? tree.functionalEvents.indexOf(heading) : risk.initiators.indexOf(initiator as Initiator))
      }
    >
      <p className="hint">{what}</p>
      <div className="row">
        <div className="spacer">
          <TextField
            label="Name"
            hidesLabel
            value={name}
            onChange={(text) => change((draft) => renamePart(draft, part, text))}
          />
        </div>
        <IconButton
          icon={Trash2}
          label={`Delete this ${what.toLowerCase()}`}
          onClick={() => change((draft) => removePart(draft, part))}
        />
      </div>
      {initiator && <InitiatorFields initiator={initiator} />}
      {heading && <HeadingFields tree={tree} name={name} />}
      {sequence && <SequenceFields sequence={sequence} />}
      {part.kind === "route" &&
        openHeadings(tree, part.route)
          .slice(0, MOST_LISTED)
          .map((open) => (
            <Button
              key={open}
              icon={GitFork}
              onClick={() => change((draft) => forkAt(draft, tree.name, part.route, open))}
            >
              Fork at {open}
            </Button>
          ))}
    </div>
  );
}
