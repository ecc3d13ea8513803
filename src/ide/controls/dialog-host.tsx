import { type ReactNode, Suspense } from "react";
import { create } from "zustand";
import { Guard } from "./guard.tsx";

const useDialog = create<{ dialog?: ReactNode }>(() => ({}));

/** Shows a dialog from outside React, in place of any other. It may be a lazy component. */
export function showDialog(dialog: ReactNode): void {
  useDialog.setState({ dialog });
}

export function closeDialog(): void {
  showDialog(undefined);
}

export function DialogHost(): ReactNode {
  const { dialog } = useDialog();
  return (
    dialog && (
      <Guard>
        <Suspense>{dialog}</Suspense>
      </Guard>
    )
  );
}
