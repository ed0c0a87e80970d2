// The buttons of the public and personal pages that need a script stay hidden without one.
for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => window.print());
}

for (const button of document.querySelectorAll("[data-copy]")) {
  const field = document.getElementById(button.dataset.copy);
  button.hidden = false;
  button.addEventListener("click", async () => {
    field.select();
    try {
      await navigator.clipboard.writeText(field.value);
      button.textContent = "Copied";
    } catch {
      // A site without HTTPS may not use the clipboard, but the address is ready to be copied.
      button.textContent = "Selected";
    }
  });
}

// Paper cannot be unfolded.
window.addEventListener("beforeprint", () => {
  document.querySelector("details.past")?.setAttribute("open", "");
});
