import type { ReactNode } from "react";
import { useState } from "react";
import { formatNumber } from "../../../../core/format.ts";
import { openableValues } from "../../../../models/fault-tree/editing/index.ts";
import { Button } from "../../../controls/buttons.tsx";
import { Select } from "../../../controls/fields.tsx";
import { useSession } from "../session.ts";
import { useMakeParameter } from "./state.ts";

const MAX_LISTED = 500;

/** Lets the user turn any number of the tree into a parameter. */
export function AddParameter(): ReactNode {
  const { draft } = useSession();
  const makeParameter = useMakeParameter();
  const [chosen, setChosen] = useState<string>();
  const offers = draft.elements.slice(0, MAX_LISTED).flatMap((element) =>
    openableValues(element).map((openable) => ({
      value: `${openable.role} ${element.name}`,
      label: `${element.name}: ${openable.role} ${formatNumber(openable.number)}`,
      isMinor: openable.role === "dormancy",
      take: () => makeParameter(element.name, openable),
    })),
  );
  offers.sort((a, b) => Number(a.isMinor) - Number(b.isMinor));
  const offer = offers.find(({ value }) => value === chosen) ?? offers.at(0);
  if (!offer) return null;
  return (
    <div className="add-parameter">
      <Select label="Number to leave open" hidesLabel value={offer.value} options={offers} onChange={setChosen} />
      <Button onClick={offer.take}>Make it a parameter</Button>
    </div>
  );
}
