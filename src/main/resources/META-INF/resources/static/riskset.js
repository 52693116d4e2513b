"use strict";

// An error summary or a confirmation is read out first.
document.querySelector("[data-focus]")?.focus();
document.addEventListener("htmx:afterSettle", (event) => {
  const part = event.detail.elt;
  (part.matches("[data-focus]") ? part : part.querySelector("[data-focus]"))?.focus();
});

// data-when="type=entry change" shows an element only while that field has one of those values.
function showWhatApplies() {
  for (const part of document.querySelectorAll("[data-when]")) {
    const [name, values] = part.dataset.when.split("=");
    part.hidden = !values.split(" ").includes(part.closest("form").elements[name].value);
  }
}
document.addEventListener("change", showWhatApplies);
showWhatApplies();

document.addEventListener("htmx:configRequest", (event) => {
  const heard = document.getElementById("live")?.dataset.position;
  if (heard) {
    event.detail.parameters.position = heard;
  }
  if ("automatic" in event.detail.elt.dataset) {
    event.detail.headers["Riskset-Automatic"] = "true";
  }
});
document.addEventListener("htmx:beforeSwap", (event) => {
  if ([409, 422].includes(event.detail.xhr.status)) {
    event.detail.shouldSwap = true;
    event.detail.isError = false;
  }
});

const live = document.getElementById("live");
if (live) {
  follow();
} else {
  for (const failure of ["htmx:sendError", "htmx:responseError"]) {
    document.addEventListener(failure, () => (document.getElementById("failed").hidden = false));
  }
  document.addEventListener("htmx:afterSwap", () => (document.getElementById("failed").hidden = true));
}

// Refreshes the panels whenever the log moves, and says so when it cannot.
function follow() {
  let shown = live.dataset.position;
  let source;
  let retry;
  let silence;
  const say = (on) => {
    live.textContent = on ? live.dataset.on : live.dataset.off;
    live.classList.toggle("off", !on);
  };
  const lose = () => {
    say(false);
    shown = null;
    source.close();
    clearTimeout(retry);
    retry = setTimeout(connect, 3000);
  };
  const hear = () => {
    clearTimeout(silence);
    silence = setTimeout(lose, 45000);
  };
  function connect() {
    source = new EventSource(live.dataset.stream);
    source.onerror = lose;
    source.addEventListener("open-still", hear);
    source.onmessage = (message) => {
      const position = String(JSON.parse(message.data).position);
      hear();
      say(true);
      if (position !== shown && live.dataset.empty === "true") {
        location.reload();
      } else if (position !== shown) {
        live.dataset.position = position;
        htmx.trigger(document.body, "moved");
      }
      shown = position;
    };
  }
  for (const failure of ["htmx:sendError", "htmx:responseError"]) {
    document.addEventListener(failure, lose);
  }
  window.addEventListener("offline", lose);
  connect();
}
