// The keys for undo and redo, and news of what colleagues have changed.
(() => {
  const workspace = document.getElementById("workspace");
  const news = document.getElementById("news");
  const POLL_MILLISECONDS = 800;
  const SHOWN_MILLISECONDS = 12000;
  const PARTS = { bar: "#which", status: "#status", figures: "#figures", view: "#view", sitting: "#sitting", hand: "#hand" };
  const TYPED_IN = "textarea, input:not([type=checkbox], [type=radio], [type=hidden])";
  const CARRIED_NEWS = "timetabler-news";
  let changesUnderWay = 0;
  let dragged = null;
  let leftOut = false; // whether a part has still to be drawn
  let hiding;

  document.addEventListener("keydown", (event) => {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
    // In a box with text, the keys are for the text.
    if (event.target.matches(TYPED_IN) && event.target.value) return;
    const button = document.getElementById(key === "y" || event.shiftKey ? "redo" : "undo");
    if (!button) return;
    event.preventDefault();
    if (!changesUnderWay) button.click();
  });

  function tell(said, address) {
    const notice = Object.assign(document.createElement("p"), { className: "notice", textContent: said });
    if (address) {
      notice.append(" ", Object.assign(document.createElement("a"), { href: address, textContent: "Open it" }));
    }
    news.replaceChildren(notice);
    clearTimeout(hiding);
    if (!address) hiding = setTimeout(() => news.replaceChildren(), SHOWN_MILLISECONDS);
  }

  // Drawing a part again would end a drag that began there, or lose what is being typed.
  function inUse() {
    return dragged ?? (document.activeElement.matches(`${TYPED_IN}, select`) ? document.activeElement : null);
  }

  function freeParts() {
    return Object.keys(PARTS).filter((part) => !inUse()?.closest(PARTS[part]));
  }

  function refresh() {
    const parts = freeParts();
    leftOut = parts.length < Object.keys(PARTS).length;
    document.dispatchEvent(new CustomEvent("workspace:refresh", { detail: parts.join(" ") }));
  }

  function query() {
    const { address, present = "" } = document.getElementById("news-source").dataset;
    const revision = document.getElementById("revision").value;
    return `${address}?${new URLSearchParams({ revision, present })}`;
  }

  const busy = () => changesUnderWay > 0 || workspace.querySelector(".htmx-request");

  async function listen() {
    if (document.hidden || busy()) return;
    const asked = query();
    const response = await fetch(asked, { redirect: "manual" });
    // The page may have changed while the question was under way.
    if (!response.ok || busy() || asked !== query()) return;
    const { said, follow, link } = await response.json();
    if (follow && !dragged) {
      sessionStorage.setItem(CARRIED_NEWS, said);
      changesUnderWay += 1; // until the new page is there
      location.replace(follow + location.search);
    } else if (said && !follow) {
      tell(said, link);
      refresh();
    } else if (leftOut && freeParts().length === Object.keys(PARTS).length) {
      refresh();
    }
  }

  async function poll() {
    // A failure is no news. The user's own next request will report it.
    await listen().catch(() => {});
    setTimeout(poll, POLL_MILLISECONDS);
  }

  workspace.addEventListener("htmx:beforeSend", ({ detail: { xhr, requestConfig } }) => {
    if (requestConfig.verb === "get") return;
    changesUnderWay += 1;
    news.replaceChildren();
    xhr.addEventListener("loadend", () => {
      if (!xhr.getResponseHeader("HX-Redirect")) changesUnderWay -= 1;
    });
  });
  workspace.addEventListener("dragstart", ({ target }) => (dragged = target));
  for (const type of ["dragend", "drop"]) workspace.addEventListener(type, () => (dragged = null));
  window.addEventListener("pageshow", () => (changesUnderWay = 0));

  const carried = sessionStorage.getItem(CARRIED_NEWS);
  sessionStorage.removeItem(CARRIED_NEWS);
  if (carried) tell(carried);
  setTimeout(poll, POLL_MILLISECONDS);
})();
