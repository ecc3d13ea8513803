import { decodeLink, encodeLink, type LinkFormat } from "./link-codec.ts";

/** The page is a live model inside another page: it has no sidebar, and stores nothing. */
export const IS_EMBEDDED = new URLSearchParams(location.search).has("embed");

/** A link to this site that holds the value. It leaves out the query, which may hold the local server's token. */
export async function linkTo<Value>(format: LinkFormat<Value>, value: Value): Promise<string> {
  return `${location.origin}${location.pathname}#${await encodeLink(format, value)}`;
}

/**
 * The value that the page's address holds under the format's key, if any. The key then leaves the address, so that a
 * reload shows the user's edits and not the link again; other keys stay. Throws as `decodeLink` does.
 */
export function takeLink<Value>(format: LinkFormat<Value>): Promise<Value | undefined> {
  const parts = location.hash.slice(1).split("&");
  const others = parts.filter((part) => part.split("=")[0] !== format.key);
  if (others.length < parts.length && !IS_EMBEDDED) {
    const fragment = others.length > 0 ? `#${others.join("&")}` : "";
    history.replaceState(history.state, "", `${location.pathname}${location.search}${fragment}`);
  }
  return decodeLink(format, parts.join("&"));
}
