import { Settings2 } from "lucide-react";
import { type ReactNode, Suspense, useRef, useState } from "react";
import { Button } from "../controls/buttons.tsx";
import { Guard } from "../controls/guard.tsx";
import { Popover } from "../controls/overlays.tsx";
import { useCommands } from "../services/commands.ts";

/** How the numbers are worked out, for those who ask. */
export function MethodButton({ children }: { children: ReactNode }): ReactNode {
  const trigger = useRef<HTMLButtonElement>(null);
  const [isOpen, setOpen] = useState(false);
  const open = (): void => setOpen(true);
  useCommands("Analysis", [{ id: "method", title: "Method…", words: "semantics engine reductions", run: open }]);
  return (
    <>
      <Button
        ref={trigger}
        variant="quiet"
        icon={Settings2}
        aria-haspopup="dialog"
        aria-expanded={isOpen}
        onClick={open}
      >
        Method
      </Button>
      {isOpen && (
        <Popover
          className="popover"
          aria-label="Method"
          triggerRef={trigger}
          isOpen
          placement="top end"
          offset={6}
          onOpenChange={setOpen}
        >
          <div className="method">
            <Guard>
              <Suspense>{children}</Suspense>
            </Guard>
          </div>
        </Popover>
      )}
    </>
  );
}
