import { type Context, useContext } from "react";

/** The value of a context that a screen always provides to its parts. */
export function useProvided<Value>(context: Context<Value | undefined>): Value {
  const value = useContext(context);
  if (value === undefined) throw new Error("this part needs the screen of its kind");
  return value;
}
