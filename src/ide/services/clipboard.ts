/** The old way, which needs no secure page, but works only while a click or a key is being handled. */
function copyByCommand(text: string): boolean {
  let isCopied = false;
  const fill = (event: ClipboardEvent): void => {
    event.preventDefault();
    event.stopImmediatePropagation();
    event.clipboardData?.setData("text/plain", text);
    isCopied = event.clipboardData !== null;
  };
  window.addEventListener("copy", fill, true);
  try {
    return document.execCommand("copy") && isCopied;
  } finally {
    window.removeEventListener("copy", fill, true);
  }
}

/** Whether the text reached the system's clipboard. A page served over plain HTTP has no `navigator.clipboard`. */
export async function copyText(text: string): Promise<boolean> {
  if (!navigator.clipboard) return copyByCommand(text);
  return navigator.clipboard.writeText(text).then(
    () => true,
    () => copyByCommand(text),
  );
}
