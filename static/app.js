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

// A long form asks before the page is left with what has been typed into it unsaved.
for (const form of document.querySelectorAll("form[data-unsaved]")) {
  form.addEventListener("input", () => (form.dataset.unsaved = "yes"));
  form.addEventListener("submit", () => (form.dataset.unsaved = "no"));
  window.addEventListener("beforeunload", (event) => {
    if (form.dataset.unsaved === "yes") event.preventDefault();
  });
}

function createElement(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

function suggestionOption([code, description]) {
  const label = description ? `${code} · ${description}` : code;
  return createElement("option", { value: code, label });
}

function removeButton(code) {
  return createElement("button", {
    type: "button",
    textContent: code,
    ariaLabel: `Remove ${code}`,
  });
}

// Offer the codes that match what has been typed, which the server picks from however many.
function offerSuggestions(input, address) {
  const list = createElement("datalist", { id: `${input.id}_suggestions` });
  input.after(list);
  input.setAttribute("list", list.id);
  input.autocomplete = "off";
  let timer;
  async function fill() {
    const typed = input.value;
    const query = new URLSearchParams({ q: typed });
    const response = await fetch(`${address}?${query}`).catch(() => null);
    if (!response?.ok || response.redirected) return;
    const { suggestions } = await response.json();
    if (typed !== input.value) return;
    list.replaceChildren(...suggestions.map(suggestionOption));
    list.dataset.typed = typed;
  }
  for (const type of ["focus", "input"]) {
    input.addEventListener(type, () => {
      clearTimeout(timer);
      timer = setTimeout(fill, 150);
    });
  }
}

// Return what has been typed or, if that is from the title of the only suggestion, its code.
// A part of a code stays as it is, since it may be another code that is new or mistyped.
function codeMeant({ value, list }) {
  if (list.dataset.typed !== value || list.options.length !== 1) return value;
  const [only] = list.options;
  const isIn = (text) => text.toLowerCase().includes(value.trim().toLowerCase());
  return isIn(only.label) && !isIn(only.value) ? only.value : value;
}

// Show a box of codes, one to a line, as a row of removable labels and a place to type the next.
function makeCodePicker(textarea) {
  const picker = createElement("div", { className: "picker" });
  const chosen = createElement("span", { className: "chosen" });
  const input = createElement("input", {
    type: "text",
    id: textarea.id,
    placeholder: "Type, then press Enter",
  });
  for (const name of ["aria-describedby", "aria-invalid"]) {
    if (textarea.hasAttribute(name)) input.setAttribute(name, textarea.getAttribute(name));
  }
  textarea.id = "";
  textarea.hidden = true;
  textarea.required = false;
  picker.append(chosen, input);
  textarea.after(picker);
  offerSuggestions(input, textarea.dataset.suggest);

  const codes = new Set();
  function show() {
    // The last line break tells the server that even a single line is one name.
    textarea.value = Array.from(codes, (code) => `${code}\n`).join("");
    chosen.replaceChildren(...Array.from(codes, removeButton));
    textarea.dispatchEvent(new Event("input", { bubbles: true }));
  }
  function add(text) {
    for (const line of text.split(/[\r\n\t]/)) {
      const code = line.trim();
      if (code) codes.add(code);
    }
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
    add(codeMeant(input));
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
  // It captures the event, so as to come before htmx reads the form.
  textarea.form.addEventListener("submit", () => add(input.value), { capture: true });
  add(textarea.value);
}

// A part of a form with data-only-if="kind: a b" is there only while its `kind` is a or b.
function showOnlyIf(part) {
  const form = part.closest("form");
  const [name, values] = part.dataset.onlyIf.split(": ");
  const update = () => {
    part.hidden = part.disabled = !values.split(" ").includes(form.elements[name].value);
  };
  form.addEventListener("change", update);
  window.addEventListener("pageshow", update);
  update();
}

// Forms also arrive after the page has loaded.
const preparedFields = new WeakSet();
function prepareFields() {
  for (const field of document.querySelectorAll("[data-suggest], [data-only-if]")) {
    if (preparedFields.has(field)) continue;
    preparedFields.add(field);
    if (field.dataset.onlyIf) showOnlyIf(field);
    else if (field.tagName === "TEXTAREA") makeCodePicker(field);
    else offerSuggestions(field, field.dataset.suggest);
  }
}
document.addEventListener("htmx:load", prepareFields);
prepareFields();

document.addEventListener("click", ({ target }) => {
  if ("print" in target.dataset) window.print();
});
