// Inlined in every page that has a code block.
addEventListener("click", async ({ target }) => {
  const button = target as HTMLElement;
  const { copied } = button.dataset ?? {};
  const label = button.textContent;
  if (!copied || label == copied) return;
  // Over plain HTTP there is no clipboard, and the selected code is the next best thing.
  const code = button.previousSibling!;
  if (!navigator.clipboard) return getSelection()!.selectAllChildren(code);
  await navigator.clipboard.writeText(code.textContent!);
  button.textContent = copied;
  setTimeout(() => button.textContent = label, 2000);
});
