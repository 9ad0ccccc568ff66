// Runs in the browser before a server page paints, to apply the theme chosen on the site.
try {
  const theme = localStorage.getItem("theme");
  if (theme) document.documentElement.dataset.theme = theme;
} catch {
  // Storage is blocked: the system's preference applies.
}
