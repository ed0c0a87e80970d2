// Small comforts. Every page works without them.

// Offer the browser's own time zone, unless one has been chosen already.
for (const select of document.querySelectorAll("select[data-local-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const known = [...select.options].some((option) => option.value === zone);
  if (known && !select.querySelector("[selected]")) select.value = zone;
}

// A slow form says that it is working, and is not sent twice.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!("slow" in form.dataset)) return;
  if (form.ariaBusy) event.preventDefault();
  form.ariaBusy = "true";
});
window.addEventListener("pageshow", () => {
  for (const form of document.querySelectorAll("form[data-slow]")) form.ariaBusy = null;
});

// The box in a list's heading ticks every row of the page.
document.addEventListener("change", ({ target }) => {
  if (!("tickAll" in target.dataset)) return;
  for (const box of target.closest("table").querySelectorAll("[name=row]")) box.checked = target.checked;
});

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

// Offer the codes that match what has been typed, which the server picks from however many.
function suggest(input, address) {
  const list = make("datalist", { id: `${input.id}_suggestions` });
  input.after(list);
  input.setAttribute("list", list.id);
  input.autocomplete = "off";
  let timer;
  async function fill() {
    const typed = input.value;
    const response = await fetch(`${address}?${new URLSearchParams({ q: typed })}`).catch(() => null);
    if (!response?.ok || response.redirected) return;
    const { suggestions } = await response.json();
    if (typed !== input.value) return;
    list.replaceChildren(
      ...suggestions.map(([value, about]) => make("option", { value, label: about ? `${value} · ${about}` : value })),
    );
  }
  for (const type of ["focus", "input"]) {
    input.addEventListener(type, () => {
      clearTimeout(timer);
      timer = setTimeout(fill, 150);
    });
  }
}

// Show a box of codes, one to a line, as a row of removable labels and a place to type the next.
function pickSeveral(area) {
  const picker = make("div", { className: "picker" });
  const chosen = make("span", { className: "chosen" });
  const input = make("input", { type: "text", id: area.id, placeholder: "Type, then press Enter" });
  for (const name of ["aria-describedby", "aria-invalid"]) {
    if (area.hasAttribute(name)) input.setAttribute(name, area.getAttribute(name));
  }
  Object.assign(area, { id: "", hidden: true, required: false });
  picker.append(chosen, input);
  area.after(picker);
  suggest(input, area.dataset.suggest);

  const codes = new Set();
  function show() {
    area.value = [...codes].join("\n");
    chosen.replaceChildren(
      ...[...codes].map((code) => make("button", { type: "button", textContent: code, ariaLabel: `Remove ${code}` })),
    );
  }
  function add(text) {
    for (const line of text.split(/[\r\n\t]/)) if (line.trim()) codes.add(line.trim());
    input.value = "";
    show();
  }
  chosen.addEventListener("click", ({ target }) => {
    codes.delete(target.textContent);
    show();
    input.focus();
  });
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || !input.value) return;
    event.preventDefault();
    add(input.value);
  });
  input.addEventListener("input", (event) => {
    // Choosing a suggestion is not typing, and browsers report that in one of two ways.
    if (!event.inputType || event.inputType === "insertReplacementText") add(input.value);
  });
  input.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text");
    if (!/[\n\t]/.test(text)) return;
    event.preventDefault();
    add(text);
  });
  area.form.addEventListener("submit", () => add(input.value));
  add(area.value);
}

for (const field of document.querySelectorAll("[data-suggest]")) {
  if (field.tagName === "TEXTAREA") pickSeveral(field);
  else suggest(field, field.dataset.suggest);
}

document.addEventListener("click", ({ target }) => {
  if ("print" in target.dataset) window.print();
});
