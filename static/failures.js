// Say so when a request of htmx's fails. Otherwise the page would look as if nothing had happened.
const failures = document.getElementById("failures");
const signInPath = failures.dataset.signIn;
const SLOW_CHANGE_MILLISECONDS = 15000;

// `refused` means that the server certainly stored nothing.
const SIGNED_OUT = { cause: "You have been signed out.", refused: true };
const UNREACHABLE = { cause: "The server could not be reached. Check your connection." };
const NOT_ANSWERING = { cause: "The server is not answering at the moment." };
const SLOW = { cause: "The server has not answered yet." };
const BROKEN = { cause: "Something went wrong on the server." };
const BY_STATUS = {
  403: {
    cause: "The server refused: this page has expired, or your role does not allow that.",
    refused: true,
  },
  404: { cause: "What this page shows may have been deleted.", refused: true },
  502: NOT_ANSWERING,
  503: NOT_ANSWERING,
  504: NOT_ANSWERING,
  507: { cause: "The server’s disk is full. Tell whoever looks after Timetabler." },
};

// The messages in view, by request. Each stays until a request of the same sort succeeds.
const messages = new Map();

// The server sends whoever is signed out to the sign-in page, and the browser follows silently.
function isSignedOut(xhr) {
  return Boolean(xhr.responseURL) && new URL(xhr.responseURL).pathname === signInPath;
}

function failureOf(xhr) {
  if (xhr.status === 0) return UNREACHABLE;
  if (isSignedOut(xhr)) return SIGNED_OUT;
  if (xhr.status < 400) return null;
  return BY_STATUS[xhr.status] ?? BROKEN;
}

function consequenceOf(failure, isChange) {
  if (!isChange) return "This page could not be brought up to date.";
  return failure.refused ? "Your change was not saved." : "Your change may not have been saved.";
}

function noticeOf(failure, isChange) {
  const notice = document.createElement("p");
  notice.className = "notice error";
  const consequence = document.createElement("strong");
  consequence.textContent = consequenceOf(failure, isChange);
  const here = location.pathname + location.search;
  const remedy = document.createElement("a");
  if (failure === SIGNED_OUT) {
    remedy.href = `${signInPath}?${new URLSearchParams({ next: here })}`;
    remedy.textContent = "Sign in again";
  } else {
    remedy.href = here;
    remedy.textContent = "Reload the page";
  }
  notice.append(consequence, ` ${failure.cause} `, remedy);
  return notice;
}

function showMessages() {
  const byText = new Map([...messages.values()].map((each) => [each.textContent, each]));
  // A poll fails again and again, and a screen reader would read the message out each time.
  if ([...byText.keys()].join("") === failures.textContent) return;
  failures.replaceChildren(...byText.values());
}

document.addEventListener("htmx:beforeSend", ({ detail: { xhr, requestConfig } }) => {
  const isChange = requestConfig.verb !== "get";
  const sort = `${requestConfig.verb} ${requestConfig.path.split("?")[0]}`;
  function report(failure) {
    if (failure) messages.set(sort, noticeOf(failure, isChange));
    else messages.delete(sort);
    showMessages();
  }
  function settle() {
    const failure = failureOf(xhr);
    report(failure);
    if (failure && isChange) document.dispatchEvent(new Event("change-failed"));
  }
  // The request is watched, and not its element, which may have left the page before the answer.
  for (const type of ["load", "error", "timeout"]) xhr.addEventListener(type, settle);
  if (isChange) {
    const timer = setTimeout(report, SLOW_CHANGE_MILLISECONDS, SLOW);
    xhr.addEventListener("loadend", () => clearTimeout(timer));
  }
});

// The sign-in page must not be swapped in for a part of this one.
document.addEventListener("htmx:beforeOnLoad", (event) => {
  if (isSignedOut(event.detail.xhr)) event.preventDefault();
});
